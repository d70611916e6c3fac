"""Evaluations, cores and memory are never overdrawn."""

import os

import numpy as np
import pytest
import tspmeta
from tspmeta import InputError, Problem
from tspmeta._driver.search import SolverView
from tspmeta._methods.registry import presets
from tspmeta._native import methods
from tspmeta._system import cgroups
from tspmeta._system.machine import require_memory, thread_count

PROBLEM = Problem.from_points(np.random.default_rng(0).random((70, 2)))


@pytest.mark.parametrize("cap", [1, 7, 100, 1234])
@pytest.mark.parametrize("method", [name for name in presets() if name != "exact"])
def test_no_method_needs_its_count_cut_down(method, cap, monkeypatch):
    record, overdrawn = tspmeta.Search.record, []

    def watched(search, tours, lengths, evaluations=None):
        spent = np.size(lengths) if evaluations is None else evaluations
        overdrawn.append(spent > SolverView(search).budget.evaluations_left)
        return record(search, tours, lengths, evaluations)

    monkeypatch.setattr(tspmeta.Search, "record", watched)
    result = tspmeta.solve(PROBLEM, method, seed=1, evaluations=cap)
    assert result.stop_reason == "evaluations"
    assert 0 < result.evaluations <= cap
    assert not any(overdrawn)


def test_annealing_tries_no_more_moves_than_it_counts(monkeypatch):
    anneal, tried = methods.anneal, []
    monkeypatch.setattr(methods, "anneal", lambda *given: tried.append(given[3]) or anneal(*given))
    result = tspmeta.solve(PROBLEM, tspmeta.SA(chains=3), seed=1, evaluations=100)
    assert (tried, result.evaluations) == ([32], 3 + 3 * 32)


def test_a_tour_that_cost_more_than_the_budget_is_not_credited():
    best = tspmeta.solve(PROBLEM, seed=1).tour

    def spendthrift(search):
        search.evaluate(np.arange(len(PROBLEM)))
        search.record(best, 0, evaluations=500)
        yield

    result = tspmeta.solve(PROBLEM, spendthrift, evaluations=100)
    assert (result.tour.tolist(), result.evaluations) == (list(range(70)), 100)


@pytest.fixture
def container(tmp_path, monkeypatch):
    """Return a function that lays out a process's control groups on a machine of 16 cores."""

    def lay_out(membership, mount, files):
        root, system = mount.split(" ", 1)
        (tmp_path / "cgroup").write_text(membership)
        folder = (tmp_path / "the groups").as_posix().replace(" ", r"\040")
        (tmp_path / "mountinfo").write_text(
            f"1 0 8:1 / / rw - ext4 sda rw\n2 1 0:9 {root} {folder} rw shared:4 - {system}\n"
        )
        for name, text in files.items():
            (tmp_path / "the groups" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "the groups" / name).write_text(f"{text}\n")

    monkeypatch.setattr(cgroups, "PROCESS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    return lay_out


V2 = "/ cgroup2 cgroup2 rw"
V1_QUOTA = {"cpu.cfs_quota_us": 400000, "cpu.cfs_period_us": 100000}


@pytest.mark.parametrize(
    ("membership", "mount", "files", "threads"),
    [
        ("0::/", V2, {"cpu.max": "200000 100000"}, 2),
        ("0::/", V2, {"cpu.max": "50000 100000"}, 1),
        ("0::/", V2, {"cpu.max": "max 100000"}, 16),
        ("0::/a/b", V2, {"a/cpu.max": "350000 100000", "a/b/cpu.max": "800000 100000"}, 3),
        ("0::/a", V2, {"other/cpu.max": "100000 100000"}, 16),
        ("3:cpu,cpuacct:/docker/x", "/docker/x cgroup cgroup rw,cpu,cpuacct", V1_QUOTA, 4),
        ("3:cpu:/", "/ cgroup cgroup rw,cpu", V1_QUOTA | {"cpu.cfs_quota_us": -1}, 16),
        ("nonsense", V2, {"cpu.max": "nonsense"}, 16),
    ],
)
def test_the_default_threads_follow_the_quota(container, membership, mount, files, threads):
    container(membership, mount, files)
    assert (thread_count(None), thread_count(8)) == (threads, 8)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no memory check")
@pytest.mark.parametrize(
    ("membership", "mount", "names"),
    [
        ("0::/job/step", V2, ("memory.max", "memory.current", "inactive_file")),
        (
            "4:memory:/job/step",
            "/ cgroup cgroup rw,memory",
            ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
        ),
    ],
)
@pytest.mark.parametrize("group", ["job", "job/step"])
def test_the_memory_check_follows_the_own_group(container, membership, mount, names, group):
    limit, usage, cache = names
    files = {limit: 200_000_000, usage: 190_000_000, "memory.stat": f"{cache} 90000000"}
    container(membership, mount, {f"{group}/{name}": text for name, text in files.items()})
    require_memory(99_000_000, "This")
    with pytest.raises(InputError, match=r"0\.10 GB is available"):
        require_memory(101_000_000, "This")
