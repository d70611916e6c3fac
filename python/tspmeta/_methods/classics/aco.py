"""The MAX-MIN ant system."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tspmeta import Method, Search, Stops, operators, parameter
from tspmeta.population import (
    improve,
    local_search_parameter,
    show,
    start_tours,
)

Tours = NDArray[np.int32]


@dataclass(frozen=True, kw_only=True)
class ACO(Method):
    """MAX-MIN ant system with candidate lists and local search.

    An ant goes to an unvisited neighbour with a chance proportional to trail^alpha / distance^beta.
    Trails evaporate, one good tour lays new ones, and none falls below 1 / 2n of the highest.
    Trails are kept on the neighbour lists only, so memory is linear.
    """

    population: int = parameter(10, "the number of ants", low=1, high=65535)
    generations: int = parameter(200, "the iterations when no stop is given", low=1)
    alpha: float = parameter(1.0, "the weight of the trail", low=0, high=10)
    beta: float = parameter(3.0, "the weight of nearness", low=0)
    evaporation: float = parameter(0.2, "rho; take about 0.02 without local search", low=0, high=1)
    neighbours: int = parameter(20, "the length of the candidate lists", low=1, high=500)
    best_interval: int = parameter(
        2, "the best tour ever lays the trail every so many iterations", low=1
    )
    restart: int = parameter(250, "trails are reset after so many iterations without gain", low=1)
    greedy: float = parameter(
        1.0, "1 for a nearest-neighbour first tour, 0 for a random one", low=0, high=1
    )
    local_search: str = local_search_parameter("or-opt")

    def stops(self, cities: int) -> Stops:
        """Stop after a fixed number of iterations."""
        return Stops(iterations=self.generations)

    def memory(self, cities: int) -> int:
        """Count the ants' tours and the tables over the candidate lists."""
        return cities * (16 * self.population + 48 * self.neighbours)

    def run(self, search: Search) -> Iterator[None]:
        """Build tours, improve them, evaporate and lay trails. The highest trail is 1."""
        costs, lowest = search.costs, 1 / (2 * len(search.costs))
        search.evaluate(start_tours(search, 1, self.greedy))
        neighbours = operators.neighbour_lists(costs, self.neighbours)
        nearness = _nearness(operators.neighbour_distances(costs, self.neighbours), self.beta)
        trails, idle = np.ones_like(nearness), 0
        while True:
            record = search.best_length
            appeal = trails**self.alpha * nearness
            tours, lengths = operators.walk_ants(costs, appeal, self.population, search.draw_seed())
            # Once the best tour is a local optimum, only the edges that it lacks need a look.
            parents = np.tile(search.best, (len(tours), 1)) if search.iteration else None
            tours, lengths = improve(search, self.local_search, tours, parents)
            best_ever = (search.iteration + 1) % self.best_interval == 0
            layer = search.best if best_ever else tours[lengths.argmin()]
            trails *= 1 - self.evaporation
            trails[_on_tour(neighbours, layer, search.costs.symmetric)] += self.evaporation
            np.maximum(trails, lowest, out=trails)
            idle = 0 if search.best_length < record else idle + 1
            if idle >= self.restart:
                trails, idle = np.ones_like(nearness), 0
            show(search, tours, lengths)
            yield


def _nearness(distances: NDArray[np.float64], beta: float) -> NDArray[np.float64]:
    """Return 1 / distance^beta, in proportion to each row's largest, so that no beta overflows.

    An entry may vanish. An ant with no other left goes to the nearest city, as a large beta asks.
    """
    with np.errstate(under="ignore"):
        nearness: NDArray[np.float64] = (distances.min(axis=1, keepdims=True) / distances) ** beta
    return nearness


def _on_tour(neighbours: Tours, tour: Tours, symmetric: bool) -> NDArray[np.bool_]:
    """Mark the entries of the neighbour lists that are edges of the tour."""
    beside = np.empty((len(tour), 1), dtype=tour.dtype)
    marked = np.zeros(neighbours.shape, dtype=bool)
    for step in (-1, 1) if symmetric else (-1,):
        beside[tour, 0] = np.roll(tour, step)
        marked |= neighbours == beside
    return marked


PRESETS = {"aco": ACO()}
