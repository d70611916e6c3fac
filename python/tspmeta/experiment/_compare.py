"""Start, resume or extend a study."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from tspmeta._driver.executors import check_executor, connect, dask_client_of
from tspmeta._driver.progress import counting_bar
from tspmeta._driver.stops import Stops
from tspmeta._io.atomic import check_writable, write_atomically
from tspmeta._methods.registry import MethodLike
from tspmeta._model.errors import InputError
from tspmeta._model.extras import require
from tspmeta._model.machine import thread_count
from tspmeta._model.numbers import checked_float, checked_integer
from tspmeta.experiment import _cluster, _entrants, _rows
from tspmeta.experiment._analysis import TARGET_GAP
from tspmeta.experiment._entrants import InstanceLike
from tspmeta.experiment._executors import run_on_executor
from tspmeta.experiment._journal import JOURNAL_FILE, Journal, RunKey, sole_writer
from tspmeta.experiment._processes import run_in_processes
from tspmeta.experiment._report import REPORT_FILES, write_report
from tspmeta.experiment._settings import SETTINGS_FILE, Settings
from tspmeta.experiment._study import Study
from tspmeta.experiment._task import Outcome, Task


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
) -> Study:
    """Run every method on every instance with every seed, each run on one thread.

    Runs that `out` already holds are kept, and failed ones are tried again. So the same call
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
        report: Whether to write report.html, tables.md and tables.tex.
        progress: Whether to show a progress bar on stderr.

    Raises:
        InputError: For bad arguments, or ones that conflict with the study in `out`.
    """
    budget = _budget(time_limit, iterations, evaluations)
    seeds = _entrants.list_seeds(seeds)
    checked_float(target_gap, "target_gap")
    if workers is not None:
        checked_integer(workers, "workers", low=1)
    check_executor(executor)
    for package in ("pandas", "scipy", "matplotlib") if report else ():
        require(package, extra="experiment")  # Better now than after hours of runs.
    methods = _entrants.label_methods(methods)
    pickled = {label: _pickled(label, method) for label, method in methods.items()}
    problems = _entrants.label_instances(instances)

    with ExitStack() as stack:
        if isinstance(executor, str):
            executor = connect(executor, stack)
        directory = _prepare(Path(out).absolute())
        stack.enter_context(sole_writer(directory))
        is_new = not (directory / SETTINGS_FILE).exists()
        settings = Settings(budget) if is_new else Settings.load(directory)
        journal = Journal(directory)
        done = journal.succeeded()
        method_settings = {label: _entrants.settings_of(m) for label, m in methods.items()}
        settings.complete({label: _entrants.defaults_of(m) for label, m in methods.items()})
        settings.extend(budget, problems, method_settings, {key.method for key in done})
        settings.save(directory, problems)

        tasks = []
        for label in problems:
            instance = settings.instances[label]
            path = str(instance.path(directory))
            # Methods take turns, so that a slow spell of the machine falls on all alike.
            for key in (RunKey(label, method, seed) for seed in seeds for method in methods):
                if key not in done:
                    tasks.append(Task(key, instance.fingerprint, path, pickled[key.method], budget))
        total = len(problems) * len(methods) * len(seeds)
        with counting_bar(progress, "runs", total, total - len(tasks)) as step:
            _record(_dispatch(tasks, executor, workers), tasks, settings, journal, step)

        study = Study(directory, target_gap=target_gap)
        if report:
            with counting_bar(progress, "report", len(settings.instances)) as step:
                write_report(study, step)
        return study


def _budget(
    time_limit: float | None, iterations: int | None, evaluations: int | None
) -> dict[str, Any]:
    Stops(time_limit=time_limit, iterations=iterations, evaluations=evaluations)  # Checks them.
    budget: dict[str, Any] = {} if time_limit is None else {"time_limit": float(time_limit)}
    counts = {"iterations": iterations, "evaluations": evaluations}
    budget |= {name: int(count) for name, count in counts.items() if count is not None}
    if not budget:
        raise InputError(
            "A fair comparison needs a budget: a time limit, iterations or evaluations."
        )
    return budget


def _pickled(label: str, method: MethodLike) -> bytes:
    # Unlike pickle, cloudpickle also sends functions defined in a script or a notebook.
    cloudpickle = require("cloudpickle", extra="experiment")
    try:
        return bytes(cloudpickle.dumps(method))
    except Exception as error:
        raise InputError(f"The method {label!r} cannot be sent to a worker: {error}.") from error


def _prepare(directory: Path) -> Path:
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {directory}: {error.strerror}.") from error
    check_writable(directory / SETTINGS_FILE)
    if not (directory / SETTINGS_FILE).exists():
        for name in (JOURNAL_FILE, _rows.RUNS_FILE, *REPORT_FILES):
            if (directory / name).exists():
                raise InputError(f"{directory} is no study, and its {name} would be overwritten.")
    return directory


def _dispatch(
    tasks: Sequence[Task], executor: Executor | None, workers: int | None
) -> Generator[tuple[Task, Outcome], None, None]:
    if not tasks:
        return
    cores = thread_count(None)
    if executor is None:
        yield from run_in_processes(tasks, workers or cores)
    elif client := dask_client_of(executor):
        yield from _cluster.run_on_cluster(tasks, client)
    else:
        size = workers or getattr(executor, "_max_workers", None) or cores
        yield from run_on_executor(tasks, executor, 2 * size)


def _record(
    outcomes: Generator[tuple[Task, Outcome], None, None],
    tasks: Sequence[Task],
    settings: Settings,
    journal: Journal,
    step: Callable[[], None],
) -> None:
    """Append each outcome to the journal and to runs.csv, and put runs.csv in order at the end."""
    table_path = journal.path.with_name(_rows.RUNS_FILE)

    def rewrite_table(without: set[RunKey]) -> None:
        runs = [run for key, run in journal.runs.items() if key not in without]
        rows = _rows.sorted_rows(settings, runs)
        write_atomically(table_path, _rows.as_csv([_rows.COLUMNS, *rows]))

    rewrite_table(without={task.key for task in tasks})
    # The best length found is only known at the end; until then those gaps stay empty.
    published = _rows.references(settings, runs=())
    try:
        with closing(outcomes), journal.opened() as file, table_path.open("ab", 0) as table:
            for task, outcome in outcomes:
                run = journal.append(file, task.key, outcome)
                table.write(_rows.as_csv([_rows.row(run, settings, published)]))
                step()
    finally:
        rewrite_table(without=set())
