"""Twins of the local searches. They price a move by measuring the whole new tour."""

from collections.abc import Callable, Iterator
from functools import partial

from numpy.typing import ArrayLike

from tspmeta.reference._tours import is_symmetric, length, neighbour_lists, tour_lengths
from tspmeta.reference._types import Indices, Lengths, Matrix, Tour, indices, lists

Moves = Callable[[Matrix, Tour, list[int], bool], Iterator[Tour]]


def best_two_opt_move(matrix: ArrayLike, tours: ArrayLike) -> tuple[Indices, Lengths]:
    """The shortest of a tour and all its reversals of a stretch that leaves the last city out."""
    cost, improved = lists(matrix), []
    for tour in lists(tours):
        reversals = (
            tour[:low] + tour[low:end][::-1] + tour[end:]
            for low in range(len(tour))
            for end in range(low + 2, len(tour))
        )
        improved.append(min([tour, *reversals], key=partial(length, cost)))
    return indices(improved), tour_lengths(matrix, improved)


def _two_opt_moves(cost: Matrix, tour: Tour, near: list[int], symmetric: bool) -> Iterator[Tour]:
    """Reversals that trade an edge of the tour's first city for a cheaper one to a neighbour."""
    city = tour[0]
    for neighbour in near:
        at = tour.index(neighbour)
        if cost[city][neighbour] < cost[city][tour[1]]:
            yield [city, *tour[at:0:-1], *tour[at + 1 :]]
        if cost[city][neighbour] < cost[tour[-1]][city]:
            yield tour[:at][::-1] + tour[at:]


def _or_opt_moves(cost: Matrix, tour: Tour, near: list[int], symmetric: bool) -> Iterator[Tour]:
    """Moves of a short path that ends in the tour's first city, to beside a neighbour."""
    for ring in (tour[1:] + tour[:1], tour[::-1]) if symmetric else (tour[1:] + tour[:1],):
        for size in range(1, min(3, len(tour) - 2) + 1):
            rest, path = ring[:-size], ring[-size:]
            for at in (rest.index(neighbour) for neighbour in near if neighbour in rest):
                if at > 0:
                    yield rest[:at] + path + rest[at:]
                if symmetric and at < len(rest) - 1:
                    yield rest[: at + 1] + path[::-1] + rest[at + 1 :]


def _descend(
    moves: Moves, matrix: ArrayLike, tours: ArrayLike, neighbours: int
) -> tuple[Indices, Lengths]:
    cost, near = lists(matrix), lists(neighbour_lists(matrix, neighbours))
    symmetric = is_symmetric(cost)

    def shorter(tour: Tour) -> Tour | None:
        current = length(cost, tour)
        for at, city in enumerate(tour):
            for moved in moves(cost, tour[at:] + tour[:at], near[city], symmetric):
                if length(cost, moved) < current:
                    return moved
        return None

    improved = lists(tours)
    for tour in improved:
        while better := shorter(tour):
            tour[:] = better
    return indices(improved), tour_lengths(matrix, improved)


def two_opt(
    matrix: ArrayLike, tours: ArrayLike, *, neighbours: int = 10
) -> tuple[Indices, Lengths]:
    """Make improving 2-opt moves until there are none.

    The kernel takes its moves in another order, so the two may end in different tours. Each
    leaves the other's result as it is.
    """
    return _descend(_two_opt_moves, matrix, tours, neighbours)


def or_opt(matrix: ArrayLike, tours: ArrayLike, *, neighbours: int = 10) -> tuple[Indices, Lengths]:
    """Make improving Or-opt moves until there are none; see `two_opt` on the order."""
    return _descend(_or_opt_moves, matrix, tours, neighbours)
