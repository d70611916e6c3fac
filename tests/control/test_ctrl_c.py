"""Ctrl-C ends any search soon, and the best route survives it."""

import gc
import json
import os
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
import tspmeta
from tspmeta import Interrupted, Problem
from tspmeta._methods.registry import presets

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")

# The command, with a line on stdout once the search has a route.
ANNOUNCING = """
import functools, signal, tspmeta, tspmeta._cli
signal.signal(signal.SIGINT, signal.default_int_handler)
def announce(progress):
    if progress.iteration == 1:
        print("searching", flush=True)
tspmeta.solve = functools.partial(tspmeta.solve, callback=announce)
tspmeta._cli.main()
"""


@pytest.fixture
def press():
    """Yield a function that presses Ctrl-C from another thread, a moment later."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # Ignored in background.
    timer = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
    # Python drops a Ctrl-C that falls while it finalises the garbage of earlier tests.
    gc.disable()
    yield timer.start
    timer.cancel()
    gc.enable()
    signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("cities", [2000, 50_000])
@pytest.mark.parametrize("method", list(presets()))
def test_every_method_answers_with_a_route(method, cities, press):
    problem = Problem.from_points(np.random.default_rng(1).random((cities, 2)))
    with pytest.raises(Interrupted) as caught:
        press()
        tspmeta.solve(problem, method, seed=1, time_limit=60)
    result = caught.value.result
    assert result.stop_reason == "interrupted"
    assert result.length == problem.length(result.tour)


def test_ctrl_c_ends_a_kernel_that_would_run_for_hours(press):
    problem = Problem.from_points(np.random.default_rng(1).random((5000, 2)))
    with pytest.raises(Interrupted) as caught:
        press()
        tspmeta.solve(problem, tspmeta.SA(moves=1e6, chains=2), threads=2, time_limit=60)
    # A kernel that was deaf would return only at the limit.
    assert caught.value.result.seconds < 60


def test_the_command_writes_the_best_route_and_exits_with_130(tmp_path):
    np.savetxt(tmp_path / "points.txt", np.random.default_rng(1).random((2000, 2)))
    arguments = ["solve", tmp_path / "points.txt", "-t", "100", "--json", "-o", tmp_path / "a.tour"]
    with subprocess.Popen(
        [sys.executable, "-c", ANNOUNCING, *arguments], stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout.readline() == "searching\n"
        process.send_signal(signal.SIGINT)
        printed = json.loads(process.stdout.read())
    assert (process.returncode, printed["stop_reason"]) == (130, "interrupted")
    assert tspmeta.read_tour(tmp_path / "a.tour").tolist() == printed["tour"]
