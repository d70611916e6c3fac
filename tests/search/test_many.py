import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
import tspmeta
from tspmeta import InputError, Interrupted, NoRouteError, Problem, solve_many

POINTS = np.random.default_rng(0).random((9, 90, 2))
OPTIONS = {"method": "ils", "seed": 5, "iterations": 1}
STAR = Problem.from_matrix([[0, 1, 1, 1], *[[1, np.inf, np.inf, np.inf]] * 3])


def tours(results):
    return [result.tour.tolist() for result in results]


@pytest.fixture(scope="module")
def one_by_one():
    return tours(
        tspmeta.solve(Problem.from_points(points), "ils", seed=5 + position, iterations=1)
        for position, points in enumerate(POINTS)
    )


@pytest.mark.parametrize("threads", [1, 3, 20])
def test_results_are_those_of_solve_in_order(threads, one_by_one):
    results = solve_many(POINTS, threads=threads, **OPTIONS)
    assert tours(results) == one_by_one
    assert [result.seed for result in results] == list(range(5, 14))
    assert results[3].length == Problem.from_points(POINTS[3]).length(results[3].tour)


def test_problems_of_any_kind_and_size_mix(tmp_path, capsys):
    np.savetxt(tmp_path / "line.txt", [[0, 0], [2, 0], [1, 0], [5, 0]])
    problems = [Problem.from_matrix([[0, 1], [2, 0]]), tmp_path / "line.txt"]
    assert [result.length for result in solve_many(iter(problems), progress=True)] == [3, 10]
    assert "2/2" in capsys.readouterr().err
    assert solve_many([]) == solve_many(POINTS[:0]) == []


def test_the_array_is_copied():
    points = POINTS[:2].copy()
    results = solve_many(points, iterations=1)
    points[:] = 0
    assert results[1].problem.points.tolist() == POINTS[1].tolist()
    assert not results[1].problem.points.flags.writeable


def test_a_process_pool_gives_the_same_tours(one_by_one):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert tours(solve_many(POINTS, executor=pool, **OPTIONS)) == one_by_one


def test_a_dask_cluster_gives_the_same_tours_by_client_or_address(one_by_one):
    distributed = pytest.importorskip("distributed")
    with distributed.Client(n_workers=1, threads_per_worker=2, dashboard_address=None) as client:
        for executor in client, client.scheduler.address:
            assert tours(solve_many(POINTS, executor=executor, **OPTIONS)) == one_by_one


def with_nan():
    points = POINTS.copy()
    points[4, 7, 1] = np.nan
    return points


@pytest.mark.parametrize(
    ("problems", "options", "message"),
    [
        (with_nan(), {}, r"problems\[4, 7, 1\] is nan"),
        ([STAR, POINTS[0]], {}, r"problems\[1\]: Expected a Problem"),
        (POINTS[0], {}, r"shape \(count, cities, dimensions\)"),
        (1 - np.eye(5)[None], {}, "cost matrices"),
        (STAR, {}, "For one problem, use solve"),
        (POINTS, {"timelimit": 1}, "Did you mean 'time_limit'"),
        (POINTS, {"executor": 4}, "executor must be"),
        (
            POINTS,
            {"method": lambda _: iter(())},
            r"problems\[0\]: .* without a tour.* 8 more failed",
        ),
    ],
)
def test_bad_input_is_named(problems, options, message):
    with pytest.raises(InputError, match=message):
        solve_many(problems, **options)


def test_a_problem_without_a_route_costs_no_other_result():
    good = Problem.from_points(POINTS[0, :8])
    with pytest.raises(NoRouteError, match=r"problems\[1\]: No route exists") as caught:
        solve_many([good, STAR, good], threads=1)
    assert [result is None for result in caught.value.results] == [False, True, False]


def test_an_error_in_a_method_ends_the_batch():
    def broken(search):
        yield 1 / 0

    with pytest.raises(ZeroDivisionError):
        solve_many(POINTS, broken)


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
def test_ctrl_c_keeps_what_is_done_and_ends_the_threads():
    def endless_when_large(search):
        yield np.arange(len(search.costs))
        if len(search.costs) > 10:
            threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
            yield from tspmeta.SA(moves=1e6).run(search)

    small, large = (Problem.from_points(POINTS[0, :cities]) for cities in (10, 90))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # Ignored in background.
    try:
        with pytest.raises(Interrupted) as caught:
            solve_many([small, small, large, small], endless_when_large, threads=1)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert [result is None for result in caught.value.results] == [False, False, True, True]
