"""Artificial ecosystem optimisation (Nguyen and Bui 2021)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from tspmeta import Method, Search, Stops, parameter
from tspmeta.population import (
    KeyPopulation,
    local_search_parameter,
    show,
    start_tours,
)

Keys = NDArray[np.float64]


_BOUND = 1000.0


@dataclass(frozen=True, kw_only=True)
class AEO(Method):
    """Artificial ecosystem optimisation (Nguyen and Bui 2021), on random keys.

    One organism produces, the others consume, and then all decompose around the best. Each new
    tour gets its best 2-opt move, and replaces its organism's if it is shorter.
    """

    population: int | None = parameter(None, "the number of organisms, if not the paper's", low=2)
    local_search: str = local_search_parameter("one-2-opt-move")
    reach: int | None = parameter(
        None, "let a move reorder only this many consecutive cities", low=2
    )
    iterations: int | None = parameter(None, "the default stop, if not the paper's", low=1)

    def run(self, search: Search) -> Iterator[None]:
        """Run Algorithm 2 of the paper."""
        tours = start_tours(search, self._sizes(len(search.costs))[0])
        organisms = KeyPopulation(search, tours, self.local_search, _BOUND, self.reach)
        while True:
            best = organisms.keys[organisms.lengths.argmin()].copy()
            keys, plant = self._consume(search, organisms.keys, best)
            accepted = {"consumption": organisms.offer_keys(organisms.everyone, keys)}
            keys = self._decompose(search, organisms.keys, best)
            accepted["decomposition"] = organisms.offer_keys(organisms.everyone, keys)
            show(search, organisms.tours, organisms.lengths, accepted, roles=partial(roles, plant))
            yield

    def _consume(self, search: Search, keys: Keys, best: Keys) -> tuple[Keys, Keys]:
        """Lines 11 to 23: the first produces, the others consume. With each one's plant share."""
        rng, count = search.rng, len(keys)
        theta, stranger = rng.random(), rng.uniform(-_BOUND, _BOUND, len(best))
        producer = produce(best, stranger, search.progress, theta)
        kind, thetas = rng.random((2, count, 1))
        prey = keys.take(rng.integers(count, size=count), axis=0)
        factor = consumption_factor(rng.standard_cauchy((count, 1)))
        plant = plant_share(kind, thetas)
        moved = consume(keys, producer, prey, factor, plant)
        moved[0] = producer
        return moved, plant

    def _decompose(self, search: Search, keys: Keys, best: Keys) -> Keys:
        """Lines 25 to 29."""
        rng, shape = search.rng, (len(keys), 1)
        normal, theta = rng.standard_normal(shape), rng.random(shape)
        return decompose(
            keys, best, normal, *decomposition_weights(theta, rng.uniform(1, 2, shape))
        )

    def _sizes(self, cities: int) -> tuple[int, int]:
        """Population and iterations. The paper gives them for 14, 30 and about 50 cities."""
        population, iterations = (
            (10, 50) if cities <= 14 else (20, 200) if cities <= 30 else (40, 300)
        )
        return self.population or population, self.iterations or iterations

    def stops(self, cities: int) -> Stops:
        """Stop after 50 iterations up to 14 cities, 200 up to 30, and 300 above."""
        return Stops(iterations=self._sizes(cities)[1])

    def memory(self, cities: int) -> int:
        """Count the organisms' keys and tours."""
        return KeyPopulation.BYTES * self._sizes(cities)[0] * cities


def produce(best: Keys, stranger: Keys, progress: float, theta: float) -> Keys:
    """Eq. 7: a mix of the best and a random organism, nearer the best as the search goes on."""
    weight = (1 - progress) * theta
    return (1 - weight) * best + weight * stranger


def plant_share(kind: Keys, theta: Keys) -> Keys:
    """Choose Eq. 8, 9 or 10 with equal chances: all of the producer, none, or the share theta."""
    return np.where(kind < 1 / 3, 1.0, np.where(kind < 2 / 3, 0.0, theta))


def roles(plant: Keys) -> NDArray[np.str_]:
    """Name the organisms by what they eat."""
    names = np.select([plant == 1, plant == 0], ["herbivore", "carnivore"], "omnivore").ravel()
    names[0] = "producer"
    return names


def consume(keys: Keys, producer: Keys, prey: Keys, factor: Keys, plant: Keys) -> Keys:
    """Eq. 10, which holds Eq. 8 and 9: a step away from the producer and from another organism."""
    return keys + factor * (keys - (prey + plant * (producer - prey)))


def consumption_factor(ratio_of_normals: Keys) -> Keys:
    """Eq. 11. The ratio of two standard normal variates is a Cauchy variate."""
    return ratio_of_normals / 2


def decompose(keys: Keys, best: Keys, normal: Keys, beta1: Keys, beta2: Keys) -> Keys:
    """Eq. 12, with the terms in `best` gathered."""
    step = 3 * normal
    return (1 + step * beta1) * best - step * beta2 * keys


def decomposition_weights(theta3: Keys, theta4: Keys) -> tuple[Keys, Keys]:
    """Eq. 13."""
    return theta3 * theta4 - 1, 2 * theta3 - 1


PRESETS = {
    "aeo": AEO(),
    "aeo+": AEO(population=20, local_search="lin-kernighan", reach=50, iterations=30),
}
