"""Tune a method's parameters with Optuna, and test the result on other instances and seeds."""

from __future__ import annotations

import dataclasses
import os
import sys
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from tspmeta._driver.method import Method, describe
from tspmeta._driver.progress import counting_bar
from tspmeta._io.atomic import write_atomically
from tspmeta._methods.registry import MethodLike, name_of, resolve
from tspmeta._model.problem import Problem
from tspmeta._system.errors import InputError
from tspmeta._system.numbers import checked_integer
from tspmeta.experiment._compare import compare
from tspmeta.experiment._running.entrants import InstanceLike, check_rules_suit, label_instances
from tspmeta.experiment._running.folder import OpenStudy, checked_budget
from tspmeta.experiment._running.runner import runner
from tspmeta.experiment._store.content import unordered_fingerprint
from tspmeta.experiment._store.journal import RunKey
from tspmeta.experiment._tuning.ranges import distributions
from tspmeta.experiment._tuning.trials import DEFAULTS, History, next_trial, optuna_silenced

TRAINING, HELD_OUT, RESULT_FILE, TRIALS_FILE = "training", "held-out", "tuned.txt", "trials.json"
_HELD_OUT_SEEDS = 10

Instances = Iterable[InstanceLike] | Mapping[str, InstanceLike]


def tune(
    method: MethodLike,
    instances: Instances,
    *,
    out: str | os.PathLike[str],
    held_out: Instances | None = None,
    ranges: Mapping[str, Any] | None = None,
    trials: int = 40,
    seeds: int = 3,
    time_limit: float | None = None,
    iterations: int | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    executor: Executor | str | None = None,
    progress: bool = False,
) -> Method:
    """Return the method with the parameters that did best on the training instances.

    A trial's score is its mean excess in percent over the lengths of `method` itself. A trial that
    is behind the median of the earlier ones is dropped early. The same call resumes, and more
    `trials` extend it. The study in `out`/held-out then compares the result with `method`, and
    `out`/tuned.txt holds the options for the command. Under rules, lateness and prize come first.

    Args:
        method: A method's name or a parameter object, which is the point of departure.
        instances: The training instances, as for `compare`.
        out: The folder.
        held_out: The instances of the last comparison; by default every third of `instances`.
        ranges: The parameters to tune, each with (low, high), a list of choices, or None for
            what it declares. By default, all that declare a range and do not set a stop.
        trials: How many settings to try.
        seeds: Runs of a trial on each training instance.
        time_limit: Seconds for each run. At least one of the three budgets is needed.
        iterations: Iterations for each run.
        evaluations: Tour evaluations for each run.
        seed: Repeats the choice of trials.
        workers: Runs at a time; by default one for each core.
        executor: Where to run, as for `compare`.
        progress: Whether to show a progress bar, and then the options, on stderr.
    """
    budget, base = checked_budget(time_limit, iterations, evaluations), resolve(method)
    trials, seeds = checked_integer(trials, "trials", 1), checked_integer(seeds, "seeds", 1)
    seed, space = checked_integer(seed, "seed", high=2**31), distributions(base, ranges)
    training, testing = _split(label_instances(instances), held_out)
    for problems in (training, testing):
        check_rules_suit(problems, {name_of(method): base})
    pairs = [(label, own) for own in range(seeds) for label in training]
    with ExitStack() as stack:
        folder = OpenStudy(Path(out, TRAINING), budget, runner(executor, workers, stack), stack)
        folder.enter(training, {DEFAULTS: base})
        folder.run({RunKey(label, DEFAULTS, own): budget for label, own in pairs}, False)
        stack.enter_context(optuna_silenced())
        step = stack.enter_context(counting_bar(progress, "trials", trials))
        history = History(Path(out, TRIALS_FILE), space, pairs)
        for number in range(trials):
            if number >= len(history.trials):
                history.add(next_trial(folder, base, history, pairs, seed + number))
            step()
    tuned = dataclasses.replace(base, **history.best())
    write_atomically(Path(out, RESULT_FILE), set_line(base, tuned) + "\n")
    entrants = {DEFAULTS: base, name_of(tuned): tuned} if tuned != base else {DEFAULTS: base}
    fresh = range(seeds, seeds + _HELD_OUT_SEEDS)
    compare(
        testing,
        entrants,
        out=Path(out, HELD_OUT),
        seeds=fresh,
        workers=workers,
        executor=executor,
        progress=progress,
        **budget,
    )
    if progress:
        print(set_line(base, tuned), file=sys.stderr)
    return tuned


def set_line(base: Method, tuned: Method) -> str:
    """Return the command's options that turn one method into the other."""
    changed = [own for own in describe(tuned) if own.value != getattr(base, own.name)]
    return " ".join(f"--set {own.name}={own.value}" for own in changed)


def _split(
    problems: dict[str, Problem], held_out: Instances | None
) -> tuple[dict[str, Problem], dict[str, Problem]]:
    if held_out is None and len(problems) < 2:
        raise InputError("Tuning needs a second instance, to hold out for the last comparison.")
    if held_out is None:
        testing = dict(list(problems.items())[1::3])
        problems = {label: own for label, own in problems.items() if label not in testing}
    else:
        testing = label_instances(held_out)
    trained_on = set(map(unordered_fingerprint, problems.values()))
    for label, problem in testing.items():
        if unordered_fingerprint(problem) in trained_on:
            raise InputError(f"The held-out instance {label!r} is also a training instance.")
    return problems, testing
