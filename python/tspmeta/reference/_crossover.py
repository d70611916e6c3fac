"""Twins of the crossovers."""

from collections.abc import Iterator
from typing import Any

from numpy.typing import ArrayLike

from tspmeta.reference._types import Indices, Tour, indices, lists


def _matings(
    first: ArrayLike, second: ArrayLike, draws: ArrayLike
) -> Iterator[tuple[Tour, Tour, Any]]:
    return zip(lists(first), lists(second), lists(draws), strict=True)


def _rotated(tour: Tour, start: int) -> Tour:
    return tour[start:] + tour[:start]


def _without(tour: Tour, cities: Tour) -> Tour:
    unwanted = set(cities)
    return [city for city in tour if city not in unwanted]


def order_crossover(first: ArrayLike, second: ArrayLike, cuts: ArrayLike) -> Indices:
    """Keep a stretch of `first` in place, and fill up from behind it in `second`'s order."""
    children = []
    for mother, father, ends in _matings(first, second, cuts):
        low, high = sorted(ends)
        kept = mother[low : high + 1]
        children.append(_rotated(kept + _without(_rotated(father, high + 1), kept), -low))
    return indices(children)


def partially_mapped_crossover(first: ArrayLike, second: ArrayLike, cuts: ArrayLike) -> Indices:
    """Keep a stretch of `first`; take the rest from `second`, mapping cities that would repeat."""
    children = []
    for mother, father, ends in _matings(first, second, cuts):
        low, high = sorted(ends)
        mapping = {mother[position]: father[position] for position in range(low, high + 1)}
        child = list(mother)
        for position, city in enumerate(father):
            if not low <= position <= high:
                child[position] = city
                while child[position] in mapping:
                    child[position] = mapping[child[position]]
        children.append(child)
    return indices(children)


def heuristic_crossover(
    matrix: ArrayLike,
    first: ArrayLike,
    second: ArrayLike,
    starts: ArrayLike,
    *,
    backwards: bool = False,
) -> Indices:
    """Go to the nearer of the parents' next cities, and strike the city left from both."""
    cost, step = lists(matrix), -1 if backwards else 1
    children = []
    for mother, father, start in _matings(first, second, starts):
        child = [start]
        while len(mother) > 1:
            city = child[-1]
            options = [
                parent[(parent.index(city) + step) % len(parent)] for parent in (father, mother)
            ]
            prices = [cost[to][city] if backwards else cost[city][to] for to in options]
            child.append(options[prices.index(min(prices))])
            mother.remove(city)
            father.remove(city)
        children.append(child[::step])
    return indices(children)


def front_crossover(first: ArrayLike, second: ArrayLike, cuts: ArrayLike) -> Indices:
    """A stretch of `second`, then the other cities in `first`'s order."""
    children = []
    for mother, father, ends in _matings(first, second, cuts):
        piece = father[min(ends) : max(ends) + 1]
        children.append(piece + _without(mother, piece))
    return indices(children)


def graft_crossover(first: ArrayLike, second: ArrayLike, spans: ArrayLike) -> Indices:
    """A path of `second`, continued from its last city in `first`'s order."""
    children = []
    for mother, father, (start, edges) in _matings(first, second, spans):
        path = _rotated(father, start)[: edges + 1]
        children.append(path + _without(_rotated(mother, mother.index(path[-1])), path))
    return indices(children)


def reorder_crossover(first: ArrayLike, second: ArrayLike, spans: ArrayLike) -> Indices:
    """`first`, with the cities of one of its paths put in `second`'s order."""
    children = []
    for mother, father, (start, edges) in _matings(first, second, spans):
        child = _rotated(mother, start)
        children.append(sorted(child[: edges + 1], key=father.index) + child[edges + 1 :])
    return indices(children)
