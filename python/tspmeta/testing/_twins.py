"""The properties that hold the kernels to their twins, one by one and in whole runs."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from hypothesis import HealthCheck, given, settings, strategies
from numpy.testing import assert_allclose, assert_array_equal, assert_equal

from tspmeta import operators, reference
from tspmeta._api.steps import steps
from tspmeta._driver.method import Method, Solver
from tspmeta._methods.registry import presets
from tspmeta._model.problem import Problem
from tspmeta.testing._arguments import Arguments
from tspmeta.testing._strategies import generators, problems

Property = Callable[[Problem, np.random.Generator], None]

_NEED_FOUR_CITIES = {
    "EntropyMatrix", "adopt_parts", "anneal", "four_searches", "insert_common_runs", "walk_ants"
}  # fmt: skip
# From 65 points on, a spatial index finds the near cities.
_USE_THE_INDEX = {
    "greedy_edge_tour", "nearest_neighbour_tours", "neighbour_lists", "or_opt", "two_opt"
}  # fmt: skip
_ROUND_DIFFERENTLY = {"distance_matrix", "ward_linkage"}


def checks(examples: int, seeded: bool = True) -> dict[str, Callable[[], None]]:
    """Return a test for each operator and each method that has twins, by its name."""
    limits = settings(
        max_examples=examples,
        derandomize=seeded,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )

    def test(holds: Property, cases: strategies.SearchStrategy[Problem]) -> Callable[[], None]:
        @limits
        @given(cases, generators())
        def on_any_problem(problem: Problem, rng: np.random.Generator) -> None:
            holds(problem, rng)

        return on_any_problem

    tests = {}
    for name in operators.__all__:
        cases = problems(4 if name in _NEED_FOUR_CITIES else 1, 16)
        if name in _USE_THE_INDEX:
            cases |= problems(65, 75, kinds=["points", "lattice"])
        tests[name] = test(_WITHOUT_A_PLAIN_TWIN.get(name, partial(_matches_its_twin, name)), cases)
    for name, method in presets().items():
        if not isinstance(method, Solver) and vars(method).get("local_search") != "lin-kernighan":
            tests[f"runs of {name}"] = test(partial(_runs_alike, method), problems(4, 16))
    return tests


def _matches_its_twin(name: str, problem: Problem, rng: np.random.Generator) -> None:
    kernel, costs = getattr(operators, name), operators.Costs(problem)
    arguments = Arguments(costs, rng).of(kernel)
    found = kernel(**arguments)
    table = [arguments.pop("costs").matrix()] if "costs" in arguments else []
    expected = getattr(reference, name)(*table, **arguments)
    if name in _ROUND_DIFFERENTLY:
        assert_allclose(found, expected, rtol=1e-8)
    elif name == "greedy_edge_tour":
        assert_equal(reference.edge_distances([found, expected], directed=not costs.symmetric), 0)
    else:
        assert_equal(found, expected)


def _costs_match_their_matrix(problem: Problem, rng: np.random.Generator) -> None:
    costs = operators.Costs(problem)
    tails, heads = rng.integers(len(costs), size=(2, 5))
    assert_equal(costs.between(tails[:, None], heads), costs.matrix()[tails[:, None], heads])


def _entropy_matches_its_twin(problem: Problem, rng: np.random.Generator) -> None:
    costs, kept = operators.Costs(problem), int(rng.integers(1, 20))
    kernel, twin = operators.EntropyMatrix(costs, kept), reference.EntropyMatrix(costs, kept)
    arguments = Arguments(costs, rng)
    for birds in (arguments.tours, arguments.relatives()):
        reinforcements = [*operators.fly(np.arange(len(birds)), kept), (1, 1, 9.0), (1, 0, 4.0)]
        kernel.reinforce(birds, reinforcements)
        twin.reinforce(birds, reinforcements)
    for city in range(len(costs)):
        assert_array_equal(kernel.row(city), twin.row(city))
    options = arguments.of(kernel.perform_operators)
    assert_equal(kernel.perform_operators(**options), twin.perform_operators(**options))


def _lin_kernighan_is_sound(problem: Problem, rng: np.random.Generator) -> None:
    """It has no twin. It must give tours that are no longer, with their true lengths."""
    costs = operators.Costs(problem)
    arguments = Arguments(costs, rng).of(operators.lin_kernighan)
    tours, lengths = operators.lin_kernighan(**arguments)
    assert_equal(np.sort(tours), np.sort(arguments["tours"]))
    assert_equal(lengths, reference.tour_lengths(costs, tours))
    assert_equal(lengths <= reference.tour_lengths(costs, arguments["tours"]), True)


_WITHOUT_A_PLAIN_TWIN: dict[str, Property] = {
    "Costs": _costs_match_their_matrix,
    "EntropyMatrix": _entropy_matches_its_twin,
    "lin_kernighan": _lin_kernighan_is_sound,
}


def _runs_alike(method: Method, problem: Problem, rng: np.random.Generator) -> None:
    changes: dict[str, Any] = {"moves": 2.0} if hasattr(method, "moves") else {}
    if hasattr(method, "population"):
        changes["population"] = int(rng.integers(3, 13))
    assert_same_run(problem, dataclasses.replace(method, **changes), int(rng.integers(2**32)), 6)


def assert_same_run(problem: Problem, method: Method | str, seed: int, iterations: int) -> None:
    """Compare the two backends' counts, best routes, populations and notes in every iteration."""
    found, expected = (
        [
            vars(step) | {"seconds": None}
            for step in steps(problem, method, seed=seed, iterations=iterations, backend=backend)
        ]
        for backend in ("native", "reference")
    )
    assert_equal(found, expected)
