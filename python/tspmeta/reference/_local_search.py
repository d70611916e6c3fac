"""Twins of the local searches."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from numpy.typing import ArrayLike

from tspmeta.reference._ring import Insert, Move, Reverse, Ring, gain
from tspmeta.reference._table import Matrix, Table, as_table, edge_set, edges
from tspmeta.reference._types import Measured, Tour, lists

_LONGEST_PATH = 3


class _Change(NamedTuple):
    """Moves that shorten a tour together, and the cities whose edges they change."""

    gain: int
    moves: list[Move]
    cities: list[int]


def best_two_opt_move(matrix: Matrix, tours: ArrayLike) -> Measured:
    """The best reversal of a stretch that leaves the last city out; the first such on a tie."""
    table = as_table(matrix)
    return table.measured(_after_best_reversal(table, tour) for tour in lists(tours))


def _after_best_reversal(table: Table, tour: Tour) -> Tour:
    cost, least, best = table.rows, 0, tour
    for low, first in enumerate(tour):
        before, turning = tour[low - 1], 0
        for end in range(low + 2, len(tour)):
            inner, last, after = tour[end - 2 : end + 1]
            turning += cost[last][inner] - cost[inner][last]
            added = cost[before][last] + cost[first][after]
            change = added - cost[before][first] - cost[last][after] + turning
            if change < least:
                least, best = change, tour[:low] + tour[low:end][::-1] + tour[end:]
    return best


def two_opt(
    matrix: Matrix, tours: ArrayLike, parents: ArrayLike | None = None, *, neighbours: int = 10
) -> Measured:
    """Make improving 2-opt moves until there are none."""
    table = as_table(matrix)
    tries_all = parents is None and not table.symmetric
    return _descents(table, tours, parents, partial(_two_opt_at, neighbours, tries_all))


def or_opt(
    matrix: Matrix, tours: ArrayLike, parents: ArrayLike | None = None, *, neighbours: int = 10
) -> Measured:
    """Make improving Or-opt moves until there are none."""
    return _descents(as_table(matrix), tours, parents, partial(_or_opt_at, neighbours))


def _descents(
    table: Table,
    tours: ArrayLike,
    parents: ArrayLike | None,
    change_at: Callable[[Ring, int], _Change | None],
) -> Measured:
    def sweep(ring: Ring, cities: list[int]) -> bool:
        """Look at the cities in turn, and again at those that a move touches."""
        queue, waiting, has_gained = deque(dict.fromkeys(cities)), set(cities), False
        table.reached(ring.order)
        while queue:
            waiting.remove(city := queue.popleft())
            if change := change_at(ring, city):
                for move in change.moves:
                    move.make(ring)
                queue.extend(city for city in dict.fromkeys(change.cities) if city not in waiting)
                waiting.update(change.cities)
                has_gained = True
        return has_gained

    def descend(tour: Tour, parent: Tour | None) -> Tour:
        ring = Ring(table, tour)
        if parent is None:
            while sweep(ring, list(tour)):
                pass
        else:
            known = edge_set(parent, table.symmetric)
            sweep(ring, [city for edge in edges(tour) if edge not in known for city in edge])
        return tour

    rows = lists(tours)
    origins = [None] * len(rows) if parents is None else lists(parents)
    return table.measured(map(descend, rows, origins))


def _find(
    ring: Ring, city: int, limit: float, listed: int, changes: Callable[[int], Iterator[_Change]]
) -> _Change | None:
    """Among cities that cost less than `limit`: the first gain in the list, or else the best."""
    beyond = []
    for rank, near in enumerate(ring.table.nearest(city)):
        if ring.cost[city][near] >= limit:
            break
        if change := next((change for change in changes(near) if change.gain > 0), None):
            if rank < listed:
                return change
            beyond.append((-change.gain, near, change))
    return min(beyond)[-1] if beyond else None


def _two_opt_at(listed: int, tries_all: bool, ring: Ring, city: int) -> _Change | None:
    """Trade an edge of the city for a cheaper one, or if that fails and `tries_all`, for any."""

    def reversal(way: int, near: int) -> Iterator[_Change]:
        beside, beyond = ring.ahead(city, way), ring.ahead(near, way)
        move = Reverse(beside, near) if way > 0 else Reverse(city, beyond)
        yield _Change(gain(ring, move), [move], [city, beside, near, beyond])

    limits = [(1, ring.cost[city][ring.ahead(city)]), (-1, ring.cost[ring.ahead(city, -1)][city])]
    for way, limit in [*limits, (1, math.inf)] if tries_all else limits:
        if change := _find(ring, city, limit, listed, partial(reversal, way)):
            return change
    return None


def _or_opt_at(listed: int, ring: Ring, city: int) -> _Change | None:
    """Move a path that is left at the city, or else move one into the gap behind the city."""
    cost, sizes = ring.cost, range(min(_LONGEST_PATH, len(ring.order) - 2))
    ways = (1, -1) if ring.table.symmetric else (1,)
    shapes = [(way, way * size) for way in ways for size in sizes]

    def ahead_of(entry: int, way: int, near: int) -> Iterator[_Change]:
        return _relocation(ring, entry, city, way, ring.ahead(near, -1))

    def into_gap(near: int) -> Iterator[_Change]:
        for way, span in shapes:
            yield from _relocation(ring, near, ring.ahead(near, span), way, city)

    for way, span in shapes:
        entry = ring.ahead(city, -span)
        first, last = (entry, city)[::way]
        before, after = ring.ahead(first, -1), ring.ahead(last)
        freed = cost[before][first] + cost[last][after] - cost[before][after]
        if change := _find(ring, city, freed, listed, partial(ahead_of, entry, way)):
            return change
    return _find(ring, city, cost[city][ring.ahead(city)], listed, into_gap)


def _relocation(ring: Ring, entry: int, exit: int, way: int, behind: int) -> Iterator[_Change]:
    """Yield the move of a path behind a city, if that is one. It is reversed if `way` is -1."""
    cost, (first, last), beyond = ring.cost, (entry, exit)[::way], ring.ahead(behind)
    move = Insert(first, last, behind)
    if (price := move.price(ring)) is not None:
        price += cost[behind][entry] + cost[exit][beyond] - cost[behind][first] - cost[last][beyond]
        cities = [ring.ahead(first, -1), first, last, ring.ahead(last), behind, beyond]
        yield _Change(-price, [move] if way > 0 else [move, Reverse(first, last)], cities)
