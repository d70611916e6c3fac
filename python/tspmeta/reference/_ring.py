"""A tour that prices and makes reversals, swaps and insertions.

A price is the change in length, or None if the move is impossible or changes nothing. Moves leave
the cities in the same positions as the kernels do, since later draws choose among positions.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from tspmeta.reference._table import Table
from tspmeta.reference._types import Tour


class Ring:
    """A tour that knows where each city is, and is changed in place."""

    def __init__(self, table: Table, tour: Tour) -> None:
        self.table, self.cost, self.order = table, table.rows, tour
        self.position = {city: at for at, city in enumerate(tour)}

    def ahead(self, city: int, steps: int = 1) -> int:
        """The city `steps` after `city`, or before it if they are negative."""
        return self.order[(self.position[city] + steps) % len(self.order)]

    def steps(self, first: int, last: int) -> int:
        """The number of edges from `first` forwards to `last`."""
        return (self.position[last] - self.position[first]) % len(self.order)

    def path(self, first: int, last: int) -> Tour:
        """The cities from `first` forwards to `last`."""
        return [self.ahead(first, step) for step in range(self.steps(first, last) + 1)]

    def overwrite(self, first: int, cities: Tour) -> None:
        """Put `cities` in the positions from that of `first` on."""
        for at, city in enumerate(cities, self.position[first]):
            self.order[at % len(self.order)], self.position[city] = city, at % len(self.order)


class Reverse(NamedTuple):
    """Reverse the path between two cities, both included."""

    first: int
    last: int

    def price(self, ring: Ring) -> int | None:
        """Two edges change, and with directed costs those inside the path."""
        (first, last), cost = self, ring.cost
        before, after = ring.ahead(first, -1), ring.ahead(last)
        if first in (last, after):
            return None
        inside = [] if ring.table.symmetric else ring.path(first, last)
        turning = sum(cost[b][a] - cost[a][b] for a, b in pairwise(inside))
        added = cost[before][last] + cost[first][after]
        return added - cost[before][first] - cost[last][after] + turning

    def make(self, ring: Ring) -> None:
        """Reverse the rest instead, if that is shorter and direction does not matter."""
        first, last = self
        if ring.table.symmetric and 2 * (ring.steps(first, last) + 1) > len(ring.order):
            first, last = ring.ahead(last), ring.ahead(first, -1)
        ring.overwrite(first, ring.path(first, last)[::-1])


class Swap(NamedTuple):
    """Exchange two cities."""

    a: int
    b: int

    def price(self, ring: Ring) -> int | None:
        """The edges at either city change."""
        (a, b), cost = self, ring.cost
        if a == b:
            return None
        other = {a: b, b: a}
        old = {(tail, ring.ahead(tail)) for tail in (a, b, ring.ahead(a, -1), ring.ahead(b, -1))}
        return sum(cost[other.get(x, x)][other.get(y, y)] - cost[x][y] for x, y in old)

    def make(self, ring: Ring) -> None:
        """Exchange them."""
        i, j = ring.position[self.a], ring.position[self.b]
        ring.order[i], ring.order[j] = self.b, self.a
        ring.position[self.a], ring.position[self.b] = j, i


class Insert(NamedTuple):
    """Move the path from `first` to `last` to just behind another city."""

    first: int
    last: int
    behind: int

    def price(self, ring: Ring) -> int | None:
        """Three edges change."""
        (first, last, behind), cost = self, ring.cost
        before, after, beyond = ring.ahead(first, -1), ring.ahead(last), ring.ahead(behind)
        if behind == before or ring.steps(first, behind) <= ring.steps(first, last):
            return None
        added = cost[before][after] + cost[behind][first] + cost[last][beyond]
        return added - cost[before][first] - cost[last][after] - cost[behind][beyond]

    def make(self, ring: Ring) -> None:
        """The three cuts leave three paths. The longest, or the last such, stays where it is."""
        starts = [self.first, ring.ahead(self.last), ring.ahead(self.behind)]
        stays = max((2, 1, 0), key=lambda path: ring.steps(starts[path], starts[path - 2]))
        left, right = starts[stays - 2], starts[stays - 1]
        end = ring.ahead(starts[stays], -1)
        ring.overwrite(left, ring.path(right, end) + ring.path(left, ring.ahead(right, -1)))


Move = Reverse | Swap | Insert


def gain(ring: Ring, move: Move) -> int:
    """How much shorter the move makes the tour."""
    return -(move.price(ring) or 0)
