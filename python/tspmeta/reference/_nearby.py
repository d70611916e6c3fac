"""Twins of the neighbour lists, and of the scale of short edges."""

from collections.abc import Callable

import numpy as np

from tspmeta.reference._table import Matrix, Table, as_table
from tspmeta.reference._types import Indices, Reals, indices

_DETOUR_NEIGHBOURS = 4


def neighbour_lists(matrix: Matrix, count: int) -> Indices:
    """Each city's cheapest edges out, by cost and then by index."""
    table = as_table(matrix)
    return indices([table.nearest(city)[:count] for city in range(len(table))])


def distance_scale(table: Table, width: int) -> Callable[[int], float]:
    """What makes a cost positive. Costs are shifted only if a list has three negative edges."""
    thirds = [
        row[other]
        for city, row in enumerate(table.rows)
        for other in table.nearest(city)[:width][2:3]
    ]
    zero = min([0, *thirds])
    return lambda cost: max(float(cost - zero), 0.5)


def neighbour_distances(matrix: Matrix, count: int) -> Reals:
    """The costs of `neighbour_lists` as positive numbers."""
    table = as_table(matrix)
    distance = distance_scale(table, count)
    return np.array(
        [
            [distance(row[other]) for other in table.nearest(city)[:count]]
            for city, row in enumerate(table.rows)
        ],
        dtype=np.float64,
    )


def typical_detour(matrix: Matrix) -> int:
    """The median positive extra cost of going to another neighbour than the nearest."""
    table, detours = as_table(matrix), []
    for city, row in enumerate(table.rows):
        costs = [row[other] for other in table.nearest(city)[:_DETOUR_NEIGHBOURS]]
        detours += [cost - costs[0] for cost in costs if cost > costs[0]]
    return sorted(detours)[len(detours) // 2] if detours else 1
