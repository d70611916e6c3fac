"""A stop in the middle of a batch keeps the tours that were finished."""

import itertools

import numpy as np
import pytest
import tspmeta
from tspmeta import Problem, operators


class SetAfterSomeLooks:
    """A cancel that comes while an operator runs. A kernel looks every 20 ms."""

    def __init__(self):
        self.looks = itertools.repeat(False)

    def arm(self):
        self.looks = itertools.chain([False] * 8, itertools.repeat(True))

    def is_set(self):
        return next(self.looks)


BATCHES = {
    "four_searches": lambda costs, tours: operators.four_searches(costs, tours),
    "or_opt": lambda costs, tours: operators.or_opt(costs, tours),
    "lin_kernighan": lambda costs, tours: operators.lin_kernighan(costs, tours),
    "anneal": lambda costs, tours: operators.anneal(costs, tours, 10**12, 0, 0),
    "birds": lambda costs, tours: operators.EntropyMatrix(costs, 8).perform_operators(
        tours[:2], 10**12, 6, 0
    ),
    "insertion": lambda costs, tours: operators.cheapest_insertion_tours(costs, [0] * 20_000),
}


@pytest.mark.parametrize(
    ("name", "backend", "cities"),
    [*((name, "native", 200) for name in BATCHES), ("four_searches", "reference", 40)],
)
def test_a_cancelled_batch_is_not_lost(name, backend, cities):
    cancel, ended = SetAfterSomeLooks(), []

    def one_batch(search):
        tours = np.tile(operators.random_tours(1, cities, 0), (5000, 1))
        search.evaluate(tours[0])
        cancel.arm()
        ended.append(BATCHES[name](search.costs, tours))
        yield

    problem = Problem.from_points(np.random.default_rng(0).random((cities, 2)))
    result = tspmeta.solve(problem, one_batch, cancel=cancel, backend=backend, threads=1)
    assert (result.stop_reason, ended) == ("cancelled", [])
    assert result.length < 0.5 * result.history[0].length
