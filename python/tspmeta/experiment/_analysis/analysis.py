"""A stored study's runs, and their statistics."""

from __future__ import annotations

import functools
import math
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from tspmeta._api.result import Result
from tspmeta._model.problem import Problem
from tspmeta._model.result import Improvement, ranked
from tspmeta._system.errors import InputError
from tspmeta._system.numbers import checked_float
from tspmeta.experiment._analysis import ruled_order, statistics
from tspmeta.experiment._store.content import unpack
from tspmeta.experiment._store.journal import Journal, Run, RunKey
from tspmeta.experiment._store.rows import columns, references, sorted_rows
from tspmeta.experiment._store.settings import Settings
from tspmeta.experiment._store.standing import Standing

if TYPE_CHECKING:
    import pandas as pd

TARGET_GAP = 1.0
TARGETS = (10.0, 5.0, 2.0, 1.0, 0.5, 0.2, 0.1, 0.0)
_AXES = {"time_limit": "seconds", "evaluations": "evaluations", "iterations": "iteration"}
_TARGET_COLUMNS = ("instance", "method", "target", "runs", "reached", "expected")
_SUMMARY_COLUMNS = (
    *("instance", "method", "runs", "failed", "best", "mean", "worst", "std", "gap", "hits"),
    *("success_rate", "time_to_target", "seconds", "reference", "reference_kind", "objective"),
)


def checked_targets(targets: Iterable[float]) -> list[float]:
    """Return gaps in percent, of which there must be one."""
    gaps = (
        [checked_float(gap, "a target") for gap in targets] if isinstance(targets, Iterable) else []
    )
    if not gaps:
        raise InputError("targets must be a list of gaps in percent.")
    return gaps


