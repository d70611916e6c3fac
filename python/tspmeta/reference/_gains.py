"""Twins of the gains of moves. They make the move, and measure the whole tour."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from tspmeta.reference._mutation import exchange_mutation, insert_mutation, reverse_mutation
from tspmeta.reference._table import Matrix, as_table
from tspmeta.reference._types import Indices, Lengths, lists


def two_opt_gains(matrix: Matrix, tours: ArrayLike, positions: ArrayLike) -> Lengths:
    """What `reverse_mutation` would gain."""
    return _gains(reverse_mutation, matrix, tours, positions)


def insert_gains(matrix: Matrix, tours: ArrayLike, positions: ArrayLike) -> Lengths:
    """What `insert_mutation` would gain."""
    return _gains(insert_mutation, matrix, tours, positions)


def swap_gains(matrix: Matrix, tours: ArrayLike, positions: ArrayLike) -> Lengths:
    """What `exchange_mutation` would gain."""
    return _gains(exchange_mutation, matrix, tours, positions)


def _gains(
    mutate: Callable[[ArrayLike, ArrayLike], Indices],
    matrix: Matrix,
    tours: ArrayLike,
    positions: ArrayLike,
) -> Lengths:
    table = as_table(matrix)
    gains = [
        table.length(tour) - table.length(mutate([tour], [pair])[0].tolist())
        for tour, moves in zip(lists(tours), np.asarray(positions), strict=True)
        for pair in lists(moves.reshape(-1, 2))
    ]
    return np.array(gains, dtype=np.int64).reshape(np.shape(positions)[:-1])
