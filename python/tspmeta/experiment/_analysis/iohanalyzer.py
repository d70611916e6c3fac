"""The runs' histories as one CSV table, in the long form that IOHanalyzer takes."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

from tspmeta.experiment._analysis.analysis import Analysis
from tspmeta.experiment._store.journal import Run
from tspmeta.experiment._store.rows import as_csv
from tspmeta.experiment._store.standing import Standing

_HEADER = (
    "Evaluation counter",
    "Function values",
    "Function ID",
    "Algorithm ID",
    "Problem dimension",
    "Run ID",
    "Seconds",
)
# A group's rows grow with the square of its runs.
_ROWS_IN_GROUP = 20_000

_History = dict[int, tuple[float, float]]


def iohanalyzer_csv(study: Analysis) -> str:
    """Return the runs of each method on each instance, all at the same counts of evaluations.

    IOHanalyzer joins such a group's runs in one table and takes running minima, so a run that
    lacks a row would keep its value from there on.
    """
    return as_csv([_HEADER, *_rows(study)]).decode()


def _rows(study: Analysis) -> Iterator[tuple[Any, ...]]:
    for instance, cells in study._cells.items():
        cities = study._settings.instances[instance].cities
        for method, runs in cells.items():
            histories = [_by_count(study, run) for run in runs if run.error is None]
            counts = _counts(histories)
            for number, history in enumerate(histories, 1):
                # No first row may be missing either, so earlier counts get the first tour.
                own = sorted(history)
                for count in counts:
                    length, seconds = history[own[max(bisect_right(own, count) - 1, 0)]]
                    yield count, length, instance, method, cities, number, round(seconds, 6)


def _counts(histories: list[_History]) -> list[int]:
    """Return the counts at which any run improved, thinned evenly if need be, and all ends."""
    counts = sorted({count for history in histories for count in history})
    stride = math.ceil(len(counts) * len(histories) / _ROWS_IN_GROUP) or 1
    return sorted({*counts[::stride], *map(max, histories)})


def _by_count(study: Analysis, run: Run) -> _History:
    """Return the length, or the gap under rules, and the seconds at each gain and at the end."""
    steps: list[Any] = [
        *study._journal.record_of(run)["history"],
        (run.seconds, run.iterations, run.evaluations, *(run.standing or ())),
    ]
    # Values must fall, which lengths under rules need not.
    gap = study._references[run.key.instance].gap
    is_ruled = study._has_rules(run.key.instance)
    # The counter must rise from 1, so of several steps at one count the last stays.
    return {
        max(1, count): (gap(Standing(*own)) or 0.0 if is_ruled else own[0], seconds)
        for seconds, _, count, *own in steps
    }
