"""The default method: a good tour at once, then the best use of the time that is left."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta._methods import ils
from tspmeta._methods.base import Method, Stops
from tspmeta._methods.candidates import BYTES_PER_CITY, candidate_graph
from tspmeta._methods.eax import EAX, MEMBER_BYTES_PER_CITY, grow
from tspmeta._methods.exact import Exact
from tspmeta._native import search as native
from tspmeta._search import Search

_MOST_EXACT_CITIES = 16
_FEWEST_MEMBERS = 4
_FIRST_MEMBERS = 20
_GROWTH = 3
_MOST_MEMBERS = 500
_POPULATION_BYTES = 500_000_000
# Without any stop, one population gets about this many cities over all its tours.
_USUAL_WORK = 400_000
_MOST_USUAL_MEMBERS = 120
import os
def K(k,d): return float(os.environ.get(k,d))


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """Exact for up to 16 cities; otherwise Lin-Kernighan, then EAX on as many tours as fit.

    Populations grow from one to the next, and each is merged with the best tour so far. When the
    time left would not pay for a population, it goes to kicks.
    """

    def run(self, search: Search) -> Iterator[None]:
        """Descend once, then follow the plan that suits the stops."""
        if len(search.costs) <= _MOST_EXACT_CITIES:
            yield from Exact().run(search)
            return
        graph = candidate_graph(search)
        started = search._seconds
        chain = native.Chain(graph, search.initial, search.draw_seed())
        ils.advance(search, chain, kicks=0)
        descent_seconds = search._seconds - started
        yield
        if search._stops._bounded:
            yield from _evolve_while_it_pays(search, graph, descent_seconds)
        elif (size := min(_MOST_USUAL_MEMBERS, _USUAL_WORK // len(graph))) >= _FEWEST_MEMBERS:
            population = native.Population(graph)
            grow(search, population, size)
            yield from _eax(size)._evolve(search, population)
            return
        chain = native.Chain(graph, search.best, search.draw_seed())
        while True:
            ils.advance(search, chain, ils.batch_size(graph))
            yield
            if not search._stops._bounded:
                return

    def stops(self, cities: int) -> Stops:
        """Set no limit: the plan ends by itself."""
        return Stops()

    def memory(self, cities: int) -> int:
        """Return the size of the graph and of the largest population."""
        return (BYTES_PER_CITY + MEMBER_BYTES_PER_CITY * _most_members(cities)) * cities


def _evolve_while_it_pays(
    search: Search, graph: native.Graph, descent_seconds: float
) -> Iterator[None]:
    """Evolve ever larger populations, sizing the last to end with the time limit."""
    member_seconds = descent_seconds / search.costs._threads
    # How many times longer a population's whole life is than its seeding.
    lifetime = K("LIFE", 2.0)
    size, most = _FIRST_MEMBERS, _most_members(len(graph))
    for number in itertools.count():
        seconds = search._seconds_left / lifetime
        fitting = min(most, seconds / max(member_seconds, 1e-9))
        if fitting < _FEWEST_MEMBERS:
            return
        size = most if fitting < (1 + _GROWTH) * size else size
        started = search._seconds
        population = native.Population(graph)
        if number == 0 and search.initial is None:
            population.add(search.best)
        added = grow(search, population, size, seconds)
        seeding, members = search._seconds - started, len(population)
        yield from _eax(members)._evolve(search, population)
        member_seconds = seeding / added
        lifetime = K("SAFE", 1.25) * (search._seconds - started) / max(seeding, 1e-9)
        if K("V",0): print(members, round(seeding,2), round(search._seconds,2), round(lifetime/1.25,2), search.best_length, search.costs.native.length(population.tour()))
        size = min(most, _GROWTH * size)


def _eax(members: int) -> EAX:
    """Small populations have little variety to preserve, so they hurry."""
    return EAX(brood=min(int(K("B", 10)), math.ceil(members / 4)), patience=1 if members < 16 else int(K("PAT", 2)), blocks=int(K("BC", 20)))


def _most_members(cities: int) -> int:
    return min(_MOST_MEMBERS, _POPULATION_BYTES // (MEMBER_BYTES_PER_CITY * cities))


PRESETS = {"auto": Auto()}
