"""The default method: a good tour at once, then the best use of the time that is left."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta._driver.method import Method, Stops
from tspmeta._driver.search import Search, planning_seconds
from tspmeta._driver.stops import UNBOUNDED, is_bounded
from tspmeta._methods.strong import ils
from tspmeta._methods.strong.candidates import BYTES_PER_CITY
from tspmeta._methods.strong.eax import (
    MEMBER_BYTES_PER_CITY,
    evolve,
    for_members,
    grow,
    most_members,
)
from tspmeta._methods.strong.small import prove_if_small
from tspmeta._methods.strong.spare_time import SpareTimeProver
from tspmeta._methods.support.budget import seconds_left
from tspmeta._native import measure
from tspmeta._native import search as native
from tspmeta._native.costs import facts

_FIRST_MEMBERS = 16
_FEWEST_MEMBERS = 3
_GROWTH = 3
_SAFETY = 1.1
_MOST_GENERATIONS_AHEAD = 20
# Without any stop, one population gets about this many cities over all its tours.
_USUAL_WORK = 400_000
_MOST_USUAL_MEMBERS = 150


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """Exact for a few dozen cities; otherwise Lin-Kernighan, then EAX on as many tours as fit.

    Populations grow from one to the next, and each is merged with the best tour so far. When one
    finds nothing shorter, spare time goes to a proof. When the time left would not pay for a
    population, it goes to kicks.
    """

    def run(self, search: Search) -> Iterator[None]:
        """Try a proof, descend once, then follow the plan that suits the stops."""
        if prove_if_small(search):
            yield
            return
        graph, chain, descent_seconds = ils.first_descent(search)
        yield
        if is_bounded(search.stops):
            yield from _evolve_while_it_pays(search, graph, descent_seconds)
            batches = math.inf
        elif (size := _usual_members(search, len(graph))) >= _FEWEST_MEMBERS:
            population = native.Population(graph)
            grow(search, population, size)
            yield from _evolve_in_time(search, population)
            return
        else:
            batches = 1 + 2 * size
        if search.best_length < measure.tour_length(search.costs, chain.tour()):
            chain = native.Chain(graph, search.best, search.draw_seed())
        while (batches := batches - 1) >= 0:
            ils.advance(search, chain, ils.batch_size(graph))
            yield

    def stops(self, cities: int) -> Stops:
        """Set no limit: the plan ends by itself."""
        return UNBOUNDED

    def memory(self, cities: int) -> int:
        """Return the size of the graph and of the largest population."""
        return (BYTES_PER_CITY + MEMBER_BYTES_PER_CITY * most_members(cities)) * cities


def _evolve_while_it_pays(
    search: Search, graph: native.Graph, descent_seconds: float
) -> Iterator[None]:
    """Evolve ever larger populations, sizing the last to end with the time limit."""
    member_seconds = descent_seconds / facts(search.costs).threads
    # How many times longer a population's whole life is than its seeding; a guess at first.
    lifetime = (1.3 + len(graph) / 25_000) if search.costs.symmetric else 2.5
    size, most = _FIRST_MEMBERS, most_members(len(graph))
    prover = SpareTimeProver(search)
    for number in itertools.count():
        seconds = planning_seconds(search) / lifetime
        fitting = min(most, seconds / max(member_seconds, 1e-9))
        if fitting + (number == 0) < _FEWEST_MEMBERS:
            return
        size = most if fitting < 2 * _GROWTH * size else size
        started, before = search.seconds, search.best_length
        population = native.Population(graph)
        if number == 0 and search.initial is None:
            population.add(search.best)
        added = grow(search, population, size, seconds)
        seeding = search.seconds - started
        yield from _evolve_in_time(search, population)
        member_seconds = seeding / added
        lifetime = _SAFETY * (search.seconds - started) / max(seeding, 1e-9)
        size = min(most, _GROWTH * size)
        if number and search.best_length == before and prover.take_turn(search.seconds - started):
            yield


def _evolve_in_time(search: Search, population: native.Population) -> Iterator[None]:
    """Evolve a population, and drop its longest tours if it would not converge by the limit."""
    before = search.seconds
    for generations in evolve(search, for_members(len(population)), population):
        needed = min(_MOST_GENERATIONS_AHEAD, 2 * generations) * (search.seconds - before)
        if needed > (left := seconds_left(search)) > 0:
            members = len(population)
            population.cull(max(_FEWEST_MEMBERS, int(members * max(0.75, left / needed))))
        yield
        before = search.seconds


def _usual_members(search: Search, nodes: int) -> int:
    """Return the population for a search with no stop. A matrix's tours can cost far more."""
    work = _USUAL_WORK if facts(search.costs).dimension else _USUAL_WORK // 5
    return min(_MOST_USUAL_MEMBERS, max(nodes, 40), work // nodes)


PRESETS = {"auto": Auto()}
