"""A study's folder while runs are added to it."""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from tspmeta._driver.progress import counting_bar
from tspmeta._driver.stops import Stops
from tspmeta._io.atomic import append_whole, check_writable, write_atomically
from tspmeta._methods.registry import MethodLike
from tspmeta._model.problem import Problem
from tspmeta._system.errors import InputError
from tspmeta.experiment._running import entrants
from tspmeta.experiment._running.runner import Runner
from tspmeta.experiment._running.task import Outcome, Task
from tspmeta.experiment._store import rows
from tspmeta.experiment._store.journal import JOURNAL_FILE, Journal, RunKey, sole_writer
from tspmeta.experiment._store.settings import REPORT_FILES, SETTINGS_FILE, Settings

STUDY_FILES = (SETTINGS_FILE, JOURNAL_FILE, rows.RUNS_FILE, *REPORT_FILES)

# A run that is still going so long after its time limit is taken for hung.
_GRACE_SHARE = 0.2
_GRACE_SECONDS = 2.0


class OpenStudy:
    """A study that this process may write to, until `stack` is closed.

    Attributes:
        wall_limit: The seconds after which a run is ended by force, if not soon after its limit.
        shuffles: Whether each seed also shuffles the cities.
    """

    wall_limit: float | None = None
    shuffles = False

    def __init__(
        self, directory: Path, budget: dict[str, Any], runner: Runner, stack: ExitStack
    ) -> None:
        self.directory, self._budget, self._runner = _prepare(directory.absolute()), budget, runner
        stack.enter_context(sole_writer(self.directory))
        is_new = not (self.directory / SETTINGS_FILE).exists()
        self.settings = Settings(budget) if is_new else Settings.load(self.directory)
        self.journal = Journal(self.directory)
        self._pickled: dict[str, bytes] = {}
        self._changed: set[str] = set()

    def enter(self, problems: Mapping[str, Problem], methods: Mapping[str, MethodLike]) -> None:
        """Add instances and methods, or check that they are the stored ones."""
        settings = self.settings
        self._pickled |= {label: self._runner.pickled(label, own) for label, own in methods.items()}
        new = {label: entrants.settings_of(own) for label, own in methods.items()}
        settings.complete({label: entrants.defaults_of(own) for label, own in methods.items()})
        is_rebudgeted = settings.budget != self._budget
        self._changed |= {
            label for label in new if is_rebudgeted or settings.methods.get(label) != new[label]
        }
        with_results = {key.method for key in self.journal.succeeded()}
        settings.extend(self._budget, problems, new, with_results)
        self._changed -= with_results
        settings.save(self.directory, problems)

    def run(self, budgets: Mapping[RunKey, dict[str, Any]], progress: bool) -> None:
        """Make those of the runs that are not done, each under its budget."""
        forfeited = {key for key in self.journal.forfeited() if key.method not in self._changed}
        done = self.journal.succeeded().keys() | forfeited
        tasks = [self._task(key, budget) for key, budget in budgets.items() if key not in done]
        with counting_bar(progress, "runs", len(budgets), len(budgets) - len(tasks)) as step:
            _record(self._outcomes(tasks), tasks, self.settings, self.journal, step)

    def _outcomes(self, tasks: Sequence[Task]) -> Generator[tuple[Task, Outcome], None, None]:
        if tasks:
            yield from self._runner.run(tasks)

    def _task(self, key: RunKey, budget: dict[str, Any]) -> Task:
        instance, wall_limit = self.settings.instances[key.instance], self.wall_limit
        if wall_limit is None and "time_limit" in budget:
            wall_limit = (1 + _GRACE_SHARE) * budget["time_limit"] + _GRACE_SECONDS
        path, method = str(instance.path(self.directory)), self._pickled[key.method]
        return Task(
            key,
            instance.fingerprint,
            path,
            method,
            budget,
            wall_limit,
            self.shuffles,
            self._runner.workers,
        )


def checked_budget(
    time_limit: float | None, iterations: int | None, evaluations: int | None
) -> dict[str, Any]:
    """Return the stops that were given, of which there must be one."""
    Stops(time_limit=time_limit, iterations=iterations, evaluations=evaluations)  # Checks them.
    budget: dict[str, Any] = {} if time_limit is None else {"time_limit": float(time_limit)}
    counts = {"iterations": iterations, "evaluations": evaluations}
    budget |= {name: int(count) for name, count in counts.items() if count is not None}
    if not budget:
        raise InputError(
            "A fair comparison needs a budget: a time limit, iterations or evaluations."
        )
    return budget


def _prepare(directory: Path) -> Path:
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {directory}: {error.strerror}.") from error
    check_writable(directory / SETTINGS_FILE)
    if not (directory / SETTINGS_FILE).exists():
        for name in STUDY_FILES:
            if (directory / name).exists():
                raise InputError(f"{directory} is no study, and its {name} would be overwritten.")
    return directory


def _record(
    outcomes: Generator[tuple[Task, Outcome], None, None],
    tasks: Sequence[Task],
    settings: Settings,
    journal: Journal,
    step: Callable[[], None],
) -> None:
    """Append each outcome to the journal and to runs.csv, and put runs.csv in order at the end."""
    table_path = journal.path.with_name(rows.RUNS_FILE)

    def rewrite_table(without: set[RunKey]) -> None:
        runs = [run for key, run in journal.runs.items() if key not in without]
        ordered = rows.sorted_rows(settings, runs)
        write_atomically(table_path, rows.as_csv([rows.columns(settings), *ordered]))

    rewrite_table(without={task.key for task in tasks})
    # The best length found is only known at the end; until then those gaps stay empty.
    published = rows.references(settings, runs=())
    try:
        with closing(outcomes):
            journal.drop_torn_line()
            for task, outcome in outcomes:
                run = journal.append(task.key, outcome)
                append_whole(table_path, rows.as_csv([rows.row(run, settings, published)]))
                step()
    finally:
        rewrite_table(without=set())
