"""Twins of the operators that measure and construct."""

from itertools import combinations, permutations

import numpy as np
from numpy.typing import ArrayLike

from tspmeta.reference._types import Indices, Lengths, Matrix, Tour, indices, lists


def edges(tour: Tour) -> list[tuple[int, int]]:
    """The edges of a closed tour."""
    return list(zip(tour, tour[1:] + tour[:1], strict=True))


def length(cost: Matrix, tour: Tour) -> int:
    """The length of one closed tour."""
    return sum(cost[a][b] for a, b in edges(tour))


def is_symmetric(cost: Matrix) -> bool:
    """Whether every edge costs the same both ways."""
    return all(cost[a][b] == cost[b][a] for a, b in combinations(range(len(cost)), 2))


def tour_lengths(matrix: ArrayLike, tours: ArrayLike) -> Lengths:
    """The length of each tour."""
    cost = lists(matrix)
    return np.array([length(cost, tour) for tour in lists(tours)], dtype=np.int64)


def edge_distances(tours: ArrayLike, *, directed: bool = False) -> Indices:
    """For every two tours, how many edges of one the other lacks."""
    sets = [
        {(a, b) if directed or a < b else (b, a) for a, b in edges(tour)} for tour in lists(tours)
    ]
    return indices([[len(one - other) for other in sets] for one in sets])


def neighbour_lists(matrix: ArrayLike, count: int) -> Indices:
    """Each city's cheapest edges out, by cost and then by index."""
    nearest = []
    for city, row in enumerate(lists(matrix)):
        others = (other for other in range(len(row)) if other != city)
        nearest.append(sorted(others, key=row.__getitem__)[:count])
    return indices(nearest)


def nearest_neighbour_tours(matrix: ArrayLike, starts: ArrayLike) -> Indices:
    """Go to the nearest unvisited city until none is left."""
    cost, tours = lists(matrix), []
    for start in lists(starts):
        tour, unvisited = [start], [city for city in range(len(cost)) if city != start]
        while unvisited:
            tour.append(min(unvisited, key=cost[tour[-1]].__getitem__))
            unvisited.remove(tour[-1])
        tours.append(tour)
    return indices(tours)


def greedy_edge_tour(matrix: ArrayLike) -> Indices:
    """Take the edges from the cheapest up, keeping each that joins the ends of two paths."""
    cost = lists(matrix)
    symmetric = is_symmetric(cost)
    path_of = [[city] for city in range(len(cost))]
    for _, a, b in sorted((cost[a][b], a, b) for a, b in permutations(range(len(cost)), 2)):
        left, right = path_of[a], path_of[b]
        if left is right:
            continue
        if symmetric:
            left = left[::-1] if left[0] == a else left
            right = right[::-1] if right[-1] == b else right
        if left[-1] == a and right[0] == b:
            joined = left + right
            for city in joined:
                path_of[city] = joined
    return indices(path_of[0])
