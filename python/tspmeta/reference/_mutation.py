"""Twins of the mutations."""

from numpy.typing import ArrayLike

from tspmeta.reference._types import Indices, indices, lists


def exchange_mutation(tours: ArrayLike, positions: ArrayLike) -> Indices:
    """Exchange the cities at two positions."""
    mutants = lists(tours)
    for tour, (i, j) in zip(mutants, lists(positions), strict=True):
        tour[i], tour[j] = tour[j], tour[i]
    return indices(mutants)


def insert_mutation(tours: ArrayLike, positions: ArrayLike) -> Indices:
    """Move the city at the first position to the second."""
    mutants = lists(tours)
    for tour, (i, j) in zip(mutants, lists(positions), strict=True):
        tour.insert(j, tour.pop(i))
    return indices(mutants)


def reverse_mutation(tours: ArrayLike, positions: ArrayLike) -> Indices:
    """Reverse the stretch between two positions."""
    mutants = lists(tours)
    for tour, ends in zip(mutants, lists(positions), strict=True):
        low, high = sorted(ends)
        tour[low : high + 1] = reversed(tour[low : high + 1])
    return indices(mutants)
