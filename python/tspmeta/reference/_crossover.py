"""Twins of the crossovers."""

from collections.abc import Iterator
from typing import Any

from numpy.typing import ArrayLike

from tspmeta.reference._random import Random
from tspmeta.reference._table import Matrix, as_table, edge_set
from tspmeta.reference._types import Indices, Tour, lists, tours_like


def _matings(
    first: ArrayLike, second: ArrayLike, draws: ArrayLike
) -> Iterator[tuple[Tour, Tour, Any]]:
    return zip(lists(first), lists(second), lists(draws), strict=True)


def _rotated(tour: Tour, start: int) -> Tour:
    return tour[start:] + tour[:start]


def _without(tour: Tour, cities: Tour) -> Tour:
    unwanted = set(cities)
    return [city for city in tour if city not in unwanted]


def order_crossover(
    first: ArrayLike, second: ArrayLike, cuts: ArrayLike, *, threads: int | None = None
) -> Indices:
    """Keep a stretch of `first` in place, and fill up from behind it in `second`'s order."""
    children = []
    for mother, father, ends in _matings(first, second, cuts):
        low, high = sorted(ends)
        kept = mother[low : high + 1]
        children.append(_rotated(kept + _without(_rotated(father, high + 1), kept), -low))
    return tours_like(first, children)


def partially_mapped_crossover(
    first: ArrayLike, second: ArrayLike, cuts: ArrayLike, *, threads: int | None = None
) -> Indices:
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
    return tours_like(first, children)


def heuristic_crossover(
    matrix: Matrix,
    first: ArrayLike,
    second: ArrayLike,
    starts: ArrayLike,
    *,
    backwards: bool = False,
) -> Indices:
    """Go to the nearer of the parents' next cities, and strike the city left from both."""
    cost, step = as_table(matrix).rows, -1 if backwards else 1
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
    return tours_like(first, children)


def front_crossover(
    first: ArrayLike, second: ArrayLike, cuts: ArrayLike, *, threads: int | None = None
) -> Indices:
    """A stretch of `second`, then the other cities in `first`'s order."""
    children = []
    for mother, father, ends in _matings(first, second, cuts):
        piece = father[min(ends) : max(ends) + 1]
        children.append(piece + _without(mother, piece))
    return tours_like(first, children)


def graft_crossover(
    first: ArrayLike, second: ArrayLike, paths: ArrayLike, *, threads: int | None = None
) -> Indices:
    """A path of `second`, continued from its last city in `first`'s order."""
    children = []
    for mother, father, (start, edges) in _matings(first, second, paths):
        path = _rotated(father, start)[: edges + 1]
        children.append(path + _without(_rotated(mother, mother.index(path[-1])), path))
    return tours_like(first, children)


def reorder_crossover(
    first: ArrayLike, second: ArrayLike, paths: ArrayLike, *, threads: int | None = None
) -> Indices:
    """`first`, with the cities of one of its paths put in `second`'s order."""
    children = []
    for mother, father, (start, edges) in _matings(first, second, paths):
        child = _rotated(mother, start)
        children.append(_without(father, child[edges + 1 :]) + child[edges + 1 :])
    return tours_like(first, children)


def cycle_crossover(first: ArrayLike, second: ArrayLike, *, threads: int | None = None) -> Indices:
    """Take the cycles of positions from the parents in turn."""
    children = []
    for mother, father in zip(lists(first), lists(second), strict=True):
        child, donor, other = dict[int, int](), mother, father
        while len(child) < len(mother):
            position = min(set(range(len(mother))) - child.keys())
            while position not in child:
                child[position] = donor[position]
                position = mother.index(father[position])
            donor, other = other, donor
        children.append([child[position] for position in range(len(mother))])
    return tours_like(first, children)


def position_based_crossover(
    first: ArrayLike, second: ArrayLike, seed: int, *, threads: int | None = None
) -> Indices:
    """Toss a coin for each city of `first` to stay in place; the rest take `second`'s order."""
    children = []
    for row, (mother, father) in enumerate(zip(lists(first), lists(second), strict=True)):
        random = Random.stream(seed, row)
        kept = [city for city in mother if random.below(2) == 0]
        others = iter(_without(father, kept))
        children.append([city if city in kept else next(others) for city in mother])
    return tours_like(first, children)


def edge_recombination_crossover(
    first: ArrayLike, second: ArrayLike, seed: int, *, threads: int | None = None
) -> Indices:
    """Go to the parents' neighbour with the fewest neighbours left, or at a dead end anywhere."""
    children = []
    for row, (mother, father) in enumerate(zip(lists(first), lists(second), strict=True)):
        random, child, unvisited = Random.stream(seed, row), mother[:1], sorted(mother)
        beside: dict[int, set[int]] = {city: set() for city in mother}
        for a, b in edge_set(mother, both_ways=True) | edge_set(father, both_ways=True):
            beside[a].add(b)
        while len(child) < len(mother):
            city = child[-1]
            unvisited[unvisited.index(city)] = unvisited[-1]
            unvisited.pop()
            for near in beside[city]:
                beside[near].remove(city)
            fewest = min((len(beside[near]) for near in beside[city]), default=0)
            options = sorted(near for near in beside[city] if len(beside[near]) == fewest)
            child.append((options or unvisited)[random.below(len(options or unvisited))])
        children.append(child)
    return tours_like(first, children)
