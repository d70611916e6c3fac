"""One run, as a worker carries it out."""

from __future__ import annotations

import functools
import pickle
import traceback
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from tspmeta._api.solve import solve
from tspmeta._model.problem import Problem
from tspmeta._native import __version__
from tspmeta.experiment._content import unpack
from tspmeta.experiment._journal import RunKey

Outcome: TypeAlias = dict[str, Any]

# Packed instances that were sent to this process, by fingerprint.
delivered: dict[str, bytes] = {}


class Task(NamedTuple):
    """A run to do. It names its instance and does not carry it, so it stays small."""

    key: RunKey
    fingerprint: str
    instance_path: str
    pickled_method: bytes
    budget: dict[str, Any]


def execute(task: Task, instance: bytes | None = None) -> Outcome | None:
    """Return the run's outcome, or None to ask for the task again together with its instance."""
    if instance is not None:
        delivered[task.fingerprint] = instance
    try:
        try:
            problem = _problem(task.fingerprint, task.instance_path)
        except OSError:
            return None
        _warm_up()
        method = pickle.loads(task.pickled_method)
        result = solve(problem, method, seed=task.key.seed, threads=1, **task.budget)
    except (Exception, SystemExit) as error:
        return failure(f"{type(error).__name__}: {error}") | {"traceback": traceback.format_exc()}
    return {
        "length": result.length,
        "seconds": result.seconds,
        "iterations": result.iterations,
        "evaluations": result.evaluations,
        "stop_reason": result.stop_reason,
        "optimal": result.optimal,
        "version": __version__,
        "history": [list(step) for step in result.history],
        "tour": result.tour.tolist(),
    }


def failure(reason: str) -> Outcome:
    """Return the outcome of a run that gave no tour."""
    return {"stop_reason": "error", "error": " ".join(reason.split())}


@functools.cache
def _warm_up() -> None:
    """Pay for the imports of a process's first solve outside any run's time limit."""
    solve(Problem.from_points([[0, 0], [0, 1], [1, 1], [1, 0]]), "exact", threads=1)


# Tasks come instance by instance, so a few entries are enough to unpack each only once.
@functools.lru_cache(maxsize=4)
def _problem(fingerprint: str, path: str) -> Problem:
    return unpack(delivered.get(fingerprint) or Path(path).read_bytes())
