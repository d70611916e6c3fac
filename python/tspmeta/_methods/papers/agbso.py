"""Brain storm optimisation, and its agglomerative greedy form (Wu and Fu 2020)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tspmeta import Method, Search, Stops, operators, parameter
from tspmeta.population import (
    KeyPopulation,
    Population,
    inherited,
    local_search_parameter,
    show,
    start_tours,
)

Mask = NDArray[np.bool_]


_SMALL = 150  # The paper starts and stops differently up to this many cities.
_GREEDY_SHARE = 0.9


@dataclass(frozen=True, kw_only=True)
class AGBSO(Method):
    """Agglomerative greedy brain storm optimisation (Wu and Fu 2020).

    Each iteration clusters the population and gives every member a rival, an idea made from one
    cluster by exchanging two cities or from two by heuristic crossover. The shorter one stays.
    """

    population: int = parameter(100, "the number of tours", low=2)
    clusters: int = parameter(5, "the number of clusters", low=1)
    p_replace: float = parameter(0.3, "the chance that a centre is replaced", low=0, high=1)
    p_one: float = parameter(0.6, "the chance that an idea has one cluster", low=0, high=1)
    p_one_centre: float = parameter(0.45, "the chance that it gives its centre", low=0, high=1)
    p_two_centres: float = parameter(0.5, "the chance that two give their centres", low=0, high=1)
    ward: bool = parameter(True, "cluster by Ward's linkage, not k-means (BSO1)")
    tour_operators: bool = parameter(True, "exchange and cross tours, not blend keys (BSO2)")
    greedy_start: bool = parameter(True, "nearest-neighbour starts above 150 cities (BSO3)")
    slope: float = parameter(20.0, "k of Eq. 5, when keys are blended", low=1e-9)
    local_search: str = local_search_parameter("none")
    iterations: int | None = parameter(None, "the default stop, if not the paper's", low=1)

    def run(self, search: Search) -> Iterator[None]:
        """Run Algorithm 1 of the paper, with the components that are switched on."""
        chances = (self.p_one, self.p_one_centre, self.p_two_centres)
        members = self._first_population(search)
        while True:
            labels = self._cluster(search, members)
            centres, sources = operators.choose_sources(
                labels, members.lengths, chances, search.draw_seed()
            )
            self._replace_a_centre(search, members, centres)
            taken = self._offer_ideas(search, members, sources)
            has_one = sources[:, 0] == sources[:, 1]
            accepted = {"one cluster": taken[has_one], "two clusters": taken[~has_one]}
            show(search, members.tours, members.lengths, accepted, clusters=labels, centres=centres)
            yield

    def _cluster(self, search: Search, members: Population) -> NDArray[np.int32]:
        """Line 4: by Ward's linkage (Eq. 6), or by k-means on the keys."""
        if isinstance(members, KeyPopulation) and not self.ward:
            return operators.k_means(members.keys, self.clusters, search.draw_seed())
        directed = not search.costs.symmetric
        return operators.ward_clusters_of_tours(members.tours, self.clusters, directed=directed)

    def _replace_a_centre(self, search: Search, members: Population, centres: list[int]) -> None:
        """Lines 6 to 8. The best tour is spared."""
        if search.rng.random() < self.p_replace:
            centre = centres[search.draw_seed() % len(centres)]
            if centre != members.lengths.argmin():
                stranger = operators.random_tours(1, len(search.costs), search.draw_seed())
                members.offer(np.array([centre]), stranger, force=True)

    def _offer_ideas(self, search: Search, members: Population, sources: NDArray[np.int32]) -> Mask:
        """Lines 24 and 25: by Eq. 4 and 5 on keys, or by the exchange and Algorithm 2 on tours.

        The paper judges each idea before it makes the next. Here all are made first.
        """
        costs, seed = search.costs, search.draw_seed()
        if isinstance(members, KeyPopulation) and not self.tour_operators:
            horizon = self._iterations(len(costs))
            step = step_size(search.progress * horizon, horizon, self.slope)
            keys = operators.blend_keys(members.keys, sources, step, seed)
            return members.offer_keys(members.everyone, keys)
        ideas = operators.breed_tours(costs, members.tours, sources, seed)
        return members.offer(members.everyone, ideas, parents=sources[:, 0])

    def _first_population(self, search: Search) -> Population:
        cities = len(search.costs)
        greedy = _GREEDY_SHARE if self.greedy_start and cities > _SMALL else 0.0
        tours = start_tours(search, self.population, greedy)
        if self.ward and self.tour_operators:
            return Population(search, tours, self.local_search)
        return KeyPopulation(search, tours, self.local_search, bound=math.sqrt(cities))

    def _iterations(self, cities: int) -> int:
        return self.iterations or (600 if cities <= _SMALL else 1000)

    def stops(self, cities: int) -> Stops:
        """Stop after 600 iterations up to 150 cities, and after 1,000 above."""
        return Stops(iterations=self._iterations(cities))

    def memory(self, cities: int) -> int:
        """Count the population and the distances between its members."""
        return self.population * (KeyPopulation.BYTES * cities + 8 * self.population)


@dataclass(frozen=True, kw_only=True)
class BSO(AGBSO):
    """Brain storm optimisation (Shi 2011) on random keys: AG-BSO without its three components."""

    p_replace: float = inherited(AGBSO, "p_replace", 0.4)
    p_one: float = inherited(AGBSO, "p_one", 0.5)
    p_one_centre: float = inherited(AGBSO, "p_one_centre", 0.4)
    p_two_centres: float = inherited(AGBSO, "p_two_centres", 0.45)
    ward: bool = inherited(AGBSO, "ward", False)
    tour_operators: bool = inherited(AGBSO, "tour_operators", False)
    greedy_start: bool = inherited(AGBSO, "greedy_start", False)


def step_size(iteration: float, iterations: int, slope: float) -> float:
    """The sigmoid of Eq. 5, written with tanh so that it cannot overflow."""
    return (1 + math.tanh((iterations / 2 - iteration) / slope / 2)) / 2


PRESETS = {
    "agbso": AGBSO(),
    "bso": BSO(),
    "agbso+": AGBSO(population=30, local_search="lin-kernighan", iterations=40),
}
