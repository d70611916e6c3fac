"""Reversals, swaps and insertions on lists. Each gives the new tour, or None if there is none."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from tspmeta.reference._random import Random

Tour = list[int]
Edge = tuple[int, int]


@dataclass(frozen=True)
class Table:
    """The costs between all cities."""

    rows: Sequence[Sequence[int]]
    symmetric: bool

    def length(self, tour: Tour) -> int:
        """The cost of the closed tour."""
        return sum(self.rows[tail][head] for tail, head in edges(tour))

    def nearest(self, city: int, count: int) -> list[int]:
        """The `count` cheapest cities to go to, ties by index."""
        others = [other for other in range(len(self.rows)) if other != city]
        return sorted(others, key=self.rows[city].__getitem__)[:count]


def edges(tour: Tour, both_ways: bool = False) -> set[Edge]:
    """The ones of the tour's Boolean matrix."""
    forwards = {(tour[index - 1], city) for index, city in enumerate(tour)}
    return forwards | edges(tour[::-1]) if both_ways else forwards


def ahead(tour: Tour, city: int, steps: int = 1) -> int:
    """The city `steps` after `city`."""
    return tour[(tour.index(city) + steps) % len(tour)]


def split(tour: Tour, first: int, last: int) -> tuple[Tour, Tour]:
    """The path from `first` to `last`, and the rest of the cycle."""
    turned = tour[tour.index(first) :] + tour[: tour.index(first)]
    count = turned.index(last) + 1
    return turned[:count], turned[count:]


def reverse(tour: Tour, first: int, last: int, symmetric: bool) -> Tour | None:
    """Reverse a path; or the rest, if that is shorter and direction does not matter."""
    path, rest = split(tour, first, last)
    if first == last or not rest:
        return None
    return path + rest[::-1] if symmetric and len(rest) < len(path) else path[::-1] + rest


def swap(tour: Tour, a: int, b: int) -> Tour | None:
    """Exchange two cities."""
    return None if a == b else [{a: b, b: a}.get(city, city) for city in tour]


def insert(tour: Tour, first: int, last: int, behind: int) -> Tour | None:
    """Move a path to just behind another city."""
    path, rest = split(tour, first, last)
    if behind not in rest[:-1]:
        return None
    cut = rest.index(behind) + 1
    return rest[:cut] + path + rest[cut:]


def accepts(change: int, temperature: float, random: Random) -> bool:
    """The Metropolis rule, with chances under one in a million taken as none."""
    if change < 0:
        return True
    return change < 14 * temperature and passes(change, temperature, random.unit())


def passes(change: int, temperature: float, chance: float) -> bool:
    """The same for a uniform chance that is drawn beforehand."""
    return change < 0 or (change < 14 * temperature and chance < math.exp(-change / temperature))