class Analysis:
    """All of `Study` but its written tables, which are made from this."""

    def __init__(self, directory: str | os.PathLike[str], *, target_gap: float = TARGET_GAP):
        self._directory = Path(directory)
        self._target_gap = checked_float(target_gap, "target_gap")
        Settings.load(self._directory)  # Refuses a newer format before its runs are read.
        self._journal = Journal(self._directory)
        # Read after the runs, the settings cover them all even if the study is being extended.
        self._settings = Settings.load(self._directory)
        self._references = references(self._settings, self._journal.runs.values())

    def __repr__(self) -> str:
        """Return the folder and the number of runs."""
        return f"<Study of {len(self._journal.runs)} runs in {str(self._directory)!r}>"

    @property
    def directory(self) -> Path:
        """The study's folder."""
        return self._directory

    @property
    def runs(self) -> pd.DataFrame:
        """A new frame with a row for each run, and the columns of runs.csv."""
        rows = sorted_rows(self._settings, self._journal.runs.values())
        return statistics.frame(rows, columns(self._settings)).astype(
            {"gap": float, "seconds": float}
        )

    def result(self, instance: str, method: str, seed: int) -> Result:
        """Return a run as `solve` returned it, with its problem, tour and history."""
        run = self._journal.runs.get(RunKey(instance, method, seed))
        if run is None or run.error:
            state = f"failed with {run.error}" if run else "is not in the study"
            raise InputError(f"The run of {method!r} on {instance!r} with seed {seed} {state}.")
        record = self._journal.record_of(run)
        copied = ("length", "optimal", "seconds", "iterations", "evaluations", "stop_reason")
        return Result(
            problem=self._problem(instance),
            tour=np.array(record["tour"], dtype=np.int32),
            history=tuple(map(_improvement, record["history"])),
            method=method,
            seed=run.key.seed,
            lower_bound=record.get("lower_bound"),
            **{name: record[name] for name in copied},
        )

    def summary(self) -> pd.DataFrame:
        """Return the statistics of each method on each instance.

        `best`, `mean`, `worst` and `std` are lengths, and `gap` is the mean gap in percent.
        `hits` counts runs at the reference length, and `success_rate` is the share within the
        target gap. `time_to_target` is the seconds that all runs spent before reaching the
        target, divided by the number that reached it. In a study with rules, `objective` says
        whether the first four and the reference are lengths, prizes or lateness.
        """
        return self._summary.copy()

    def ranking(self) -> pd.DataFrame:
        """Return the methods, best first, over the instances that all of them have run."""
        gaps = self._mean_gaps
        shared = self._summary[self._summary["instance"].isin(gaps.index)]
        by_method = shared.groupby("method")
        table = by_method[["runs", "failed"]].sum()
        table.insert(0, "success_rate", by_method["success_rate"].mean())
        # A mean over only the instances that a method managed would flatter it.
        table.insert(0, "gap", gaps.replace(math.inf, math.nan).mean(skipna=False))
        table.insert(0, "mean_rank", self._scores.rank(axis=1).mean())
        return table.sort_values(["mean_rank", "gap"], kind="stable").reset_index()

    def friedman(self) -> statistics.Friedman:
        """Test whether the methods differ across instances; gives `statistic`, `p`, `instances`."""
        return statistics.friedman(self._scores)

    def wilcoxon(self, control: str | None = None) -> pd.DataFrame:
        """Compare each pair of methods across instances, with Holm's correction.

        `effect` is the share of instances on which `method` beat `other`, ties counting half.
        No `verdict` names a winner unless Friedman's test, where it applies, finds a difference.
        With a `control`, only the pairs that hold it are tested, and Friedman's test is not asked.
        """
        return statistics.frame(statistics.wilcoxon(self._scores, control), statistics.PAIR_COLUMNS)

    def mann_whitney(self, instance: str, control: str | None = None) -> pd.DataFrame:
        """Compare each pair of methods on one instance, with Holm's correction.

        `effect` is A12, the chance that a run of `method` beats a run of `other`. With a `control`,
        only the pairs that hold it are tested.
        """
        gaps = {
            method: np.array([self._gap(run) for run in runs])
            for method, runs in self._runs_on(instance).items()
        }
        if self._has_rules(instance):
            gaps = ruled_order.places(self._runs_on(instance))
        return statistics.frame(statistics.mann_whitney(gaps, control), statistics.PAIR_COLUMNS)

    def fixed_target(
        self, targets: Iterable[float] = TARGETS, x: str | None = None
    ) -> pd.DataFrame:
        """Return, for each instance, method and target gap, how many runs reached it and how soon.

        `expected` is what all runs spent before reaching the target or ending, divided by the
        number that reached it. `x` is "seconds", "evaluations" or "iteration"; by default it is
        what the study's budget counts.
        """
        x, gaps, rows = self._axis(x), checked_targets(targets), []
        for instance in self._cells:
            for method, runs in self._runs_on(instance).items():
                moments = np.array([self._moments(run, gaps, x) for run in runs])
                ends = np.array([[self._spent(run, x)] for run in runs])
                reached, spent = (
                    np.isfinite(moments).sum(axis=0),
                    np.minimum(moments, ends).sum(axis=0),
                )
                for gap, count, total in zip(gaps, reached.tolist(), spent.tolist(), strict=True):
                    rows.append(
                        (
                            instance,
                            method,
                            gap,
                            len(runs),
                            count,
                            total / count if count else math.inf,
                        )
                    )
        return statistics.frame(rows, _TARGET_COLUMNS)

    def _axis(self, x: str | None) -> str:
        budget = self._settings.budget
        x = x or next((axis for key, axis in _AXES.items() if key in budget), "seconds")
        if x not in _AXES.values():
            raise InputError(f"x must be one of {list(_AXES.values())}, not {x!r}.")
        return x

    def _moments(self, run: Run, gaps: list[float], x: str) -> list[float]:
        """Return when a run first reached each gap; inf where it never did."""
        history = [] if run.error else self._gap_history(run)
        return [
            next((getattr(step, x) for step in history if step.length <= gap), math.inf)
            for gap in gaps
        ]

    def _spent(self, run: Run, x: str) -> float:
        """Return what a run used. One without a tour is charged the whole budget."""
        key = next(key for key, axis in _AXES.items() if axis == x)
        used = getattr(run, "iterations" if x == "iteration" else x)
        return float(self._settings.budget.get(key, 0) if used is None else used)

    def _problem(self, instance: str) -> Problem:
        path = self._settings.instances[instance].path(self._directory)
        try:
            return unpack(path.read_bytes())
        except OSError as error:
            raise InputError(f"Cannot read the study's copy of {instance!r}: {error}.") from error

    def _runs_on(self, instance: str) -> dict[str, list[Run]]:
        if instance not in self._cells:
            raise InputError(f"The study has no instance {instance!r}, only {list(self._cells)}.")
        return {method: runs for method, runs in self._cells[instance].items() if runs}

    def _standings(self, instance: str) -> pd.DataFrame:
        """Return an instance's part of the summary, best first; of equals, the faster."""
        rows = self._summary[self._summary["instance"] == instance]
        if not self._has_rules(instance):
            return rows.sort_values(["gap", "time_to_target"])
        gaps = dict(zip(rows["method"], rows["gap"], strict=True))
        scores = rows["method"].map(ruled_order.separated(gaps, self._runs_on(instance)))
        return rows.assign(score=scores).sort_values(["score", "time_to_target"])

    def _has_rules(self, instance: str) -> bool:
        return self._settings.instances[instance].objective is not None

    def _gap(self, run: Run) -> float:
        """Return a run's gap; a failed run is worse than any other."""
        gap = self._references[run.key.instance].gap(run.standing)
        return math.inf if gap is None else gap

    def _gap_history(self, run: Run) -> list[Improvement]:
        """Return a run's improvements with gaps in place of lengths."""
        gap = self._references[run.key.instance].gap
        return [
            Improvement._make([*step[:3], gap(Standing(*step[3:])) or 0.0])
            for step in self._journal.record_of(run)["history"]
        ]

    def _seconds_to_target(self, run: Run) -> float:
        if self._gap(run) > self._target_gap:
            return math.inf
        reached = (s.seconds for s in self._gap_history(run) if s.length <= self._target_gap)
        return next(reached, run.seconds or 0.0)

    @functools.cached_property
    def _cells(self) -> dict[str, dict[str, list[Run]]]:
        cells: dict[str, dict[str, list[Run]]] = {
            instance: {method: [] for method in self._settings.methods}
            for instance in self._settings.instances
        }
        for key in sorted(self._journal.runs):
            cells[key.instance][key.method].append(self._journal.runs[key])
        return cells

    @functools.cached_property
    def _summary(self) -> pd.DataFrame:
        rows = [
            (instance, method, *self._describe(runs), *self._references[instance])
            for instance in self._cells
            for method, runs in self._runs_on(instance).items()
        ]
        summary = statistics.frame(rows, _SUMMARY_COLUMNS)
        return summary if self._settings.has_rules else summary.drop(columns="objective")

    def _describe(self, runs: list[Run]) -> tuple[Any, ...]:
        good = [run for run in runs if run.error is None]
        counts = (len(runs), len(runs) - len(good))
        if not good:
            return (*counts, *[math.nan] * 5, 0, 0.0, math.inf, math.nan)
        objective = self._references[good[0].key.instance].objective
        values = np.array([getattr(run, objective) for run in good])
        best, worst = (values.min(), values.max())[:: -1 if objective == "prize" else 1]
        gaps = np.array([self._gap(run) for run in good])
        seconds = np.array([run.seconds for run in good])
        spent = np.minimum(seconds, [self._seconds_to_target(run) for run in good]).sum()
        successes = int((gaps <= self._target_gap).sum())
        deviation = values.std(ddof=1) if len(good) > 1 else math.nan
        if np.ptp(gaps) == 0 and np.allclose(values, best):
            deviation *= 0  # One tour summed in two directions can differ in its last digit.
        return (
            *(*counts, best, values.mean(), worst, deviation),
            *(round(gaps.mean(), 9), int((gaps <= 0).sum()), successes / len(runs)),
            *(spent / successes if successes else math.inf, seconds.mean()),
        )

    @functools.cached_property
    def _mean_gaps(self) -> pd.DataFrame:
        """Instances by methods, where every method has run; infinite where one gave no tour."""
        gaps = self._summary.fillna({"gap": math.inf})
        return gaps.pivot(index="instance", columns="method", values="gap").dropna().astype(float)

    @functools.cached_property
    def _scores(self) -> pd.DataFrame:
        """The mean gaps, in which a run without a tour in its budget is worse than any with one."""
        scores = self._mean_gaps.copy()
        for instance, method in {key[:2] for key in self._journal.forfeited()}:
            if instance in scores.index:
                cells = self._runs_on(instance)
                gaps = [self._gap(run) for own in cells.values() for run in own if not run.error]
                penalty = 3 * max(map(abs, gaps), default=0) + 1
                own = [penalty if run.error else self._gap(run) for run in cells[method]]
                if math.isfinite(self._mean_gaps[method][instance]):
                    scores.loc[instance, method] = float(np.mean(own))
        for instance in filter(self._has_rules, scores.index):
            means = {str(method): scores[method][instance] for method in scores}
            for method, score in ruled_order.separated(means, self._runs_on(instance)).items():
                scores.loc[instance, method] = score
        return scores


def _improvement(step: list[Any]) -> Improvement:
    plain = Improvement(*step[:4])
    return ranked(plain, *step[4:]) if step[4:] else plain
