"""Local searches. Each returns the improved tours and their lengths.

`parents` are locally optimal tours that `tours` were made from, row by row. Given them, a
descent starts only where a tour differs from its parent, which is far quicker after a small
change but no longer guarantees a local optimum.
"""

from numpy.typing import ArrayLike

from tspmeta._model.problem import Problem
from tspmeta._native import moves
from tspmeta._native import search as native
from tspmeta.operators._arguments import Indices, indices, whole
from tspmeta.operators._backend import twinned
from tspmeta.operators._costs import Costs, Lengths, as_costs

NEIGHBOURS = 10


def _batch(tours: ArrayLike, parents: ArrayLike | None) -> tuple[Indices, Indices | None]:
    return indices(tours, "tours"), None if parents is None else indices(parents, "parents")


@twinned
def best_two_opt_move(costs: Costs | Problem, tours: ArrayLike) -> tuple[Indices, Lengths]:
    """Make in each tour the one reversal that shortens it most, if any does. Takes O(n²)."""
    return moves.best_two_opt_move(as_costs(costs), indices(tours, "tours"))


@twinned
def two_opt(
    costs: Costs | Problem,
    tours: ArrayLike,
    parents: ArrayLike | None = None,
    *,
    neighbours: int = NEIGHBOURS,
) -> tuple[Indices, Lengths]:
    """Reverse stretches while that shortens the tour; return the tours and their lengths.

    The result is a 2-opt optimum: each city's `neighbours` nearest are only tried first. With
    `parents`, the search starts only where each tour differs from its parent.
    """
    width = whole(neighbours, "neighbours")
    return moves.two_opt(as_costs(costs), *_batch(tours, parents), width)


@twinned
def or_opt(
    costs: Costs | Problem,
    tours: ArrayLike,
    parents: ArrayLike | None = None,
    *,
    neighbours: int = NEIGHBOURS,
) -> tuple[Indices, Lengths]:
    """Move paths of up to three cities while that shortens the tour; return tours and lengths.

    The result is an Or-opt optimum: each city's `neighbours` nearest are only tried first. With
    directed costs a path keeps its direction. With `parents`, the search starts only where each
    tour differs from its parent.
    """
    width = whole(neighbours, "neighbours")
    return moves.or_opt(as_costs(costs), *_batch(tours, parents), width)


@twinned
def lin_kernighan(
    costs: Costs | Problem, tours: ArrayLike, parents: ArrayLike | None = None
) -> tuple[Indices, Lengths]:
    """Descend by chains of moves, as `ils` does between kicks; return tours and lengths.

    With `parents`, the search starts only where each tour differs from its parent.
    """
    return native.lin_kernighan(as_costs(costs), *_batch(tours, parents))
