"""Order the runs on an instance with rules, where one gap cannot tell all that ranks a route."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from tspmeta.experiment._store.journal import Run
from tspmeta.experiment._store.standing import rounded

Cells = Mapping[str, Sequence[Run]]

_LEAST_LEAD = 1e-6  # In percent. The tests take less than 1e-9 for a tie.


def rank_of(run: Run) -> tuple[float, ...]:
    """Return a key that sorts the best run first, and failed ones last."""
    return run.standing.rank if run.standing else (math.inf,)


def places(cells: Cells) -> dict[str, NDArray[np.float64]]:
    """Return each run's place among all on the instance. Equal runs share one."""
    ranks = sorted({rank_of(run) for runs in cells.values() for run in runs})
    place = {rank: float(number) for number, rank in enumerate(ranks)}
    return {
        method: np.array([place[rank_of(run)] for run in runs]) for method, runs in cells.items()
    }


def separated(gaps: Mapping[str, float], cells: Cells) -> dict[str, float]:
    """Raise mean gaps just enough that they order the methods as routes are ranked.

    That is by mean lateness, then by gap, and then by mean prize and length. A run with no route
    counts as later than any.
    """
    ranks = {
        method: np.array([run.standing.rank for run in cells[method] if run.standing], float)
        for method, gap in gaps.items()
        if math.isfinite(gap)
    }
    penalty = 3 * max((own[:, 0].max() for own in ranks.values()), default=0)

    def key(method: str) -> tuple[float, ...]:
        own, runs = ranks[method], cells[method]
        lateness = own[:, 0].sum() + penalty * sum(run.is_forfeit for run in runs)
        counted = len(own) + sum(run.is_forfeit for run in runs)
        means = own[:, 1:].mean(axis=0).tolist()
        return tuple(map(rounded, (lateness / counted, gaps[method], *means)))

    scores, score, ahead = dict(gaps), -math.inf, None
    for own, method in sorted((key(method), method) for method in ranks):
        if own != ahead:
            score = max(gaps[method], score + _LEAST_LEAD)
        scores[method], ahead = score, own
    return scores
