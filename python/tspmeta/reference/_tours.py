"""Twins of the operators that measure and construct."""

from collections.abc import Callable
from itertools import permutations

from numpy.typing import ArrayLike

from tspmeta.reference._table import Matrix, Table, as_table, edges
from tspmeta.reference._types import Indices, Lengths, Tour, indices, lists


def tour_lengths(matrix: Matrix, tours: ArrayLike) -> Lengths:
    """The length of each tour."""
    return as_table(matrix).measured(lists(tours))[1]


def edge_distances(
    tours: ArrayLike, *, directed: bool = False, threads: int | None = None
) -> Indices:
    """For every two tours, how many edges of one the other lacks."""
    sets = [
        {(a, b) if directed or a < b else (b, a) for a, b in edges(tour)} for tour in lists(tours)
    ]
    distances = [[len(one - other) for other in sets] for one in sets]
    return indices(distances).reshape(len(sets), len(sets))


def nearest_neighbour_tours(matrix: Matrix, starts: ArrayLike) -> Indices:
    """Go to the nearest unvisited city until none is left."""

    def extend(table: Table, tour: Tour, outside: list[int]) -> tuple[int, int]:
        return min(outside, key=table.rows[tour[-1]].__getitem__), tour[-1]

    return _grown(matrix, starts, extend)


def cheapest_insertion_tours(matrix: Matrix, starts: ArrayLike) -> Indices:
    """Insert the city that adds least, where it does."""

    def cheapest(table: Table, tour: Tour, outside: list[int]) -> tuple[int, int]:
        return min(_best_place(table, tour, city) for city in outside)[1:]

    return _grown(matrix, starts, cheapest)


def farthest_insertion_tours(matrix: Matrix, starts: ArrayLike) -> Indices:
    """Insert the city that is farthest from the tour, where it adds least."""

    def farthest(table: Table, tour: Tour, outside: list[int]) -> tuple[int, int]:
        city = max(outside, key=lambda city: min(table.rows[member][city] for member in tour))
        return _best_place(table, tour, city)[1:]

    return _grown(matrix, starts, farthest)


def _best_place(table: Table, tour: Tour, city: int) -> tuple[int, int, int]:
    """The least that a city adds to the tour, the city, and the one that it then follows."""
    cost = table.rows
    return min((cost[a][city] + cost[city][b] - cost[a][b], city, a) for a, b in edges(tour))


def _grown(
    matrix: Matrix, starts: ArrayLike, choose: Callable[[Table, Tour, list[int]], tuple[int, int]]
) -> Indices:
    """Tours that grow by the city that `choose` gives, behind the other that it gives."""
    table = as_table(matrix)

    def grow(start: int) -> Tour:
        tour, outside = [start], [city for city in range(len(table)) if city != start]
        while outside:
            city, behind = choose(table, tour, outside)
            tour.insert(tour.index(behind) + 1, city)
            outside.remove(city)
        return tour

    return table.measured(map(grow, lists(starts)))[0]


def greedy_edge_tour(matrix: Matrix) -> Indices:
    """Take the edges from the cheapest up, keeping each that joins the ends of two paths."""
    table = as_table(matrix)
    path_of = [[city] for city in range(len(table))]
    for _, a, b in sorted((table.rows[a][b], a, b) for a, b in permutations(range(len(table)), 2)):
        left, right = path_of[a], path_of[b]
        if left is right:
            continue
        if table.symmetric:
            left = left[::-1] if left[0] == a else left
            right = right[::-1] if right[-1] == b else right
        if left[-1] == a and right[0] == b:
            joined = left + right
            for city in joined:
                path_of[city] = joined
    return indices(path_of[0])
