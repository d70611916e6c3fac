"""Start, resume or extend a study."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack
from pathlib import Path

from tspmeta._driver.progress import counting_bar
from tspmeta._methods.registry import MethodLike
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require
from tspmeta._system.numbers import checked_float
from tspmeta._system.wording import listed, quoted
from tspmeta.experiment._analysis.analysis import TARGET_GAP
from tspmeta.experiment._report.page import write_report
from tspmeta.experiment._report.study import Study
from tspmeta.experiment._running import entrants
from tspmeta.experiment._running.entrants import InstanceLike
from tspmeta.experiment._running.folder import OpenStudy, checked_budget
from tspmeta.experiment._running.references import best_known_lengths, prove_optima
from tspmeta.experiment._running.runner import runner
from tspmeta.experiment._store.journal import RunKey

_YEAR = 365 * 86_400


def compare(
    instances: Iterable[InstanceLike] | Mapping[str, InstanceLike],
    methods: Iterable[MethodLike] | Mapping[str, MethodLike],
    *,
    out: str | os.PathLike[str],
    seeds: int | Iterable[int] = 10,
    time_limit: float | None = None,
    iterations: int | None = None,
    evaluations: int | None = None,
    workers: int | None = None,
    executor: Executor | str | None = None,
    target_gap: float = TARGET_GAP,
    report: bool = True,
    progress: bool = False,
    wall_limit: float | None = None,
    best_known: Mapping[str, float] | str | os.PathLike[str] | None = None,
    prove: float | None = None,
    control: str | None = None,
) -> Study:
    """Run every method on every instance with every seed, each run on one thread.

    Runs that `out` already holds are kept, and those that raised are tried again. So the same call
    resumes an interrupted study, and more seeds, methods or instances extend it.

    Args:
        instances: Problems, paths or TSPLIB names. A mapping gives them labels.
        methods: Whatever `solve` takes as a method. A mapping gives them labels.
        out: The study's folder.
        seeds: A count, meaning 0, 1, 2, ..., or the seeds themselves.
        time_limit: Seconds for each run. At least one of the three budgets is needed.
        iterations: Iterations for each run.
        evaluations: Tour evaluations for each run.
        workers: Runs at a time; by default one for each core.
        executor: Where to run in place of local processes: a `concurrent.futures` executor,
            a Dask client, or a Dask scheduler's address.
        target_gap: The gap in percent at which a run counts as a success.
        report: Whether to write report.html, its tables and the export for IOHanalyzer.
        progress: Whether to show a progress bar on stderr.
        wall_limit: Seconds after which a run is ended by force. Under a time limit, the default
            is a fifth and two seconds more than that.
        best_known: Lengths to measure gaps from, by the instances' labels; or a file of them.
            For an instance with prizes, the value is a prize.
        prove: Seconds in which `exact` tries to prove each optimum that is not known.
        control: The label of a method that the report tests all others against.

    Raises:
        InputError: For bad arguments, or ones that conflict with the study in `out`.
    """
    budget = checked_budget(time_limit, iterations, evaluations)
    seeds = entrants.list_seeds(seeds)
    checked_float(target_gap, "target_gap")
    if wall_limit is not None:
        checked_float(wall_limit, "wall_limit", low=time_limit or 1e-3, high=_YEAR)
    if prove is not None:
        checked_float(prove, "prove")
    require("cloudpickle", extra="experiment")
    for package in ("pandas", "scipy", "matplotlib") if report else ():
        require(package, extra="experiment")  # Better now than after hours of runs.
    methods = entrants.label_methods(methods)
    if control is not None and control not in methods:
        raise InputError(
            f"control is {quoted(control)}, but the methods are {listed(list(methods))}."
        )
    problems = entrants.label_instances(instances)
    entrants.check_rules_suit(problems, methods)
    lengths = best_known_lengths(best_known, problems)

    with ExitStack() as stack:
        chosen = runner(executor, workers, stack)
        for label, method in methods.items():
            chosen.pickled(label, method)  # Refuses it before anything is written.
        folder = OpenStudy(Path(out), budget, chosen, stack)
        folder.wall_limit = wall_limit
        folder.enter(problems, methods)
        for label, length in lengths.items():
            folder.settings.refer_to(label, length, is_proven=False)
        if prove is not None:
            prove_optima(folder.settings, problems, prove)
        folder.settings.save(folder.directory, problems)
        # Methods take turns, so that a slow spell of the machine falls on all alike.
        keys = (
            RunKey(label, method, seed)
            for label in problems
            for seed in seeds
            for method in methods
        )
        folder.run(dict.fromkeys(keys, budget), progress)

        study = Study(folder.directory, target_gap=target_gap)
        if report:
            with counting_bar(progress, "report", len(folder.settings.instances)) as step:
                write_report(study, step, control)
        return study
