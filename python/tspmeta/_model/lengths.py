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


def steps_of(route: NDArray[Any], closed: bool) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return where each step begins and ends, ending with the way back if there is one."""
    if closed and len(route) > 1:
        return route, np.concatenate((route[1:], route[:1]))
    return route[:-1], route[1:]


def costs_between(problem: Measurable, tails: NDArray[Any], heads: NDArray[Any]) -> NDArray[Any]:
    """Return the cost from each tail to its head."""
    if problem.points is None:
        return np.asarray(data_of(problem)[tails, heads])
    ends = (np.ascontiguousarray(cities, dtype=np.int32) for cities in (tails, heads))
    return measure.edge_costs(problem.points, problem.metric, *ends)


def legs_of(problem: Measurable, route: NDArray[Any]) -> NDArray[Any]:
    """Return the cost of each step."""
    return costs_between(problem, *steps_of(route, problem.closed))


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
