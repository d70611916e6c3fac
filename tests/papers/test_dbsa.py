"""Algorithm 2 of DBSA. Its equations run in Rust, and have their tests with the kernels'."""

import numpy as np
import pytest
import tspmeta
from pytest import approx
from tspmeta import DBSA, Problem, operators
from tspmeta._methods.papers import dbsa
from tspmeta._methods.registry import presets
from tspmeta._native import methods, spatial, variation


@pytest.fixture
def steps(watch, monkeypatch):
    entropy = methods.Entropy

    class Watched:
        def __init__(self, costs, kept):
            inner, watch.kept = entropy(costs, kept), kept
            self.reinforce = watch.noting("reinforce", inner.reinforce)
            self.perform_operators = watch.noting("operate", inner.perform_operators)

    monkeypatch.setattr(methods, "Entropy", Watched)
    watch.on(methods, "fly", "forage_or_keep_vigilance")
    return watch


def test_table_1():
    assert (DBSA().population, DBSA().flight_interval, DBSA().foraging) == (30, 3, 0.8)
    assert DBSA().stops(40) == tspmeta.Stops(iterations=2000)
    assert DBSA(patience=0.3, effort=1000).stops(7) == tspmeta.Stops(iterations=143, stall=3)


@pytest.mark.parametrize("directed", [False, True])
def test_algorithm_2(steps, directed):
    birds = None
    for t, (behave, reinforce, operate) in enumerate(
        steps.run(DBSA(rival=0.5), iterations=7, directed=directed), 1
    ):
        assert behave.name == ("fly" if t in (3, 6) else "forage_or_keep_vigilance")
        assert behave.name == "fly" or behave.arguments[1:5] == [0.8, 1.5, 1, 0.5]
        tours, reinforcements = reinforce.arguments
        lengths = operators.tour_lengths(steps.search.costs, tours)
        assert list(behave.arguments[0]) == list(lengths - 12 * steps.search.costs.floor)
        assert reinforcements == behave.result and (birds is None or np.array_equal(tours, birds))
        assert np.array_equal(operate.arguments[0], tours)
        assert operate.arguments[1:6] == [12, 6, False, 1, 0]
        birds = operate.result[0]
    assert (steps.result.evaluations, steps.kept) == (30 + 7 * 30 * 12 * 3, 16)


def test_a_budget_cuts_the_last_iteration_short(steps):
    steps.run(DBSA(moves=0.5), evaluations=30 + 90 * 8)
    assert [call.arguments[1] for call in steps.calls if call.name == "operate"] == [6, 2]


@pytest.mark.parametrize(
    ("method", "shares"),
    [(presets()["dbsa-annealed"], [1, 0.75, 0.5, 0.25]), (DBSA(temperature=3, spread=16), [6] * 4)],
)
def test_temperatures(steps, method, shares):
    temperatures = [calls[2].arguments[5] for calls in steps.run(method)]
    assert temperatures == approx(np.array(shares) * spatial.typical_detour(steps.search.costs))
    assert method.local_search == "none"


def test_after_a_descent_birds_adopt_the_parts_that_gained(steps):
    steps.on(dbsa, "improve")
    steps.on(variation, "adopt_parts")
    method = DBSA(population=3, temperature=9, local_search="2-opt")
    iterations = [calls[-6:] for calls in steps.run(method, cities=60, iterations=5)]
    for t, (_, reinforce, operate, descend, adopt, borrow) in enumerate(iterations, 1):
        assert np.array_equal(descend.arguments[2], operate.result[0])
        assert np.array_equal(adopt.arguments[1:], [reinforce.arguments[0], descend.result[0]])
        tours, lengths = adopt.result
        assert np.array_equal(borrow.arguments[1:], [[tours[lengths.argmin()]], [tours[t % 3]]])
        tours[lengths.argmin()] = borrow.result[0][0]
        assert t == 5 or np.array_equal(iterations[t][1].arguments[0], tours)
    assert steps.result.evaluations == 3 + 5 * (3 * 60 * 3 + 3 + 3)


def test_resting_birds_miss_no_move():
    """A call with another number of birds wipes what is known of them."""
    problem = Problem.from_points(np.random.default_rng(0).random((40, 2)))
    costs, rng = operators.Costs(problem), np.random.default_rng(1)
    remembering, forgetful = methods.Entropy(costs, 8), methods.Entropy(costs, 8)
    birds = operators.random_tours(6, 40, 0)
    for seed in range(300):
        reinforcements = [(int(rng.integers(6)), None, rng.random())]
        remembering.reinforce(birds, reinforcements)
        forgetful.reinforce(birds, reinforcements)
        forgetful.perform_operators(birds[:1], 0, 3, False, 1, 0, 0)
        moved, expected = (
            own.perform_operators(birds, 40, 3, False, 1, 0, seed)[0]
            for own in (remembering, forgetful)
        )
        assert np.array_equal(moved, expected)
        birds = moved


def test_the_notes_name_each_birds_behaviour(steps):
    for (behave, reinforce, operate), notes in steps.shown(DBSA(foraging=0), cities=30):
        guides = [sum(own[1] == bird for own in behave.result) for bird in range(30)]
        names = ["producer", "scrounger"] if behave.name == "fly" else [None, "forager", "vigilant"]
        assert list(notes["roles"]) == [names[count] for count in guides]
        before = operators.tour_lengths(steps.search.costs, reinforce.arguments[0])
        assert notes["accepted"] == {"moves": np.mean(operate.result[1] < before)}
