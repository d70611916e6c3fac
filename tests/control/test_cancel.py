"""`cancel` and `timeout`. The looks at the event are counted; benches/overruns.py has the times."""

import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext

import numpy as np
import pytest
import tspmeta
from tspmeta import InputError, Problem
from tspmeta._methods.registry import presets
from tspmeta._model.validity import route_fault

POINTS = np.random.default_rng(0).random((4, 150, 2))
PROBLEM = Problem.from_points(POINTS[0], end=3, required=[(1, 2)])
FOR_EVER = {"iterations": 10**9, "seed": 0}


class SetAfter:
    def __init__(self, looks):
        self.looks_left = looks

    def is_set(self):
        self.looks_left -= 1
        return self.looks_left < 0


@pytest.mark.parametrize("method", presets())
def test_wherever_a_cancel_falls_a_route_comes_at_once(method):
    for looks in (0, 1, 2, 4, 7, 12):
        event = SetAfter(looks)
        result = tspmeta.solve(PROBLEM, method, cancel=event, **FOR_EVER)
        assert result.stop_reason == "cancelled"
        assert event.looks_left > -10
        assert route_fault(PROBLEM, result.tour) is None
        assert result.length == min(step.length for step in result.history)


def test_a_cancel_reaches_into_a_kernel_and_keeps_its_work():
    event, lengths = threading.Event(), []

    def after_the_descent(now):
        lengths.append(now.length)
        threading.Timer(0.2, event.set).start()

    problem = Problem.from_points(np.random.default_rng(0).random((3000, 2)))
    endless = tspmeta.ILS(kicks=2**31 - 1)
    result = tspmeta.solve(problem, endless, seed=0, cancel=event, callback=after_the_descent)
    assert (result.stop_reason, result.iterations) == ("cancelled", 1)
    assert result.length < lengths[0]


@pytest.mark.parametrize("method", ["auto", "exact", "ils", "eax", "aco"])
@pytest.mark.parametrize("kind", ["points", "matrix"])
def test_limits_that_are_not_reached_change_nothing(method, kind):
    matrix = Problem.from_matrix(np.random.default_rng(0).random((70, 70)))
    problem = PROBLEM if kind == "points" else matrix
    plain, capped = (
        tspmeta.solve(problem, method, seed=1, **limits)
        for limits in ({}, {"timeout": 10**6, "cancel": threading.Event()})
    )
    assert capped.tour.tolist() == plain.tour.tolist()
    assert (capped.evaluations, capped.stop_reason) == (plain.evaluations, plain.stop_reason)


@pytest.mark.parametrize("method", ["auto", "exact", "agbso"])
def test_a_timeout_cuts_the_usual_effort_short(method, clock):
    for reading in (1, 3, 9):
        result = tspmeta.solve(PROBLEM, method, seed=1, timeout=clock.expire_at(reading))
        assert result.stop_reason == "timeout"
        assert route_fault(PROBLEM, result.tour) is None


def test_the_earlier_of_a_timeout_and_a_time_limit_is_named():
    assert tspmeta.solve(PROBLEM, timeout=0, time_limit=99).stop_reason == "timeout"
    assert tspmeta.solve(PROBLEM, timeout=99, time_limit=0).stop_reason == "time_limit"
    assert {result.stop_reason for result in tspmeta.solve_many(POINTS, timeout=0)} == {"timeout"}


@pytest.mark.parametrize("pool", [nullcontext, ThreadPoolExecutor, ProcessPoolExecutor])
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_cancelled_batch_has_a_route_for_every_problem(pool):
    event = threading.Event()
    threading.Timer(0.05, event.set).start()
    # Another process cannot be stopped, and the pool waits for it.
    limit = 1 if pool is ProcessPoolExecutor else 1000
    with pool() as executor:
        results = tspmeta.solve_many(
            POINTS, "ils", executor=executor, cancel=event, time_limit=limit
        )
    assert [result.stop_reason for result in results] == ["cancelled"] * 4
    assert [sorted(result.tour) for result in results] == [list(range(150))] * 4


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"cancel": True}, "threading.Event, not True"),
        ({"timeout": -1}, "timeout must be at least"),
    ],
)
def test_bad_limits_are_refused(limits, message):
    with pytest.raises(InputError, match=message):
        tspmeta.solve(PROBLEM, **limits)
    with pytest.raises(InputError, match=message):
        tspmeta.solve_many(POINTS, **limits)
