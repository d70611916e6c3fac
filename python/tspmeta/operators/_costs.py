"""The closed, integer form of a problem, which every method and kernel searches."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from tspmeta import _native
from tspmeta._model.errors import InputError
from tspmeta._model.memory import require_memory
from tspmeta._model.numbers import thread_count
from tspmeta._model.problem import Problem
from tspmeta._native import construct
from tspmeta._native import search as native

Tours = NDArray[np.int32]
"""One tour, or a population with a tour in each row."""

Lengths = NDArray[np.int64]
"""The lengths of a population, in integer costs."""


# Typical differences between costs should span at least this many integer steps.
_FINE_STEPS = 2**12


class Costs:
    """A problem as a closed tour over integer costs.

    Float costs are scaled to 64-bit fixed point. An open route gains a helper city, numbered
    last; a required edge earns a large bonus and a missing edge costs a large penalty. So costs
    may be negative, and they may be asymmetric. For an ordinary closed problem with integer costs
    they are the problem's own.

    Args:
        problem: The problem to convert.
        threads: How many threads kernels may use on these costs; all cores by default.
    """

    def __init__(self, problem: Problem, threads: int | None = None) -> None:
        if not isinstance(problem, Problem):
            raise InputError(f"Expected a Problem or Costs, not {type(problem).__name__}.")
        self._threads = thread_count(threads)
        self._geometric = problem.points is not None
        self._symmetric = problem.symmetric
        self._handle = _convert(problem, self._threads, cap=None)

    def __len__(self) -> int:
        """Return the number of cities in a tour, the helper city included."""
        return len(self._handle)

    @property
    def symmetric(self) -> bool:
        """Whether every edge costs the same both ways."""
        return self._symmetric

    @property
    def floor(self) -> int:
        """A value that no cost is below; 0 without negative costs or required edges."""
        return self._handle.floor

    @property
    def unit(self) -> float:
        """The number of integer steps in one unit of the problem's own costs."""
        return self._handle.unit

    def matrix(self) -> NDArray[np.int64]:
        """Return every cost, from row to column."""
        require_memory(8 * len(self) ** 2, f"A matrix of {len(self):,} cities")
        return self._handle.matrix()


def as_costs(source: Problem | Costs) -> Costs:
    """Return `source` as costs."""
    return source if isinstance(source, Costs) else Costs(source)


def sharp_costs(problem: Problem, threads: int | None) -> Costs:
    """Return costs in which huge entries do not round the small ones away.

    No edge of a short tour costs more than a whole known tour does, so dearer ones can be capped.
    """
    costs = Costs(problem, threads)
    matrix = problem.matrix
    if matrix is None or costs._handle.exact or len(matrix) < 3:
        return costs
    sample = matrix[:: len(matrix) // 50 + 1]
    steps = np.diff(np.unique(sample[np.isfinite(sample)]).astype(np.float64))
    if not len(steps) or np.quantile(steps, 0.1) * costs.unit >= _FINE_STEPS:
        return costs
    lowest, cap = float(matrix.min()), np.inf
    while True:
        start = construct.greedy_edge_tour(costs._handle)
        tour = native.lin_kernighan(costs._handle, start[None])[0][0]
        tails, heads = tour, np.roll(tour, -1)
        real = np.maximum(tails, heads) < len(matrix)
        excess = float((matrix[tails[real], heads[real]].astype(np.float64) - lowest).sum())
        if not 0 < 4 * excess < min(cap - lowest, steps.sum()):
            return costs
        cap = lowest + 2 * excess
        costs._handle = _convert(problem, costs._threads, cap)


def required_edges(problem: Problem) -> list[tuple[int, int]]:
    """Return the edges that a closed tour must hold; a fixed end is one at the helper city."""
    edges, helper = list(problem.required), len(problem)
    if not problem.closed and problem.start is not None:
        edges.append((helper, problem.start))
    if not problem.closed and problem.end is not None:
        edges.append((problem.end, helper))
    return edges


def _convert(problem: Problem, threads: int, cap: float | None) -> _native.costs.Costs:
    shape = (not problem.closed, required_edges(problem), threads)
    if problem.points is not None:
        return _native.costs.Costs.from_points(problem.points, problem.metric, *shape)
    assert problem.matrix is not None
    require_memory(problem.matrix.nbytes, f"Searching a matrix of {len(problem):,} cities")
    return _native.costs.Costs.from_matrix(problem.matrix, problem.symmetric, cap, *shape)
