"""Twins of selection and replacement."""

from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta.reference._random import Random
from tspmeta.reference._table import Matrix, Table, as_table, edge_set, edges
from tspmeta.reference._types import Indices, Lengths, Measured, Tour, indices, lists, tours_like

_Edges = set[tuple[int, int]]


def tournament_selection(lengths: ArrayLike, count: int, seed: int, *, size: int = 2) -> Indices:
    """The shortest of `size` random members, the first drawn on a tie."""
    known, winners = lists(lengths), []
    for row in range(count):
        random = Random.stream(seed, row)
        winners.append(min((random.below(len(known)) for _ in range(size)), key=known.__getitem__))
    return indices(winners)


def roulette_selection(weights: ArrayLike, count: int, seed: int) -> Indices:
    """The first member whose running total of weights exceeds a uniform draw."""
    wheel = list(accumulate(map(float, lists(weights))))

    def spin(random: Random) -> int:
        if not wheel[-1]:
            return random.below(len(wheel))
        ball = random.unit() * wheel[-1]
        return next(member for member, edge in enumerate(wheel) if edge > ball or edge == wheel[-1])

    return indices([spin(Random.stream(seed, row)) for row in range(count)])


def greedy_replacement(
    tours: ArrayLike, lengths: ArrayLike, offers: ArrayLike, offer_lengths: ArrayLike
) -> tuple[Indices, Lengths, NDArray[np.bool_]]:
    """Each offer takes the place of its tour if it is shorter."""
    kept, known, replaced = lists(tours), lists(lengths), []
    for row, (offer, length) in enumerate(zip(lists(offers), lists(offer_lengths), strict=True)):
        replaced.append(length < known[row])
        if replaced[row]:
            kept[row], known[row] = offer, length
    return tours_like(tours, kept), np.array(known, dtype=np.int64), np.array(replaced, dtype=bool)


def adopt_parts(matrix: Matrix, tours: ArrayLike, offers: ArrayLike) -> Measured:
    """Each tour takes over, best first, each harmless part of its offer; or all, if shorter."""
    table = as_table(matrix)
    pairs = zip(lists(tours), lists(offers), strict=True)
    return table.measured(_adopt(table, tour, offer) for tour, offer in pairs)


def _adopt(table: Table, tour: Tour, offer: Tour) -> Tour:
    def change(part: _Edges) -> int:
        return sum(table.rows[a][b] * (1 if (a, b) in offered else -1) for a, b in part)

    own, offered = edge_set(tour, table.symmetric), edge_set(offer, table.symmetric)
    differing, parts = own ^ offered, []
    while differing:
        cities = _connected(min(map(min, differing)), differing)
        parts.append({edge for edge in differing if edge[0] in cities})
        differing -= parts[-1]
    for part in sorted(parts, key=change):
        start = min(map(min, part))
        walked = _walk([start, dict(edges(offer))[start]], own ^ part)
        if change(part) <= 0 and len(walked) == len(tour):
            tour, own = walked, own ^ part
    return min(tour, offer, key=table.length)


def _connected(start: int, links: _Edges) -> set[int]:
    cities = {start}
    while more := {city for edge in links if cities & set(edge) for city in edge} - cities:
        cities |= more
    return cities


def _walk(path: Tour, links: _Edges) -> Tour:
    """Continue a path once round its cycle."""
    while onwards := [b for a, b in links if a == path[-1] and b not in (path[-2], path[0])]:
        path += onwards
    return path
