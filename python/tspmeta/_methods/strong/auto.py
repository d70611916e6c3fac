"""The default method: a good tour at once, then the best use of the time that is left."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta._driver.method import Method, Stops
from tspmeta._driver.search import Search
from tspmeta._driver.stops import is_bounded
from tspmeta._driver.subsets import solve_by_subsets
from tspmeta._methods.strong import ils
from tspmeta._methods.strong.candidates import BYTES_PER_CITY, candidate_graph
from tspmeta._methods.strong.eax import EAX, MEMBER_BYTES_PER_CITY, evolve, grow
from tspmeta._methods.support.budget import seconds_left
from tspmeta._native import search as native
from tspmeta._native.costs import facts

_MOST_EXACT_CITIES = 16
_FIRST_MEMBERS = 20
_MOST_MEMBERS = 500
_GROWTH = 2
_POPULATION_BYTES = 500_000_000
_SAFETY = 1.2
# Without any stop, one population gets about this many cities over all its tours.
_USUAL_WORK = 400_000
_MOST_USUAL_MEMBERS = 150


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """Exact for up to 16 cities; otherwise Lin-Kernighan, then EAX on as many tours as fit.

    Populations grow from one to the next, and each is merged with the best tour so far. When the
    time left would not pay for a population, it goes to kicks.
    """

    def run(self, search: Search) -> Iterator[None]:
        """Descend once, then follow the plan that suits the stops."""
        if len(search.costs) <= _MOST_EXACT_CITIES:
            yield from solve_by_subsets(search)
            return
        graph = candidate_graph(search)
        started = search.seconds
        chain = native.Chain(graph, search.initial, search.draw_seed())
        ils.advance(search, chain, kicks=0)
        descent_seconds, descended = search.seconds - started, search.best_length
        yield
        if is_bounded(search.stops):
            yield from _evolve_while_it_pays(search, graph, descent_seconds)
            batches = math.inf
        elif (size := _usual_members(search, len(graph))) >= _fewest_members(len(graph)):
            if _prefers_variety(size, len(graph)):
                graph = candidate_graph(search, ascent=False)
            population = native.Population(graph)
            grow(search, population, size)
            yield from evolve(search, _eax(size), population)
            return
        else:
            batches = 1 + 2 * size
        if search.best_length < descended:
            chain = native.Chain(graph, search.best, search.draw_seed())
        while (batches := batches - 1) >= 0:
            ils.advance(search, chain, ils.batch_size(graph))
            yield

    def stops(self, cities: int) -> Stops:
        """Set no limit: the plan ends by itself."""
        return Stops()

    def memory(self, cities: int) -> int:
        """Return the size of the graphs and of the largest population."""
        return (2 * BYTES_PER_CITY + MEMBER_BYTES_PER_CITY * _most_members(cities)) * cities


def _evolve_while_it_pays(
    search: Search, graph: native.Graph, descent_seconds: float
) -> Iterator[None]:
    """Evolve ever larger populations, sizing the last to end with the time limit."""
    graphs = [graph]
    member_seconds = descent_seconds / facts(search.costs).threads
    # How many times longer a population's whole life is than its seeding; a guess at first.
    lifetime = 1.9 + len(graph) / 25_000
    size, most, varied = _FIRST_MEMBERS, _most_members(len(graph)), 0
    for number in itertools.count():
        seconds = seconds_left(search) / lifetime
        fitting = min(most, seconds / max(member_seconds, 1e-9))
        if fitting < _fewest_members(len(graph)):
            return
        size = most if fitting < (1 + _GROWTH) * size else size
        if _prefers_variety(min(size, fitting), len(graph)):
            varied += 1
            graphs[1:] = graphs[1:] or [candidate_graph(search, ascent=False)]
        started = search.seconds
        population = native.Population(graphs[varied % 2])
        if number == 0 and search.initial is None:
            population.add(search.best)
        added = grow(search, population, size, seconds)
        seeding = search.seconds - started
        yield from evolve(search, _eax(len(population)), population)
        member_seconds = seeding / added
        lifetime = _SAFETY * (search.seconds - started) / max(seeding, 1e-9)
        size = min(most, _GROWTH * size)


def _eax(members: int) -> EAX:
    """Small populations have little variety to preserve, so they hurry."""
    return EAX(brood=min(10, math.ceil(members / 4)), patience=1 if members < 16 else 2)


def _usual_members(search: Search, nodes: int) -> int:
    """Return the population for a search with no stop. A matrix's tours can cost far more."""
    work = _USUAL_WORK if facts(search.costs).has_points else _USUAL_WORK // 5
    return min(_MOST_USUAL_MEMBERS, work // nodes)


def _prefers_variety(members: float, nodes: int) -> bool:
    """Return whether varied starts serve a population better than the ascent's good ones."""
    return members >= max(30, nodes / 30)


def _fewest_members(nodes: int) -> int:
    """Return the size below which a population does no better than kicks in the same time."""
    return min(16, 5 + nodes // 1_500)


def _most_members(cities: int) -> int:
    return min(_MOST_MEMBERS, _POPULATION_BYTES // (MEMBER_BYTES_PER_CITY * cities))


PRESETS = {"auto": Auto()}
