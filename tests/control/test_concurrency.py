"""A seed gives the same route at any thread count, in any thread and in any worker process."""

import multiprocessing
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import tspmeta
from tspmeta._methods.registry import presets

METHODS = list(presets())
START_METHODS = {"fork", "spawn"} & set(multiprocessing.get_all_start_methods())
PROBLEM = tspmeta.Problem.from_points(np.random.default_rng(1).random((150, 2)), end=3)


def route(method, threads=2):
    return tspmeta.solve(PROBLEM, method, seed=5, iterations=2, threads=threads).tour.tolist()


@pytest.fixture(scope="module")
def expected():
    """Solve with threads in this process first, as a forked worker's parent may have."""
    return [route(method) for method in METHODS]


@pytest.mark.parametrize("threads", [1, 3])
def test_the_thread_count_changes_nothing(expected, threads):
    assert [m for m, tour in zip(METHODS, expected, strict=True) if route(m, threads) != tour] == []


def test_solves_in_several_python_threads_repeat(expected):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(route, METHODS, timeout=300)) == expected


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", sorted(START_METHODS))
def test_solves_in_worker_processes_repeat(expected, start):
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert pool.map_async(route, METHODS).get(timeout=300) == expected


def test_parallel_work_inside_parallel_work_does_not_deadlock():
    """Each thread builds starting tours, and at this size each tour builds a large index."""
    code = (
        "import numpy, tspmeta;"
        "points = numpy.random.default_rng(1).random((100_000, 2));"
        "method = tspmeta.GA(population=6, greedy=1, local_search='none');"
        "problem = tspmeta.Problem.from_points(points);"
        "print(tspmeta.solve(problem, method, threads=2, iterations=1).iterations)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], timeout=60).strip() == b"1"


def test_the_library_is_silent_and_leaves_global_random_state_alone(capfd):
    def states():
        return random.getstate(), np.random.get_state()[1].tolist(), np.random.get_state()[2]  # noqa: NPY002

    before = states()
    for method in METHODS:
        tspmeta.solve(PROBLEM, method, iterations=1)
    assert states() == before
    assert capfd.readouterr() == ("", "")
