"""The closed, integer form of a problem, which every method and kernel searches."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta._model.problem import Problem, is_exactly_symmetric, searched_data
from tspmeta._native import Context
from tspmeta._native import costs as native
from tspmeta._system.errors import InputError
from tspmeta._system.machine import require_memory, thread_count
from tspmeta.operators._arguments import indices

Tours = NDArray[np.int32]
"""One tour, or a population with a tour in each row."""

Lengths = NDArray[np.int64]
"""The lengths of a population, in integer costs."""

_Costs = TypeVar("_Costs", bound="Costs")


class Costs(native.IntegerCosts):
    """A problem as a closed tour over integer costs.

    Float costs are scaled to 64-bit fixed point, with room to add 4,096 lengths. An open route
    gains a helper city, numbered last; a required edge earns a large bonus and a missing edge
    costs a large penalty. So costs may be negative, and they may be asymmetric. For an ordinary
    closed problem with integer costs they are the problem's own.

    Args:
        problem: The problem to convert.
        threads: How many threads kernels may use on these costs; all cores by default.
    """

    def __new__(cls, problem: Problem, threads: int | None = None) -> Costs:
        """Convert the problem, however long that takes."""
        if not isinstance(problem, Problem):
            raise InputError(f"Expected a Problem or Costs, not {type(problem).__name__}.")
        return converted(cls, problem, Context(thread_count(threads)), is_summed=True)

    def __len__(self) -> int:
        """Return the number of cities in a tour, the helper city included."""
        return super().__len__()

    @property
    def symmetric(self) -> bool:
        """Whether every edge costs the same both ways."""
        return native.facts(self).symmetric

    @property
    def floor(self) -> int:
        """A value that no cost is below; 0 without negative costs or required edges."""
        return native.facts(self).floor

    @property
    def unit(self) -> float:
        """The number of integer steps in one unit of the problem's own costs."""
        return native.facts(self).unit

    def between(self, tails: ArrayLike, heads: ArrayLike) -> Any:
        """Return the cost from each city of `tails` to its city of `heads`, without a matrix.

        They broadcast as NumPy's arrays do. Two single cities give an int.
        """
        ends = indices(tails, "tails", ndim=None), indices(heads, "heads", ndim=None)
        try:
            first, second = np.broadcast_arrays(*ends)
        except ValueError:
            raise InputError(
                f"tails {ends[0].shape} and heads {ends[1].shape} do not match"
            ) from None
        prices = native.between(self, first.flatten(), second.flatten()).reshape(first.shape)
        return prices if np.ndim(tails) or np.ndim(heads) else prices.item()

    def matrix(self) -> NDArray[np.int64]:
        """Return every cost, from row to column."""
        require_memory(8 * len(self) ** 2, f"A matrix of {len(self):,} cities")
        return native.matrix(self)


def converted(
    kind: type[_Costs], problem: Problem, context: Context, is_summed: bool = False
) -> _Costs:
    """Return costs whose conversion, and whose kernels, run in `context`.

    With `is_summed`, float costs give up seven bits so that 4,096 lengths can be added.
    """
    if problem.matrix is not None:
        copies = 1 if problem.symmetric == is_exactly_symmetric(problem) else 2
        require_memory(
            copies * problem.matrix.nbytes, f"Searching a matrix of {len(problem):,} cities"
        )
    data = (searched_data(problem), problem.metric, problem.symmetric, problem.integral)
    shape = (not problem.closed, required_edges(problem), is_summed)
    return native.IntegerCosts.__new__(kind, *data, *shape, context)


def as_costs(source: Problem | Costs) -> Costs:
    """Return `source` as costs."""
    return source if isinstance(source, Costs) else Costs(source)


def required_edges(problem: Problem) -> list[tuple[int, int]]:
    """Return the edges that a closed tour must hold; a fixed end is one at the helper city."""
    edges, helper = list(problem.required), len(problem)
    if not problem.closed and problem.start is not None:
        edges.append((helper, problem.start))
    if not problem.closed and problem.end is not None:
        edges.append((problem.end, helper))
    return edges
