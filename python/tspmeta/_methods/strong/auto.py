"""The default method: a good tour at once, then the best use of the time that is left."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta._driver.method import Solver, Stops
from tspmeta._driver.ruled_view import RuledView
from tspmeta._driver.search import Search, SolverView
from tspmeta._driver.stops import UNBOUNDED, is_bounded
from tspmeta._methods.strong import chained
from tspmeta._methods.strong.candidates import BYTES_PER_CITY
from tspmeta._methods.strong.eax import grow, most_members
from tspmeta._methods.strong.populations import (
    FEWEST_MEMBERS,
    evolve_in_time,
    evolve_while_it_pays,
    first_lifetime,
)
from tspmeta._methods.strong.postman import prove_if_postman
from tspmeta._methods.strong.ruled.plan import search_with_rules
from tspmeta._methods.strong.small import prove_if_small
from tspmeta._methods.strong.spare_time import SpareTimeProver
from tspmeta._native import search as native

# Without any stop, one population gets about this many cities over all its tours.
_USUAL_WORK = 400_000
_MOST_USUAL_MEMBERS = 150
_BATCHES_PER_MEMBER = 2
# A descent's time predicts the seeding's to within about this factor.
_DOUBT = 3


@dataclass(frozen=True, kw_only=True)
class Auto(Solver):
    """Exact for a few dozen cities; otherwise Lin-Kernighan, then EAX on as many tours as fit.

    Populations grow from one to the next, and each is merged with the best tour so far. When one
    finds nothing shorter, spare time goes to a proof. When the time left would not pay for a
    population, it goes to kicks.
    """

    def run(self, search: Search) -> Iterator[None]:
        """Try a proof, descend once, then follow the plan that suits the stops."""
        if prove_if_postman(search):
            yield
        elif search.has_rules:
            yield from search_with_rules(RuledView(search), _search_tours)
        else:
            yield from _search_tours(SolverView(search))

    def stops(self, cities: int) -> Stops:
        """Set no limit: the plan ends by itself."""
        return UNBOUNDED

    def memory(self, cities: int) -> int:
        """Return the size of the graph. Populations take only what memory is left."""
        return BYTES_PER_CITY * cities


def _search_tours(search: SolverView) -> Iterator[None]:
    if prove_if_small(search):
        yield
        return
    graph, chain, descent_seconds = chained.first_descent(search)
    yield
    if is_bounded(search.stops):
        yield from _evolve_and_prove(search, graph, descent_seconds)
        yield from chained.kick_the_best(search, graph, chain)
    else:
        yield from _usual_effort(search, graph, chain, descent_seconds)


def _evolve_and_prove(
    search: SolverView, graph: native.Graph, descent_seconds: float
) -> Iterator[None]:
    prover = SpareTimeProver(search)
    for step in evolve_while_it_pays(search, graph, descent_seconds):
        if step is None or prover.take_turn(step.seconds):
            yield


def _usual_effort(
    search: SolverView, graph: native.Graph, chain: native.Chain, descent_seconds: float
) -> Iterator[None]:
    """Evolve one population. Tours that do not fit the size or a timeout give way to kicks."""
    size = min(_usual_members(search, len(graph)), most_members(len(graph)))
    seconds = search.budget.seconds_left / first_lifetime(search, graph)
    fitting = seconds * search.budget.context.threads / max(descent_seconds, 1e-9)
    if min(size, fitting + 1) < FEWEST_MEMBERS:
        yield from chained.kick_the_best(search, graph, chain, 1 + _BATCHES_PER_MEMBER * size)
        return
    population = native.Population(graph)
    # A timeout that is far off must leave the tour as it would be without one.
    added = grow(search, population, size, seconds if fitting < _DOUBT * size else math.inf)
    yield from evolve_in_time(search, population)
    if added < size:
        yield from chained.kick_the_best(search, graph, chain, _BATCHES_PER_MEMBER * (size - added))


def _usual_members(search: SolverView, nodes: int) -> int:
    """Return the population for a search with no stop. A matrix's tours can cost far more."""
    work = _USUAL_WORK if search.dimension else _USUAL_WORK // 5
    return min(_MOST_USUAL_MEMBERS, max(nodes, 40), work // nodes)


PRESETS = {"auto": Auto()}
