"""The genetic algorithm."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tspmeta import Method, Search, Stops, operators, parameter
from tspmeta.population import (
    Population,
    improve,
    local_search_parameter,
    show,
    start_tours,
)
from tspmeta.population._draws import random_positions

Rows = NDArray[np.intp]
Tours = NDArray[np.int32]
Lengths = NDArray[np.int64]


_CROSSOVERS = {
    "ox": operators.order_crossover,
    "pmx": operators.partially_mapped_crossover,
}
_MUTATIONS = {
    "reverse": operators.reverse_mutation,
    "insert": operators.insert_mutation,
    "exchange": operators.exchange_mutation,
}


@dataclass(frozen=True, kw_only=True)
class GA(Method):
    """A genetic algorithm with tournaments, OX, reverse mutation and 2-opt.

    Each generation breeds as many children as there are tours, and the shortest of parents and
    children survive. Tours of equal length come last, so copies cannot take the population over.
    It starts from nearest-neighbour tours and stops after 500 generations.

    `GA(local_search="none", greedy=0)` is the bare algorithm that papers often compare with.
    """

    population: int = parameter(100, "the number of tours", low=2)
    tournament: int = parameter(2, "how many tours compete to be a parent", low=1, high=1000)
    crossover: str = parameter("ox", "the crossover", choices=(*_CROSSOVERS, "heuristic"))
    mutation: str = parameter("reverse", "the mutation", choices=tuple(_MUTATIONS))
    p_mutation: float = parameter(0.2, "the chance that a child mutates", low=0, high=1)
    greedy: float = parameter(1.0, "the share of nearest-neighbour starts", low=0, high=1)
    local_search: str = local_search_parameter("2-opt")

    def run(self, search: Search) -> Iterator[None]:
        """Select, cross, mutate, improve and cull."""
        starts = start_tours(search, self.population, self.greedy)
        tours, lengths = improve(search, self.local_search, starts)
        survivors = _fittest(lengths)
        while True:
            lengths = lengths[survivors]
            # Survivors are in order of fitness, so the lowest number wins a tournament.
            entrants = search.rng.integers(self.population, size=(self.tournament, 2, len(lengths)))
            mothers, fathers = tours.take(survivors[entrants.min(axis=0)], axis=0)
            children = self._mutate(search, self._cross(search, mothers, fathers))
            children, child_lengths = improve(search, self.local_search, children, fathers)
            tours = np.concatenate((tours.take(survivors, axis=0), children))
            lengths = np.concatenate((lengths, child_lengths))
            survivors = _fittest(lengths)[: self.population]
            show(search, tours, lengths, survivors=survivors)
            yield

    def _cross(self, search: Search, mothers: Tours, fathers: Tours) -> Tours:
        costs, cuts = search.costs, random_positions(search, self.population)
        if self.crossover == "heuristic":
            return operators.heuristic_crossover(costs, mothers, fathers, cuts[:, 0])
        return _CROSSOVERS[self.crossover](mothers, fathers, cuts)

    def _mutate(self, search: Search, tours: Tours) -> Tours:
        # The children are in random order, so the first few are a random sample.
        mutants = tours[: search.rng.binomial(self.population, self.p_mutation)]
        positions = random_positions(search, len(mutants))
        mutants[:] = _MUTATIONS[self.mutation](mutants, positions)
        return tours

    def stops(self, cities: int) -> Stops:
        """Stop after 500 generations."""
        return Stops(iterations=500)

    def memory(self, cities: int) -> int:
        """Count parents, children and tournaments."""
        return self.population * (2 * Population.BYTES * cities + 16 * self.tournament)


def _fittest(lengths: Lengths) -> Rows:
    """Order tours by length, with every repeat of a length after all the others."""
    order = lengths.argsort(kind="stable")
    ranked = lengths[order]
    repeats = ranked[1:] == ranked[:-1]
    order[1:] = order[1:][repeats.argsort(kind="stable")]
    return order


PRESETS = {"ga": GA()}
