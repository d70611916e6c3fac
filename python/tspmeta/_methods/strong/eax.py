"""The genetic algorithm with edge assembly crossover (Nagata and Kobayashi 2013)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta._driver.method import Solver, Stops, parameter
from tspmeta._driver.search import Search, SolverView
from tspmeta._driver.stops import is_bounded
from tspmeta._methods.strong.candidates import BYTES_PER_CITY, candidate_graph
from tspmeta._native import measure
from tspmeta._native import search as native
from tspmeta._system.machine import memory_share

MEMBER_BYTES_PER_CITY = 24
"""The memory of one tour of the population."""

_EVERY_CYCLE = 2**31
_MOST_MEMBERS = 500
_POPULATION_BYTES = 500_000_000


@dataclass(frozen=True, kw_only=True)
class EAX(Solver):
    """Edge assembly crossover on a population of Lin-Kernighan tours.

    Each tour mates with another. A child takes one alternating cycle of their differing edges
    (in the second stage, a block of cycles) and joins its subtours. Children are ranked by length
    gained per unit of edge entropy lost, and the best replace their own parent. An iteration is a
    generation, and each child counts as one evaluation. With no stop given, the search ends when
    the population has converged; with one, it starts again.
    """

    population: int = parameter(100, "Tours in the population.", low=2)
    brood: int = parameter(10, "A parent adopts the best of every so many children.", low=1)
    blocks: int = parameter(20, "Children of a mating in the block stage; 0 skips it.", low=0)
    patience: int = parameter(3, "Generations without real gain that end a stage.", low=1)

    takes_rules = False

    def run(self, search: Search) -> Iterator[None]:
        """Evolve one population after another."""
        search = SolverView(search)
        graph = candidate_graph(search)
        while True:
            population = native.Population(graph)
            grow(search, population, self.population)
            for _ in evolve(search, self, population):
                yield
            if not is_bounded(search.stops):
                return

    def stops(self, cities: int) -> Stops:
        """Set no limit: convergence ends the search."""
        return Stops()

    def memory(self, cities: int) -> int:
        """Return the size of the population and the graph."""
        return (BYTES_PER_CITY + MEMBER_BYTES_PER_CITY * self.population) * cities


def for_members(members: int) -> EAX:
    """Return a population's settings. Small ones have little variety to keep, so they hurry."""
    return EAX(brood=min(10, math.ceil(members / 4)), patience=1 if members < 16 else 2)


def most_members(cities: int) -> int:
    """Return the largest population that a method should choose by itself."""
    wanted = min(_POPULATION_BYTES, _MOST_MEMBERS * MEMBER_BYTES_PER_CITY * cities)
    return memory_share(wanted) // (MEMBER_BYTES_PER_CITY * cities)


def evolve(search: SolverView, eax: EAX, population: native.Population) -> Iterator[float]:
    """Run both stages; then let the best tour from elsewhere in, and run them again.

    That tour comes last because it would take over a young population. After each generation it
    yields how many more the mean would need, at this pace, to reach the present best.
    """
    outsider = search.best
    is_member = measure.tour_length(search.costs, population.tour()) == search.best_length
    yield 0
    yield from _converge(search, eax, population)
    if search.initial is not None or not is_member:
        population.add(outsider)
        yield from _converge(search, eax, population)


def _converge(search: SolverView, eax: EAX, population: native.Population) -> Iterator[float]:
    stages = [(_EVERY_CYCLE, False)]
    if eax.blocks:
        stages.append((eax.blocks, True))
    for most, blocks in stages:
        idle = 0
        while idle < eax.patience:
            children = search.afford(most, each=len(population))
            with search.record_if_interrupted(population.tour):
                made, gain, lag = population.breed(children, eax.brood, blocks, search.draw_seed())
            search.record_tour(population.tour(), max(1, made))
            # Gains count as real while they close the gap to the best at a fair pace.
            idle = idle + 1 if gain <= 0.01 * lag else 0
            yield lag / gain if gain else 0


def grow(
    search: SolverView, population: native.Population, size: int, seconds: float = math.inf
) -> int:
    """Add Lin-Kernighan tours up to `size`, or as many as fit in `seconds`; return how many."""
    started, threads, added = search.seconds, search.budget.context.threads, 0
    count = size if seconds == math.inf else max(2, threads)
    while (count := search.afford(min(count, size - len(population)))) > 0:
        with search.record_if_interrupted(
            lambda: population.tour() if len(population) else search.best
        ):
            population.grow(count, search.draw_seed())
        search.record_tour(population.tour(), count)
        added += count
        spent = search.seconds - started
        fitting = min((seconds - spent) * added / max(spent, 1e-9), 4 * added)
        count = threads * round(fitting / threads)
    return added


PRESETS = {"eax": EAX()}
