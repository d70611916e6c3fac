"""Twins of the mutations."""

from numpy.typing import ArrayLike

from tspmeta.reference._random import Random
from tspmeta.reference._types import Indices, lists, tours_like


def exchange_mutation(tours: ArrayLike, positions: ArrayLike) -> Indices:
    """Exchange the cities at two positions."""
    mutants = lists(tours)
    for tour, (i, j) in zip(mutants, lists(positions), strict=True):
        tour[i], tour[j] = tour[j], tour[i]
    return tours_like(tours, mutants)


def insert_mutation(tours: ArrayLike, positions: ArrayLike) -> Indices:
    """Move the city at the first position to the second."""
    mutants = lists(tours)
    for tour, (i, j) in zip(mutants, lists(positions), strict=True):
        tour.insert(j, tour.pop(i))
    return tours_like(tours, mutants)


def reverse_mutation(tours: ArrayLike, positions: ArrayLike) -> Indices:
    """Reverse the stretch between two positions."""
    mutants = lists(tours)
    for tour, ends in zip(mutants, lists(positions), strict=True):
        low, high = sorted(ends)
        tour[low : high + 1] = reversed(tour[low : high + 1])
    return tours_like(tours, mutants)


def double_bridge_mutation(tours: ArrayLike, seed: int) -> Indices:
    """Cut before four different positions, and turn A B C D into A D C B."""
    mutants = lists(tours)
    for row, tour in enumerate(mutants):
        random, cuts = Random.stream(seed, row), set[int]()
        if len(tour) >= 4:
            while len(cuts) < 4:
                cuts.add(random.below(len(tour)))
            b, c, d, end = sorted(cuts)
            tour[b:end] = tour[d:end] + tour[c:d] + tour[b:c]
    return tours_like(tours, mutants)
