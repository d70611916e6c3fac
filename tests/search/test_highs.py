"""HiGHS is shared with the user, and may fail to load."""

import subprocess
import sys

import numpy as np
import pytest
import tspmeta

PROBLEM = tspmeta.Problem.from_points(np.random.default_rng(0).random((80, 2)))
PRELUDE = """
import highspy, numpy as np, psutil, tspmeta
problem = tspmeta.Problem.from_points(np.random.default_rng(0).random((80, 2)))
threads = psutil.Process().num_threads

def ours(*_):
    before, seen = threads(), set()
    look = lambda _: seen.add(threads())
    result = tspmeta.solve(problem, "exact", seed=0, threads=1, callback=look)
    assert result.optimal and seen == {before} == {threads()}
    print("proven")

def theirs(count, callback=None):
    highs, rng = highspy.Highs(), np.random.default_rng(0)
    highs.silent()
    highs.setOptionValue("threads", count)
    items = highs.addBinaries(30)
    for _ in range(3):
        highs.addConstr((items * rng.integers(1, 99, 30)).sum() <= 600)
    if callback:
        highs.cbMipImprovingSolution.subscribe(callback)
    highs.maximize((items * rng.integers(1, 99, 30)).sum())
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
"""


@pytest.mark.parametrize(
    "order",
    ["ours(); theirs(1); ours()", "ours(); theirs(3); ours(); theirs(3)", "theirs(1, ours)"],
)
def test_the_users_own_highs_works_before_after_and_around_ours(order):
    assert b"proven" in subprocess.check_output([sys.executable, "-c", PRELUDE + order])


@pytest.fixture
def no_highs(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)


def test_without_highs_auto_keeps_its_route(no_highs, clock):
    result = tspmeta.solve(PROBLEM, seed=0, time_limit=clock.expire_at(600))
    assert (result.stop_reason, result.lower_bound) == ("time_limit", None)
    assert result.length <= tspmeta.solve(PROBLEM, seed=0).length * (1 + 1e-9)


def test_without_highs_exact_says_so_and_bounds_come_from_the_ascent(no_highs):
    with pytest.warns(tspmeta.InputWarning, match="highspy cannot be loaded"):
        result = tspmeta.solve(PROBLEM, "exact", seed=0)
    assert result.stop_reason == "no_solver"
    for bound in (
        result.lower_bound,
        tspmeta.lower_bound(PROBLEM),
        tspmeta.lower_bound(PROBLEM, 5),
    ):
        assert 0.97 * result.length < bound < result.length
