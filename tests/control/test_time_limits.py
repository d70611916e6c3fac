"""After its limit, a search does only a little more. Work is counted here, and never timed.

The kernels' own polls are counted in rust/core/src/polling_tests.rs, and benches/overruns.py has
the overruns on a real clock.
"""

import importlib
import sys

import numpy as np
import pytest
import tspmeta
from tspmeta import Problem
from tspmeta._methods.registry import presets
from tspmeta._model.validity import route_fault

SEARCHES = list(presets())
# Enough to unwind and make the result, and far fewer than there are cities or required edges.
MOST_CALLS = 250


def strokes(count):
    points = np.random.default_rng(1).random((2 * count, 2))
    return Problem.from_points(points, required=[(i, i + count) for i in range(count)], end=0)


def solve_counting(problem, method, counts, **stops):
    """Return the result, and the calls that Python made at moments when `counts()` held."""
    calls = []
    sys.setprofile(lambda _, event, __: event.endswith("call") and counts() and calls.append(event))
    try:
        return tspmeta.solve(problem, method, seed=1, **stops), len(calls)
    finally:
        sys.setprofile(None)


@pytest.mark.parametrize("method", SEARCHES)
def test_wherever_the_limit_falls_a_route_comes_at_once(method, clock):
    problem = strokes(60)
    # A limit may fall just as a module is first needed.
    importlib.import_module("highspy")
    tspmeta.solve(problem, method, time_limit=0)
    for reading in (1, 2, 3, 4, 6, 9, 14, 30):
        limit = clock.expire_at(reading)
        result, calls = solve_counting(problem, method, lambda: clock.expired, time_limit=limit)
        assert result.stop_reason == "time_limit"
        assert 0 < calls < MOST_CALLS, reading
        assert route_fault(problem, result.tour) is None
        assert result.length == problem.length(result.tour)


@pytest.mark.parametrize("kind", ["required edges", "missing edges"])
def test_python_has_no_loop_over_the_cities(kind):
    def calls(size):
        ring = np.where(np.roll(np.eye(size), 1, axis=1), 1.0, np.inf)
        problem = strokes(size) if kind == "required edges" else Problem.from_matrix(ring)
        return solve_counting(problem, "ils", lambda: True, iterations=1)[1]

    calls(1500)  # Fills the caches. Both sizes are large enough for every check of the memory.
    assert calls(2000) < calls(1500) + 100


def test_with_no_time_at_all_a_matrix_gets_its_nearest_neighbour_tour():
    problem = Problem.from_matrix(np.random.default_rng(1).random((200, 200)), start=7)
    result = tspmeta.solve(problem, time_limit=0)
    assert (
        result.tour.tolist() == tspmeta.operators.nearest_neighbour_tours(problem, [7])[0].tolist()
    )


@pytest.mark.parametrize("dimensions", [1, 2, 5])
def test_with_no_time_at_all_points_get_a_fair_tour(dimensions):
    points = (
        np.random.default_rng(1).random((2000, dimensions)) * [1, 1, 0.01, 0.01, 0.01][:dimensions]
    )
    problem = Problem.from_points(points)
    assert (
        tspmeta.solve(problem, time_limit=0).length
        < 1.6 * tspmeta.solve(problem, iterations=1).length
    )
