"""The artificial fish swarm algorithm (Li, Shao and Qian 2002), on tours."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tspmeta import Method, Search, Stops, operators, parameter
from tspmeta.population import (
    Population,
    local_search_parameter,
    show,
    start_tours,
)
from tspmeta.population._draws import random_paths, random_tours

Rows = NDArray[np.intp]


@dataclass(frozen=True, kw_only=True)
class AFSA(Method):
    """The artificial fish swarm algorithm, with its moves carried over from vectors to tours.

    A fish sees those whose tours differ from its own in at most the share `visual` of the edges.
    Unless that is a crowd, it follows the best of them, or else swarms to the most central, by
    copying a path of `step` cities from a shorter tour. Failing that it preys: up to `tries`
    times it shuffles `step` consecutive cities, and keeps the first gain. After the last try it
    moves anyway, unless it is the best fish. Every new tour gets 2-opt. The school starts from
    nearest-neighbour tours and stops after 200 iterations.
    """

    population: int = parameter(50, "the number of fish", low=2)
    visual: float = parameter(
        0.3, "the share of edges in which seen fish may differ", low=0, high=1
    )
    crowding: float = parameter(1.0, "the share of the school that is a crowd", low=0, high=1)
    step: int = parameter(30, "the number of cities that a move changes", low=2)
    tries: int = parameter(5, "how often a fish looks for prey", low=1, high=1000)
    greedy: float = parameter(1.0, "the share of nearest-neighbour starts", low=0, high=1)
    local_search: str = local_search_parameter("2-opt")

    def run(self, search: Search) -> Iterator[None]:
        """Follow, swarm, prey, or move at random."""
        fish = self.population
        school = Population(search, start_tours(search, fish, self.greedy), self.local_search)
        while True:
            # One draw serves the whole iteration: a set of paths for each move a fish may make.
            paths = random_paths(search, (self.tries + 3) * fish, self.step).reshape(-1, fish, 2)
            orders, hungry = random_tours(search, fish), np.ones(fish, bool)
            for guides, copied in zip(self._guides(search, school), paths, strict=False):
                (rows,) = (hungry & (school.lengths[guides] < school.lengths)).nonzero()
                if len(rows):
                    own, theirs = school.tours.take((rows, guides[rows]), axis=0)
                    moved = operators.graft_crossover(own, theirs, copied[: len(rows)])
                    hungry[rows] = ~school.offer(rows, moved)
            (rows,) = hungry.nonzero()
            for attempt, shuffled in enumerate(paths[2:]):
                gives_up = attempt == self.tries
                if gives_up:
                    rows = rows[rows != school.lengths.argmin()]
                own, count = school.tours.take(rows, axis=0), len(rows)
                moved = operators.reorder_crossover(own, orders[:count], shuffled[:count])
                rows = rows[~school.offer(rows, moved, force=gives_up)]
            show(search, school.tours, school.lengths)
            yield

    def _guides(self, search: Search, school: Population) -> tuple[Rows, Rows]:
        """For each fish, the best and the most central that it sees; itself in a crowd."""
        costs = search.costs
        distances = operators.edge_distances(school.tours, directed=not costs.symmetric)
        sees = distances <= self.visual * len(costs)
        crowded = sees.sum(axis=1) > self.crowding * self.population
        sees[crowded] = False
        sees[school.everyone, school.everyone] = True
        ranking = school.ranking()
        spread = np.where(sees, sees.astype(float) @ distances.astype(float), np.inf)
        return ranking[sees[:, ranking].argmax(axis=1)], spread.argmin(axis=1)

    def stops(self, cities: int) -> Stops:
        """Stop after 200 iterations."""
        return Stops(iterations=200)

    def memory(self, cities: int) -> int:
        """Count the school's tours and the distances between them."""
        return self.population * (Population.BYTES * cities + 40 * self.population)


PRESETS = {"afsa": AFSA()}
