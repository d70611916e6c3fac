"""A proof of the optimum, with a tour and a bound to show at any stop."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta._driver.method import Method, Stops
from tspmeta._driver.search import Search, planning_seconds
from tspmeta._driver.stops import UNBOUNDED
from tspmeta._methods.strong import ils
from tspmeta._methods.strong.cutting.tree import Tree
from tspmeta._methods.strong.eax import evolve, for_members, grow, most_members
from tspmeta._methods.strong.held_karp import (
    MOST_PROGRAMME_PORTS,
    bound_by_ascent,
    programme_seconds,
)
from tspmeta._methods.strong.small import ports, prove_if_small, prove_without_floats
from tspmeta._native import proof
from tspmeta._native import search as native

_BYTES_PER_CITY = 6_000
_FIRST_MEMBERS = 16
_GROWTH = 3
# With less time than so many linear programmes usually take, one might not finish.
_AMPLE = 4
_SEEDING_SHARE = 0.15
# Up to here, kicks find the optimum so often that a first population is not worth its time.
_MOST_KICKED_CITIES = 150
_KICKS_PER_CITY = 2
_MOST_FIRST_KICKS = 2_000
# A larger population is tried after so many branches, and again whenever they have grown by this.
_BRANCHES_PER_POPULATION = 6
_MOST_BRANCHES_FOR_FEW_CITIES = 200


@dataclass(frozen=True, kw_only=True)
class Exact(Method):
    """Branch and cut: a proven optimum, or at a stop the best tour and a proven lower bound.

    Hundreds of cities take seconds, and thousands may never finish. An iteration is a round of
    cuts, or a generation of the search for a good tour.
    """

    def run(self, search: Search) -> Iterator[None]:
        """Find a good tour, then raise the bound until the two meet."""
        return prove(search, ascent_share=0.3)

    def stops(self, cities: int) -> Stops:
        """Set no limit: the proof ends the search."""
        return UNBOUNDED

    def memory(self, cities: int) -> int:
        """Return the size of the linear programme."""
        return _BYTES_PER_CITY * cities


def prove(search: Search, ascent_share: float) -> Iterator[None]:
    """Prove the optimum. If time is short, a quick bound gets `ascent_share` of it first."""
    if prove_if_small(search):
        yield
        return
    cities = len(search.costs)
    graph, chain, _ = ils.first_descent(search)
    yield
    is_large = ports(search) > MOST_PROGRAMME_PORTS
    if is_large or planning_seconds(search) < _AMPLE * programme_seconds(search):
        bound_by_ascent(search, ascent_share * planning_seconds(search))
        yield
    ils.advance(search, chain, min(_MOST_FIRST_KICKS, _KICKS_PER_CITY * cities))
    yield
    has_time = planning_seconds(search) > programme_seconds(search)
    if not has_time:
        yield from ils.kick_for_ever(search, graph, chain)
    tree = Tree(search)
    sizes = (min(most_members(cities), _FIRST_MEMBERS * _GROWTH**k) for k in itertools.count())
    if is_large:
        yield from _improve(search, graph, next(sizes))
    yield from tree.forbid_subtours()
    if cities > _MOST_KICKED_CITIES and not is_large:
        yield from _improve(search, graph, next(sizes))
    due = 1
    for _ in tree.explore():
        yield
        if cities <= proof.MOST_EXACT_CITIES and tree.branches > _MOST_BRANCHES_FOR_FEW_CITIES:
            break
        if tree.branches >= due:
            yield from _improve(search, graph, next(sizes))
            due *= _BRANCHES_PER_POPULATION
    if not tree.is_complete:
        prove_without_floats(search)
        yield


def _improve(search: Search, graph: native.Graph, members: int) -> Iterator[None]:
    """Evolve one population, since a shorter tour lets the proof drop branches sooner."""
    population = native.Population(graph)
    grow(search, population, members, _SEEDING_SHARE * planning_seconds(search))
    for _ in evolve(search, for_members(len(population)), population):
        yield


PRESETS = {"exact": Exact()}
