"""The scale of short edges."""

from tspmeta.reference._swarms.moves import Table


def distances(table: Table) -> list[list[float]]:
    """All costs as positive numbers, shifted only if some city has three negative edges."""
    thirds = [row[table.nearest(city, 3)[2]] for city, row in enumerate(table.rows)]
    zero = min(0, *thirds)
    return [[max(float(cost - zero), 0.5) for cost in row] for row in table.rows]


def typical_detour(table: Table, neighbours: int) -> int:
    """The median positive extra cost of going to another neighbour than the nearest."""
    detours = []
    for city, row in enumerate(table.rows):
        costs = [row[other] for other in table.nearest(city, neighbours)]
        detours += [cost - costs[0] for cost in costs if cost > costs[0]]
    return sorted(detours)[len(detours) // 2] if detours else 1
