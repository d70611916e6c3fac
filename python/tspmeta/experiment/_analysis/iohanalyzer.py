"""The runs' histories as one CSV table, in the long form that IOHanalyzer takes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from tspmeta.experiment._analysis.analysis import Analysis
from tspmeta.experiment._store.rows import as_csv

_HEADER = (
    "Evaluation counter",
    "Function values",
    "Function ID",
    "Algorithm ID",
    "Problem dimension",
    "Run ID",
    "Seconds",
)


def iohanalyzer_csv(study: Analysis) -> str:
    """Return a row for each improvement, and one for each run's end."""
    return as_csv([_HEADER, *_rows(study)]).decode()


def _rows(study: Analysis) -> Iterator[tuple[Any, ...]]:
    for instance, cells in study._cells.items():
        cities = study._settings.instances[instance].cities
        for method, runs in cells.items():
            for number, run in enumerate((run for run in runs if run.error is None), 1):
                history = study._journal.record_of(run)["history"]
                steps: list[Any] = [
                    *history,
                    (run.seconds, run.iterations, run.evaluations, run.length),
                ]
                # The counter must rise from 1, so of several steps at one count the last stays.
                by_count = {max(1, count): (length, seconds) for seconds, _, count, length in steps}
                for count, (length, seconds) in by_count.items():
                    yield count, length, instance, method, cities, number, round(seconds, 6)
