"""Reasons to doubt that a timed study treated its methods alike."""

from __future__ import annotations

from tspmeta._system.wording import listed
from tspmeta.experiment._analysis.analysis import Analysis

_SHORTEST_JUDGED = 0.05
_LEAST_SHARE_OF_CORE = 0.75


def cautions(study: Analysis) -> list[str]:
    """Return a sentence for each such reason. Other budgets do not depend on the machine."""
    if "time_limit" not in study._settings.budget:
        return []
    runs = list(study._journal.runs.values())
    known = [(run, run.machine) for run in runs if run.machine]
    kinds = {
        "machines": {f"{own['host']}: {own['processor']}" for _, own in known},
        "versions of tspmeta": {run.version for run in runs if run.version},
        "versions of Python and NumPy": {
            f"{own['python']} with {own['numpy']}" for _, own in known
        },
    }
    found = [
        f"These timed runs mix {len(values)} {what}: {listed(sorted(values))}."
        for what, values in kinds.items()
        if len(values) > 1
    ]
    if known and (unknown := sum(run.machine is None and run.error is None for run in runs)):
        found.append(f"{unknown:,} runs do not say which machine made them.")
    if crowded := [
        (run.workers, own["cores"]) for run, own in known if (run.workers or 0) > own["cores"]
    ]:
        workers, cores = max(crowded)
        found.append(
            f"{len(crowded):,} timed runs were oversubscribed: {workers} workers shared {cores} "
            "cores."
        )
    shares = [
        run.processor_seconds / run.seconds
        for run in runs
        if run.processor_seconds is not None and run.seconds and run.seconds >= _SHORTEST_JUDGED
    ]
    if 10 * (starved := sum(share < _LEAST_SHARE_OF_CORE for share in shares)) > len(shares):
        found.append(
            f"{starved:,} of {len(runs):,} runs had a core for less than "
            f"{_LEAST_SHARE_OF_CORE:.0%} of "
            "their time: the machine was busy, or the method waited."
        )
    return found
