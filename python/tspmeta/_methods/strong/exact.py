"""A proof of the optimum, with a tour and a bound to show at any stop."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NoReturn

from tspmeta._driver.method import Solver, Stops
from tspmeta._driver.ruled_view import RuledView
from tspmeta._driver.search import Search, SolverView
from tspmeta._driver.stops import UNBOUNDED, Stop
from tspmeta._methods.strong import chained
from tspmeta._methods.strong.candidates import BYTES_PER_CITY
from tspmeta._methods.strong.cutting.highs import NoSolver
from tspmeta._methods.strong.cutting.tree import Tree
from tspmeta._methods.strong.eax import evolve, for_members, grow, most_members
from tspmeta._methods.strong.held_karp import (
    MOST_PROGRAMME_PORTS,
    bound_by_ascent,
    easy_proof_seconds,
    held_karp,
    programme_seconds,
)
from tspmeta._methods.strong.populations import evolve_while_it_pays
from tspmeta._methods.strong.postman import prove_if_postman
from tspmeta._methods.strong.ruled.proving import prove_with_rules
from tspmeta._methods.strong.small import ports, prove_if_small, prove_without_floats
from tspmeta._native import proof
from tspmeta._native import search as native
from tspmeta._system.errors import warn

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
_TOO_MANY_STATES = "the rules leave more partial routes than memory can hold"
_TOO_FINE = "the costs have more digits than a proof can resolve. Round them to fewer"


@dataclass(frozen=True, kw_only=True)
class Exact(Solver):
    """Branch and cut: a proven optimum, or at a stop the best tour and a proven lower bound.

    Hundreds of cities take seconds, and thousands may never finish. An iteration is a round of
    cuts, or a generation of the search for a good tour.
    """

    def run(self, search: Search) -> Iterator[None]:
        """Find a good tour, then raise the bound until the two meet."""
        search = SolverView(search)
        try:
            if prove_if_postman(search):
                yield
            elif not search.has_rules:
                yield from _prove_and_improve(search)
            elif not (
                yield from prove_with_rules(RuledView(search), _prove_and_improve, held_karp)
            ):
                _give_up(search, "memory", _TOO_MANY_STATES)
        except NoSolver as error:
            _give_up(search, "no_solver", f"{error}. Reinstall it, or try another version")
        if not search.is_proven:
            _give_up(search, "precision", _TOO_FINE)

    def stops(self, cities: int) -> Stops:
        """Set no limit: the proof ends the search."""
        return UNBOUNDED

    def memory(self, cities: int) -> int:
        """Return the size of the graph. The proof asks for its own when it begins."""
        return BYTES_PER_CITY * cities


def _prove_and_improve(search: SolverView) -> Iterator[None]:
    return prove(search, ascent_share=0.3, tour_share=0.3)


def _give_up(search: SolverView, reason: str, cause: str) -> NoReturn:
    warn(f"exact ended without a proof, because {cause}.")
    raise Stop(reason)


def prove(search: SolverView, ascent_share: float, tour_share: float = 0) -> Iterator[None]:
    """Prove the optimum.

    If time is short, a quick bound gets `ascent_share` of it first. If the proof may not end in
    time, `tour_share` of it goes to the tour, which is then all that the user gets.
    """
    if prove_if_small(search):
        yield
        return
    graph, chain, descent_seconds = chained.first_descent(search)
    yield
    budget = search.budget
    tour_seconds = tour_share * budget.seconds_left if search.stops.time_limit else 0
    steps = _bound_and_branch(search, graph, chain, ascent_share)
    if tour_seconds:
        if easy_proof_seconds(search) < tour_seconds:
            turn = search.seconds + tour_seconds
            yield from itertools.takewhile(lambda _: search.seconds < turn, steps)
        with budget.share(tour_seconds):
            yield from _search_as_auto_does(search, graph, chain, descent_seconds)
    yield from steps


def _search_as_auto_does(
    search: SolverView, graph: native.Graph, chain: native.Chain, descent_seconds: float
) -> Iterator[None]:
    for step in evolve_while_it_pays(search, graph, descent_seconds):
        if step is not None and step.was_largest:
            return
        yield
    kicks = chained.kick_the_best(search, graph, chain)
    yield from itertools.takewhile(lambda _: search.budget.seconds_left > 0, kicks)


def _bound_and_branch(
    search: SolverView, graph: native.Graph, chain: native.Chain, ascent_share: float
) -> Iterator[None]:
    cities, budget = len(search.costs), search.budget
    is_large = ports(search) > MOST_PROGRAMME_PORTS
    if is_large or budget.seconds_left < _AMPLE * programme_seconds(search):
        bound_by_ascent(search, ascent_share * budget.seconds_left)
        yield
    chained.advance(search, chain, min(_MOST_FIRST_KICKS, _KICKS_PER_CITY * cities))
    yield
    if budget.seconds_left <= programme_seconds(search):
        yield from chained.kick_the_best(search, graph, chain)
    sizes = (min(most_members(cities), _FIRST_MEMBERS * _GROWTH**k) for k in itertools.count())
    try:
        tree = Tree(search)
    except NoSolver:
        yield from _improve(search, graph, _FIRST_MEMBERS * _GROWTH)
        bound_by_ascent(search, ascent_share * budget.seconds_left)
        yield
        raise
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


def _improve(search: SolverView, graph: native.Graph, members: int) -> Iterator[None]:
    """Evolve one population, since a shorter tour lets the proof drop branches sooner."""
    population = native.Population(graph)
    seconds = _SEEDING_SHARE * search.budget.seconds_left if search.stops.time_limit else math.inf
    grow(search, population, max(1, members), seconds)
    for _ in evolve(search, for_members(len(population)), population):
        yield


PRESETS = {"exact": Exact()}
