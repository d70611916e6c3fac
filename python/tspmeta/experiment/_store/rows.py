"""runs.csv: a row for each run, with its gap to the instance's reference length."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from tspmeta._io.writers.itinerary import as_text
from tspmeta.experiment._store.journal import Run
from tspmeta.experiment._store.settings import Settings

RUNS_FILE = "runs.csv"
COLUMNS = (
    *("instance", "method", "seed", "length", "gap", "seconds", "iterations", "evaluations"),
    *("stop_reason", "cities", "reference", "reference_kind", "error", "version", "machine"),
)


class Reference(NamedTuple):
    """The length that gaps are measured from: "optimum", "best known" or "best found"."""

    length: int | float | None
    kind: str

    def gap(self, length: float | None) -> float | None:
        """Return the excess in percent, rounded so that a float sum's order breaks no tie."""
        if length is None or self.length is None:
            return None
        return round(100 * (length - self.length) / (abs(self.length) or 1), 9)


def references(settings: Settings, runs: Iterable[Run]) -> dict[str, Reference]:
    """Return each instance's published length, or else the shortest among the runs."""
    shortest: dict[str, int | float] = {}
    for run in runs:
        if run.length is not None:
            shortest[run.key.instance] = min(run.length, shortest.get(run.key.instance, run.length))
    return {
        label: Reference(shortest.get(label), "best found")
        if instance.best_known is None
        else Reference(instance.best_known, "optimum" if instance.proven else "best known")
        for label, instance in settings.instances.items()
    }


def row(run: Run, settings: Settings, measured_from: Mapping[str, Reference]) -> tuple[Any, ...]:
    """Return a run's values for COLUMNS."""
    reference = measured_from[run.key.instance]
    return (
        *run.key,
        *(run.length, reference.gap(run.length), run.seconds, run.iterations, run.evaluations),
        *(run.stop_reason, settings.instances[run.key.instance].cities, *reference),
        *(run.error, run.version, run.machine and run.machine["host"]),
    )


def sorted_rows(settings: Settings, runs: Iterable[Run]) -> list[tuple[Any, ...]]:
    """Return all rows in the order of the settings, whichever order the runs finished in."""
    instance_place = {label: place for place, label in enumerate(settings.instances)}
    method_place = {label: place for place, label in enumerate(settings.methods)}
    ordered = sorted(
        runs, key=lambda r: (instance_place[r.key.instance], method_place[r.key.method], r.key.seed)
    )
    measured_from = references(settings, ordered)
    return [row(run, settings, measured_from) for run in ordered]


def as_csv(rows: Iterable[tuple[Any, ...]]) -> bytes:
    """Return rows as CSV in which no label can act as a spreadsheet formula."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [as_text(cell) if isinstance(cell, str) else cell for cell in cells] for cells in rows
    )
    return text.getvalue().encode(errors="replace")
