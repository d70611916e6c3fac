"""Artificial ecosystem optimisation (Nguyen and Bui 2021)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tspmeta._driver.method import Method, Stops, parameter
from tspmeta._driver.search import Search
from tspmeta._methods.support.local_search import local_search_parameter
from tspmeta._methods.support.population import (
    KEY_BYTES,
    KeyPopulation,
    Keys,
    reach_parameter,
    start_tours,
)

_BOUND = 1000.0


@dataclass(frozen=True, kw_only=True)
class AEO(Method):
    """Artificial ecosystem optimisation (Nguyen and Bui 2021), on random keys.

    One organism produces, the others consume, and then all decompose around the best. Each new
    tour gets its best 2-opt move, and replaces its organism's if it is shorter.
    """

    population: int | None = parameter(None, "the number of organisms, if not the paper's", low=2)
    local_search: str = local_search_parameter("one-2-opt-move")
    reach: int | None = reach_parameter()
    iterations: int | None = parameter(None, "the default stop, if not the paper's", low=1)

    def run(self, search: Search) -> Iterator[None]:
        """Run Algorithm 2 of the paper."""
        rng = search.rng
        tours = start_tours(search, self._sizes(len(search.costs))[0])
        organisms = KeyPopulation(search, tours, self.local_search, _BOUND, self.reach)
        while True:
            best = organisms.keys[organisms.lengths.argmin()].copy()
            producer = _produce(rng, best, search.progress)
            organisms.offer_keys(organisms.everyone, _consume(rng, organisms.keys, producer))
            organisms.offer_keys(organisms.everyone, _decompose(rng, organisms.keys, best))
            yield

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
        return KEY_BYTES * self._sizes(cities)[0] * cities


def _produce(rng: np.random.Generator, best: Keys, progress: float) -> Keys:
    """Eq. 7: a mix of the best and a random organism, nearer the best as the search goes on."""
    weight = (1 - progress) * rng.random()
    return (1 - weight) * best + weight * rng.uniform(-_BOUND, _BOUND, len(best))


def _consume(rng: np.random.Generator, keys: Keys, producer: Keys) -> Keys:
    """Eq. 8 to 11: steps away from the producer, from another organism, or from a mix of both."""
    count = len(keys)
    kind, theta = rng.random((2, count, 1))
    plant = np.where(kind < 1 / 3, 1.0, np.where(kind < 2 / 3, 0.0, theta))
    food = keys.take(rng.integers(count, size=count), axis=0)
    food += plant * (producer - food)
    moved: Keys = keys + rng.standard_cauchy((count, 1)) / 2 * (keys - food)
    moved[0] = producer
    return moved


def _decompose(rng: np.random.Generator, keys: Keys, best: Keys) -> Keys:
    """Eq. 12 and 13."""
    shape = (len(keys), 1)
    step, theta = 3 * rng.standard_normal(shape), rng.random(shape)
    beta1, beta2 = theta * rng.uniform(1, 2, shape) - 1, 2 * theta - 1
    moved: Keys = (1 + step * beta1) * best - step * beta2 * keys
    return moved


PRESETS = {
    "aeo": AEO(),
    "aeo+": AEO(population=20, local_search="lin-kernighan", reach=50, iterations=30),
}
