"""Populations of `eax` that are sized to fit the time that is left."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from tspmeta._driver.search import SolverView
from tspmeta._methods.strong.eax import evolve, for_members, grow, most_members
from tspmeta._native import search as native

FEWEST_MEMBERS = 3

_FIRST_MEMBERS = 16
_GROWTH = 3
_SAFETY = 1.1
_MOST_GENERATIONS_AHEAD = 20


class Fruitless(NamedTuple):
    """A population has ended without a shorter tour."""

    seconds: float
    was_largest: bool


def first_lifetime(search: SolverView, graph: native.Graph) -> float:
    """Guess how many times longer a population's whole life is than its seeding."""
    return (1.3 + len(graph) / 25_000) if search.costs.symmetric else 2.5


def evolve_while_it_pays(
    search: SolverView, graph: native.Graph, descent_seconds: float
) -> Iterator[Fruitless | None]:
    """Evolve ever larger populations, sizing the last to end with the time. Yield each step."""
    member_seconds = descent_seconds / search.budget.context.threads
    lifetime = first_lifetime(search, graph)
    size, most = _FIRST_MEMBERS, most_members(len(graph))
    for number in itertools.count():
        seconds = search.budget.seconds_left / lifetime
        fitting = min(most, seconds / max(member_seconds, 1e-9))
        if fitting + (number == 0) < FEWEST_MEMBERS:
            return
        size = most if fitting < 2 * _GROWTH * size else size
        started, before = search.seconds, search.best_length
        population = native.Population(graph)
        if number == 0 and search.initial is None:
            population.add(search.best)
        added = grow(search, population, size, seconds)
        seeding = search.seconds - started
        yield from evolve_in_time(search, population)
        member_seconds = seeding / added
        lifetime = _SAFETY * max(1.0, (search.seconds - started) / max(seeding, 1e-9))
        if number and search.best_length == before:
            yield Fruitless(search.seconds - started, size == most)
        size = min(most, _GROWTH * size)


def evolve_in_time(search: SolverView, population: native.Population) -> Iterator[None]:
    """Evolve a population, and drop its longest tours if it would not converge by the limit."""
    before = search.seconds
    for generations in evolve(search, for_members(len(population)), population):
        needed = min(_MOST_GENERATIONS_AHEAD, 2 * generations) * (search.seconds - before)
        if needed > (left := search.budget.seconds_left) > 0:
            members = len(population)
            population.cull(max(FEWEST_MEMBERS, int(members * max(0.75, left / needed))))
        yield
        before = search.seconds
