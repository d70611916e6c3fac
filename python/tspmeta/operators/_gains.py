"""How much shorter a move would make a tour, on directed costs too.

`positions` holds a pair for each tour, or as a (tours, moves, 2) array many for each. The gains
have its shape without the last axis. Once a tour is read, each takes constant time.
"""

from collections.abc import Callable

from numpy.typing import ArrayLike

from tspmeta._model.problem import Problem
from tspmeta._native import moves
from tspmeta._system.errors import InputError
from tspmeta.operators._arguments import Indices, indices
from tspmeta.operators._backend import twinned
from tspmeta.operators._costs import Costs, Lengths, as_costs


@twinned
def two_opt_gains(costs: Costs | Problem, tours: ArrayLike, positions: ArrayLike) -> Lengths:
    """What `reverse_mutation` would gain, at one pair of positions for each tour or at many."""
    return _gains(moves.two_opt_gains, costs, tours, positions)


@twinned
def insert_gains(costs: Costs | Problem, tours: ArrayLike, positions: ArrayLike) -> Lengths:
    """What `insert_mutation` would gain, at one pair of positions for each tour or at many."""
    return _gains(moves.insert_gains, costs, tours, positions)


@twinned
def swap_gains(costs: Costs | Problem, tours: ArrayLike, positions: ArrayLike) -> Lengths:
    """What `exchange_mutation` would gain, at one pair of positions for each tour or at many."""
    return _gains(moves.swap_gains, costs, tours, positions)


def _gains(
    kernel: Callable[[Costs, Indices, Indices], Lengths],
    costs: Costs | Problem,
    tours: ArrayLike,
    positions: ArrayLike,
) -> Lengths:
    rows, pairs = indices(tours, "tours"), indices(positions, "positions", ndim=None)
    if pairs.ndim not in (2, 3) or (len(pairs), pairs.shape[-1]) != (len(rows), 2):
        raise InputError(
            f"positions must have the shape ({len(rows)}, 2) or ({len(rows)}, moves, 2), "
            f"not {pairs.shape}"
        )
    return kernel(as_costs(costs), rows, pairs.reshape(-1, 2)).reshape(pairs.shape[:-1])
