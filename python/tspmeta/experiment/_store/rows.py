"""runs.csv: a row for each run, with its gap to the instance's reference."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

from tspmeta._io.writers.itinerary import as_text
from tspmeta.experiment._store.journal import Run
from tspmeta.experiment._store.settings import Instance, Settings
from tspmeta.experiment._store.standing import Reference, Standing

RUNS_FILE = "runs.csv"
_COLUMNS = (
    *("instance", "method", "seed", "length", "gap", "seconds", "iterations", "evaluations"),
    *("stop_reason", "cities", "reference", "reference_kind", "error", "version", "machine"),
)
_RULED_COLUMNS = ("prize", "lateness", "objective")


def columns(settings: Settings) -> tuple[str, ...]:
    """Return the header, which is longer if any instance has rules."""
    return _COLUMNS + _RULED_COLUMNS * settings.has_rules


def references(settings: Settings, runs: Iterable[Run]) -> dict[str, Reference]:
    """Return each instance's published value, or else that of the best among the runs."""
    found: dict[str, list[Standing]] = {label: [] for label in settings.instances}
    for run in runs:
        if run.standing:
            found[run.key.instance].append(run.standing)
    return {label: _reference(own, found[label]) for label, own in settings.instances.items()}


def _reference(instance: Instance, found: list[Standing]) -> Reference:
    objective = instance.objective or "length"
    if instance.best_known is not None:
        kind = "optimum" if instance.proven else "best known"
        return Reference(instance.best_known, kind, objective)
    if not found:
        return Reference(None, "best found", objective)
    return Reference.of(min(found, key=lambda own: (own.rank, own)), "best found", objective)


def row(run: Run, settings: Settings, measured_from: Mapping[str, Reference]) -> tuple[Any, ...]:
    """Return a run's values for the columns."""
    reference = measured_from[run.key.instance]
    return (
        *run.key,
        *(run.length, reference.gap(run.standing), run.seconds, run.iterations, run.evaluations),
        *(run.stop_reason, settings.instances[run.key.instance].cities, *reference[:2]),
        *(run.error, run.version, run.machine and run.machine["host"]),
        *(run.prize, run.lateness, reference.objective) * settings.has_rules,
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
