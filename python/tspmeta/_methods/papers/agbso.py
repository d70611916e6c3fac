"""Brain storm optimisation, and its agglomerative greedy form (Wu and Fu 2020)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tspmeta._driver.method import Method, Stops, parameter
from tspmeta._driver.search import Search
from tspmeta._methods.support.baseline import inherited
from tspmeta._methods.support.local_search import local_search_parameter
from tspmeta._methods.support.population import (
    KEY_BYTES,
    KeyPopulation,
    Population,
    random_tours,
    start_tours,
)
from tspmeta._native import clustering, papers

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
        costs, directed = search.costs, not search.costs.symmetric
        chances = (self.p_one, self.p_one_centre, self.p_two_centres)
        members = self._first_population(search)
        keyed = members if isinstance(members, KeyPopulation) else None
        while True:
            if keyed is None or self.ward:
                labels = clustering.ward_clusters_of_tours(
                    costs, members.tours, directed, self.clusters
                )
            else:
                labels = clustering.k_means(costs, keyed.keys, self.clusters, search.draw_seed())
            centres, sources = papers.choose_sources(
                labels, members.lengths, chances, search.draw_seed()
            )
            if search.rng.random() < self.p_replace:
                centre = centres[search.draw_seed() % len(centres)]
                if centre != members.lengths.argmin():
                    members.offer(np.array([centre]), random_tours(search, 1), force=True)
            if keyed is None or self.tour_operators:
                ideas = papers.breed_tours(costs, members.tours, sources, search.draw_seed())
                members.offer(members.everyone, ideas, parents=sources[:, 0])
            else:
                step, seed = self._step(search), search.draw_seed()
                keys = papers.blend_keys(costs, keyed.keys, sources, step, seed)
                keyed.offer_keys(keyed.everyone, keys)
            yield

    def _first_population(self, search: Search) -> Population:
        cities = len(search.costs)
        greedy = _GREEDY_SHARE if self.greedy_start and cities > _SMALL else 0.0
        tours = start_tours(search, self.population, greedy)
        if self.ward and self.tour_operators:
            return Population(search, tours, self.local_search)
        return KeyPopulation(search, tours, self.local_search, bound=math.sqrt(cities))

    def _step(self, search: Search) -> float:
        """The sigmoid of Eq. 5, written with tanh so that it cannot overflow."""
        iterations_to_halfway = (0.5 - search.progress) * self._iterations(len(search.costs))
        return (1 + math.tanh(iterations_to_halfway / self.slope / 2)) / 2

    def _iterations(self, cities: int) -> int:
        return self.iterations or (600 if cities <= _SMALL else 1000)

    def stops(self, cities: int) -> Stops:
        """Stop after 600 iterations up to 150 cities, and after 1,000 above."""
        return Stops(iterations=self._iterations(cities))

    def memory(self, cities: int) -> int:
        """Count the population and the distances between its members."""
        return self.population * (KEY_BYTES * cities + 8 * self.population)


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


PRESETS = {
    "agbso": AGBSO(),
    "bso": BSO(),
    "agbso+": AGBSO(population=30, local_search="lin-kernighan", iterations=40),
}
