"""A paper's runs, kept as a study, each on shuffled cities."""

from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tspmeta._methods.registry import MethodLike
from tspmeta._model.lengths import legs_of
from tspmeta._model.problem import Problem
from tspmeta.experiment._running.folder import OpenStudy
from tspmeta.experiment._running.runner import runner
from tspmeta.experiment._store.journal import RunKey

_MOST_SMALL_CITIES = 200


def runs_asked(cities: int, runs: int | None, large_runs: int | None) -> int | None:
    """Return the runs that --runs and --large-runs ask for on an instance of this size."""
    return large_runs if large_runs and cities > _MOST_SMALL_CITIES else runs


class Sample(NamedTuple):
    """One method's lengths on one instance, by seed, and its mean processor time."""

    lengths: list[float]
    seconds: float


class Runs:
    """The study in `folder`, which holds these instances.

    Attributes:
        labels: The methods that were asked for. The folder may also hold other tables' methods.
    """

    def __init__(
        self,
        folder: Path,
        problems: Mapping[str, Problem],
        seed: int,
        workers: int | None,
        scheduler: str | None,
        progress: bool,
        stack: ExitStack,
    ) -> None:
        self._study = OpenStudy(folder, {}, runner(scheduler, workers, stack), stack)
        self._study.shuffles = True
        self._problems, self._seed, self._progress = problems, seed, progress
        self.labels: set[str] = set()

    def make(
        self,
        methods: Mapping[str, MethodLike],
        counts: Mapping[tuple[str, str], int],
        limits: Mapping[str, float] | None = None,
    ) -> None:
        """Make so many runs for each (instance, method), to its own stop or a time limit."""
        self._study.enter(self._problems, methods)
        self.labels.update(methods)
        budgets: dict[RunKey, dict[str, Any]] = {}
        for instance in self._problems:
            wanted = {method: counts.get((instance, method), 0) for method in methods}
            # Methods take turns, so that a slow spell of the machine falls on all alike.
            for run in range(max(wanted.values(), default=0)):
                for method in (method for method, count in wanted.items() if run < count):
                    budgets[RunKey(instance, method, self._seed + run)] = (
                        {} if limits is None else {"time_limit": limits[instance]}
                    )
        self._study.run(budgets, self._progress)

    def sample(self, instance: str, method: str, count: int) -> Sample | None:
        """Return the first `count` runs, if all of them gave a tour."""
        keys = (RunKey(instance, method, self._seed + run) for run in range(count))
        runs = [run for key in keys if (run := self._study.journal.runs.get(key)) and not run.error]
        lengths = [run.length for run in runs if run.length is not None]
        seconds = [run.processor_seconds for run in runs if run.processor_seconds is not None]
        if not 0 < count == len(lengths) == len(seconds):
            return None
        # TSPLIB and the papers leave required edges out of a tour's length.
        problem = self._problems[instance]
        fixed = sum(float(legs_of(problem, np.array(edge))[0]) for edge in problem.required)
        return Sample([length - fixed for length in lengths], float(np.mean(seconds)))
