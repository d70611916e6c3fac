"""Measure routes on the user's own costs."""

import math
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from tspmeta._native import measure


class Measurable(Protocol):
    """What measuring reads of a problem."""

    @property
    def points(self) -> NDArray[np.float64] | None: ...
    @property
    def matrix(self) -> NDArray[Any] | None: ...
    @property
    def metric(self) -> str: ...
    @property
    def integral(self) -> bool: ...
    @property
    def closed(self) -> bool: ...


def data_of(problem: Measurable) -> NDArray[Any]:
    """Return the points, or else the matrix."""
    data = problem.matrix if problem.points is None else problem.points
    assert data is not None
    return data


def legs_of(problem: Measurable, route: NDArray[Any]) -> NDArray[Any]:
    """Return the cost of each step, ending with the way back if there is one."""
    tails = np.ascontiguousarray(route, dtype=np.int32)
    heads = np.concatenate((tails[1:], tails[:1]))
    if not problem.closed or len(tails) == 1:
        tails, heads = tails[:-1], heads[:-1]
    if problem.points is None:
        return data_of(problem)[tails, heads]
    return measure.edge_costs(problem.points, problem.metric, tails, heads)


def length_of(problem: Measurable, route: NDArray[Any]) -> int | float:
    """Measure a route whose cities are known to be valid."""
    legs = legs_of(problem, route)
    if not problem.integral:
        # Only negative costs can cancel; without them a pairwise sum is accurate.
        cancels = problem.matrix is not None and legs.min(initial=0) < 0
        return math.fsum(legs.tolist()) if cancels else float(legs.sum())
    largest = float(np.abs(legs).max(initial=0))
    if largest == math.inf:
        return math.inf
    whole = legs.astype(np.int64, copy=False)
    return int(whole.sum() if largest * len(legs) < 2**62 else sum(whole.tolist()))
