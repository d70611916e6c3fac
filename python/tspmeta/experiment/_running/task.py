"""One run, as a worker carries it out."""

from __future__ import annotations

import functools
import os
import pickle
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tspmeta._api.solve import solve
from tspmeta._driver.budget import now
from tspmeta._driver.run import Job, NoTour, run
from tspmeta._driver.stops import Stops
from tspmeta._methods.registry import name_of, resolve
from tspmeta._model.problem import Problem, rules_in
from tspmeta._model.result import fields_of
from tspmeta._native import __version__
from tspmeta.experiment._running.machines import this_machine
from tspmeta.experiment._store.content import shuffled, unpack
from tspmeta.experiment._store.journal import KILLED, NO_TOUR, RunKey

Outcome: TypeAlias = dict[str, Any]

# Packed instances that were sent to this process, by fingerprint.
delivered: dict[str, bytes] = {}


class Task(NamedTuple):
    """A run to do. It names its instance and does not carry it, so it stays small.

    Attributes:
        wall_limit: The seconds after which the run is ended by force.
        shuffles: Whether the seed also shuffles the cities.
        workers: The runs that share this machine, if that is known.
    """

    key: RunKey
    fingerprint: str
    instance_path: str
    pickled_method: bytes
    budget: dict[str, Any]
    wall_limit: float | None = None
    shuffles: bool = False
    workers: int | None = None
    version: str = __version__


def execute(
    task: Task, instance: bytes | None = None, on_start: Callable[[], None] = lambda: None
) -> Outcome | None:
    """Return the run's outcome, or None to ask for the task again together with its instance.

    An outcome with the key "fatal" says why no run can work here.
    """
    if instance is not None:
        delivered[task.fingerprint] = instance
    if task.version != __version__:
        return {"fatal": other_version(this_machine()["host"], __version__, task.version)}
    try:
        try:
            problem = _problem(task.fingerprint, task.instance_path)
        except OSError:
            return None
        _warm_up()
        try:
            method = pickle.loads(task.pickled_method)
        except ImportError as error:
            return {
                "fatal": f"A worker cannot load the method {task.key.method!r}: {error}. "
                "Install that on every worker."
            }
        on_start()
        outcome = _contest(task, problem, method)
    except NoTour:
        outcome = failure("no tour within the budget", NO_TOUR)
    except (Exception, SystemExit) as error:
        outcome = failure(f"{type(error).__name__}: {error}") | {
            "traceback": traceback.format_exc()
        }
    return outcome | provenance(task)


def failure(reason: str, kind: str = "error") -> Outcome:
    """Return the outcome of a run that gave no tour."""
    return {"stop_reason": kind, "error": " ".join(reason.split())}


def killed(task: Task) -> Outcome:
    """Return the outcome of a run that had to be ended by force."""
    return failure(
        f"timed out: still running after {task.wall_limit:g} s, and ended", KILLED
    ) | provenance(task)


def provenance(task: Task) -> Outcome:
    """Return where a run was made."""
    return {"version": __version__, "machine": this_machine(), "workers": task.workers}


def other_version(worker: str, theirs: str, ours: str) -> str:
    """Say that a worker has another tspmeta."""
    return f"The worker {worker} has tspmeta {theirs}, and this study {ours}. Install the same."


def _contest(task: Task, problem: Problem, method: Any) -> Outcome:
    seed = task.key.seed
    problem, order = (
        shuffled(problem, seed) if task.shuffles else (problem, np.arange(len(problem)))
    )
    job = Job(
        problem, resolve(method), name_of(method), seed, 1, Stops(**task.budget), is_contest=True
    )
    processor = _processor_seconds()
    result = run(job, now())
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return {
        "length": result.length,
        **({"prize": result.prize, "lateness": result.lateness} if rules_in(problem) else {}),
        "seconds": result.seconds,
        "processor_seconds": round(_processor_seconds() - processor, 4),
        "iterations": result.iterations,
        "evaluations": result.evaluations,
        "stop_reason": result.stop_reason,
        "optimal": result.optimal,
        "lower_bound": result.lower_bound,
        "history": [list(fields_of(step).values()) for step in result.history],
        "tour": order[result.tour].tolist(),
    }


def _processor_seconds() -> float:
    """This thread's, and those of the programs that it has run."""
    return time.thread_time() + sum(os.times()[2:4])


@functools.cache
def _warm_up() -> None:
    """Pay for the imports of a process's first solve outside any run's time limit."""
    solve(Problem.from_points([[0, 0], [0, 1], [1, 1], [1, 0]]), "exact", threads=1)


# Tasks come instance by instance, so a few entries are enough to unpack each only once.
@functools.lru_cache(maxsize=4)
def _problem(fingerprint: str, path: str) -> Problem:
    return unpack(delivered.get(fingerprint) or Path(path).read_bytes())
