"""The grey wolf optimiser (Mirjalili, Mirjalili and Lewis 2014), on tours."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tspmeta import Method, Search, Stops, operators, parameter
from tspmeta.population import (
    Population,
    local_search_parameter,
    show,
    start_tours,
)
from tspmeta.population._draws import random_paths, random_tours

_LEADERS = 3


@dataclass(frozen=True, kw_only=True)
class GWO(Method):
    """The grey wolf optimiser, with its moves carried over from vectors to tours.

    For each of the three shortest tours a wolf draws |A| uniformly below a, which falls from 2 to
    0. If |A| < 1 it closes in, by copying a path of the share (1 - |A|) / 3 of that leader's
    tour. It also strays, by shuffling `stray` times the mean |A| consecutive cities. The new tour
    gets 2-opt and stays if it is shorter. The pack starts from nearest-neighbour tours and stops
    after 500 iterations.
    """

    population: int = parameter(50, "the number of wolves", low=_LEADERS)
    stray: int = parameter(30, "how many cities a wolf shuffles when |A| is 1", low=0)
    greedy: float = parameter(1.0, "the share of nearest-neighbour starts", low=0, high=1)
    local_search: str = local_search_parameter("2-opt")

    def run(self, search: Search) -> Iterator[None]:
        """Hunt behind alpha, beta and delta."""
        wolves = self.population
        pack = Population(search, start_tours(search, wolves, self.greedy), self.local_search)
        while True:
            a = 2 * (1 - search.progress)
            distances = search.rng.uniform(0, a, (_LEADERS, wolves))
            closing = (1 - distances) * (len(search.costs) / _LEADERS)
            straying = distances.sum(axis=0) * (self.stray / _LEADERS)
            sizes = np.concatenate((closing.ravel(), straying))
            paths = random_paths(search, len(sizes), sizes).reshape(-1, wolves, 2)
            moved = pack.tours
            for leader, copied in zip(pack.ranking()[:_LEADERS].tolist(), paths, strict=False):
                guide = pack.tours[leader : leader + 1].repeat(wolves, axis=0)
                moved = operators.graft_crossover(moved, guide, copied)
            moved = operators.reorder_crossover(moved, random_tours(search, wolves), paths[-1])
            accepted = {"move": pack.offer(pack.everyone, moved)}
            show(search, pack.tours, pack.lengths, accepted)
            yield

    def stops(self, cities: int) -> Stops:
        """Stop after 500 iterations."""
        return Stops(iterations=500)

    def memory(self, cities: int) -> int:
        """Count the pack's tours."""
        return Population.BYTES * self.population * cities


PRESETS = {"gwo": GWO()}
