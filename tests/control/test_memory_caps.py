"""With too little memory or too few threads, a call gets an InputError and the process lives."""

import subprocess
import sys
import threading

import numpy as np
import pytest
import tspmeta

SCRIPT = """
import resource, numpy as np
from tspmeta import *
random = np.random.default_rng(0).random
{set_up}
mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
_, hard_cap = resource.getrlimit(resource.RLIMIT_AS)
for megabytes in (8, 30, 60, 100):
    resource.setrlimit(resource.RLIMIT_AS, (mapped + (megabytes << 20), hard_cap))
    try:
        {call}
        print("done")
    except InputError as error:
        print("refused" if "memory" in str(error) else error)
"""
MANY_POINTS = "problem = Problem.from_points(random((50_000, 2)))"
GAPS = "costs = np.where(random((1200, 1200)) < 0.5, np.inf, 1.0)"


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on the address space")
@pytest.mark.parametrize(
    ("set_up", "call"),
    [
        (MANY_POINTS, "lower_bound(problem, time_limit=0.3)"),
        (MANY_POINTS, "solve(problem, 'exact', iterations=1, threads=256)"),
        (
            "problem = Problem.from_points(random((1500, 2)))",
            "solve(problem, 'exact', iterations=6)",
        ),
        (f"{GAPS}; problem = Problem.from_matrix(costs)", "solve(problem, iterations=1)"),
        (GAPS, "Problem.from_matrix(costs, missing=np.inf)"),
    ],
)
def test_under_a_memory_cap_a_call_ends_or_is_refused(set_up, call):
    script = SCRIPT.format(set_up=set_up, call=call)
    outcomes = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()
    assert (set(outcomes), outcomes[-1]) == ({"refused", "done"}, "done")


@pytest.mark.parametrize(("nodes", "message"), [(2 * 10**9, "memory"), (10**10, "may have")])
def test_a_huge_sparse_array_is_refused(nodes, message, monkeypatch):
    monkeypatch.setattr("tspmeta._system.machine.available_memory", lambda: 10**10)
    sparse = pytest.importorskip("scipy.sparse")
    graph = sparse.coo_array(([1, 1], ([0, 1], [1, 0])), shape=(nodes, nodes))
    with pytest.raises(tspmeta.InputError, match=message):
        tspmeta.Problem.from_graph(graph, stops=[0, 1])


def test_threads_that_the_system_refuses_are_named(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with pytest.raises(tspmeta.InputError, match=r"of the 3 threads\. Ask for fewer"):
        tspmeta.solve_many(np.zeros((3, 5, 2)), threads=3)
