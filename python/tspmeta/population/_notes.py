"""The notes that every population method gives to `tspmeta.steps`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._driver.search import Search
from tspmeta.operators._costs import Lengths, Tours


def show(
    search: Search,
    tours: Tours,
    lengths: Lengths,
    accepted: Mapping[str, NDArray[np.bool_]] | None = None,
    **notes: Any,
) -> None:
    """Call `search.show`, with two more notes.

    `diversity` is the mean share of a tour's edges that another lacks. `accepted` says for each
    step of the iteration which of its offers were taken; the note has their share, or NaN.
    """
    if accepted is not None:
        notes["accepted"] = lambda: {
            step: float(taken.mean()) if len(taken) else np.nan for step, taken in accepted.items()
        }
    search.show(tours, lengths, diversity=lambda: _diversity(search, tours), **notes)


def _diversity(search: Search, tours: Tours) -> float:
    """Count the tours that hold each edge, which is quicker than comparing every two."""
    (count, cities), ends = tours.shape, np.array([tours, np.roll(tours, -1, axis=1)], np.int64)
    tails, heads = np.sort(ends, axis=0) if search.costs.symmetric else ends
    holders = np.unique(tails * cities + heads, return_counts=True)[1]
    return float(holders @ (count - holders) / (max(count * (count - 1), 1) * cities))
