"""Instances, methods and stored studies that the study tests share."""

import csv
import os
import time
from pathlib import Path

import numpy as np
import tspmeta
from tspmeta.experiment import Study
from tspmeta.experiment._store.journal import Journal, RunKey
from tspmeta.experiment._store.settings import Settings


def cities(count=20, seed=0, name="", **shape):
    points = np.random.default_rng(seed).integers(0, 1000, (count, 2))
    return tspmeta.Problem.from_points(points, name=name or f"map{seed}", **shape)


def guess(search):
    while True:
        search.evaluate(search.rng.permutation(len(search.costs))[None].astype(np.int32))
        yield


def slow_guess(search):
    for _ in guess(search):
        time.sleep(0.01)
        yield


def unlucky(search):
    if search.rng.random() < 0.5:
        raise RuntimeError("bad luck")
    yield from guess(search)


def crash(search):
    os._exit(7)
    yield


def outcomes(study):
    """Return all that a seed and an iteration budget must repeat."""
    keys = study.runs[["instance", "method", "seed"]].itertuples(index=False, name=None)
    results = {key: study.result(*key) for key in keys}
    return {key: (r.length, r.evaluations, r.tour.tolist()) for key, r in results.items()}


def csv_rows(directory):
    with open(Path(directory, "runs.csv"), newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def journal_lines(directory):
    path = Path(directory, "runs.jsonl")
    return path.read_bytes().split(b"\n")[:-1] if path.exists() else []


def wait_until(condition, process=None):
    deadline = time.monotonic() + 120
    while not condition():
        assert process is None or process.poll() is None, "the process ended first"
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def study_of(directory, lengths, **options):
    """Store made-up runs, {instance: {method: lengths}}; None is a failed run.

    Each run is at twice its final length after 1 s, improves at 2 s and ends at 4 s.
    """
    problems = {label: cities(5, seed) for seed, label in enumerate(lengths)}
    methods = {method: {} for cell in lengths.values() for method in cell}
    settings = Settings({"time_limit": 4.0})
    settings.extend(settings.budget, problems, methods, ())
    settings.save(directory, problems)
    journal = Journal(directory)
    for instance, cell in lengths.items():
        for method, values in cell.items():
            for seed, length in enumerate(values):
                journal.append(RunKey(instance, method, seed), _outcome(length))
    return Study(directory, **options)


def _outcome(length):
    if length is None:
        return {"stop_reason": "error", "error": "RuntimeError: made up"}
    return {
        "length": length,
        "seconds": 4.0,
        "iterations": 4,
        "evaluations": 40,
        "stop_reason": "time_limit",
        "optimal": False,
        "history": [[1.0, 1, 10, 2 * length], [2.0, 2, 20, length]],
        "tour": list(range(5)),
    }
