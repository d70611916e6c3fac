"""A method's estimate of its memory is near the truth, and has a hopeless run refused."""

import dataclasses
import multiprocessing
import re
import sys
from pathlib import Path

import numpy as np
import pytest
import tspmeta
from tspmeta._methods.registry import resolve

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

NAMES = [
    "agbso",
    "bso",
    "ggsc-ssa",
    "ssa",
    "dbsa",
    "mpso",
    "aeo",
    "pso",
    "ga",
    "gwo",
    "afsa",
    "aco",
    "sa",
]


def scattered(cities):
    return tspmeta.Problem.from_points(np.random.default_rng(0).random((cities, 2)))


def sized(name, size):
    changes = {"chains": size, "moves": 0.1} if name == "sa" else {"population": size}
    return dataclasses.replace(resolve(name), **changes)


def resident(field):
    return 1024 * int(re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[1])


def growth(name, size, cities):
    """Return how far a run raises the peak, once a small one has loaded the code."""
    problem, options = scattered(cities), {"seed": 0, "threads": 1, "iterations": 2}
    tspmeta.solve(problem, sized(name, 4), **options)
    before = resident("VmRSS")
    tspmeta.solve(problem, sized(name, size), **options)
    return resident("VmHWM") - before


@pytest.mark.parametrize("name", NAMES)
def test_the_estimate_is_near_what_a_run_takes(name):
    with multiprocessing.get_context("spawn").Pool(1) as fresh:
        taken = fresh.apply(growth, (name, 1000, 200))
    assert 0.15 < taken / sized(name, 1000).memory(200) < 2


@pytest.mark.parametrize("name", NAMES)
def test_a_hopeless_run_is_refused_before_it_starts(name, monkeypatch):
    monkeypatch.setattr("tspmeta._system.machine.available_memory", lambda: 10**8)
    with pytest.raises(tspmeta.InputError, match=r"on 5,000 cities needs about [\d.]+ GB"):
        tspmeta.solve(scattered(5000), sized(name, 10_000), iterations=1)
