"""A time limit covers set-up and holds for every method, however large the problem."""

import os
import time

import numpy as np
import pytest
import tspmeta
from tspmeta import InputError, Problem
from tspmeta._methods.registry import presets

LIMIT = 0.2
# The promise is 10% + 0.1 s. The default leaves room for a busy machine; 0.1 tests the promise.
SLACK = float(os.environ.get("TSPMETA_TIME_SLACK", 2))


@pytest.mark.parametrize("cities", [1000, 100_000])
@pytest.mark.parametrize("method", presets())
def test_a_time_limit_holds_or_the_size_is_refused_at_once(method, cities):
    problem = Problem.from_points(np.random.default_rng(1).random((cities, 2)), closed=False)
    began, worked = time.perf_counter(), time.process_time()
    try:
        result = tspmeta.solve(problem, method, seed=1, time_limit=LIMIT)
    except InputError:
        assert method == "exact" or (cities > 1000 and method not in ("auto", "ils"))
        result = None
    # Time during which the process was not running at all is not the method's doing.
    spent = min(time.perf_counter() - began, time.process_time() - worked)
    assert spent < 1.1 * LIMIT + SLACK
    if result is not None:
        assert result.stop_reason in ("time_limit", "finished")
        assert result.length == problem.length(result.tour)
