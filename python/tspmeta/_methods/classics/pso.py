"""The classic particle swarm, on random keys."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tspmeta._driver.method import Method, parameter
from tspmeta._driver.search import Search
from tspmeta._methods.support.local_search import improve, local_search_parameter
from tspmeta._methods.support.population import KEY_BYTES, start_tours
from tspmeta._native import methods, variation


@dataclass(frozen=True, kw_only=True)
class PSO(Method):
    """Classic particle swarm: each city has a real key, and a tour lists the cities by key.

    v = w v + c1 r1 (pbest - x) + c2 r2 (gbest - x), and then x = x + v. With w = 1 these are
    Eq. 1 and 2 of Yousefikhoshbakht (2021), where this method is the baseline. It stops after
    1,000 iterations.
    """

    population: int = parameter(50, "the number of particles", low=2)
    greedy: float = parameter(0.0, "the share of nearest-neighbour starts", low=0, high=1)
    inertia: float = parameter(1.0, "w, the share of its velocity that is kept", low=0, high=1)
    cognitive: float = parameter(2.0, "c1, the weight of the particle's own best", low=0, high=10)
    social: float = parameter(2.0, "c2, the weight of the swarm's best", low=0, high=10)
    max_speed: float = parameter(0.05, "the largest step; keys start in 0 to 1", low=0, high=10)
    local_search: str = local_search_parameter("none")

    def memory(self, cities: int) -> int:
        """Count the keys, velocities and tours."""
        return KEY_BYTES * cities * self.population

    def run(self, search: Search) -> Iterator[None]:
        """Move the particles, and keep the best position of each."""
        costs = search.costs
        steering = (self.inertia, self.cognitive, self.social, self.max_speed)
        tours = start_tours(search, self.population, self.greedy)
        bests, best_lengths = improve(search, self.local_search, tours)
        positions = variation.encode_keys(costs, bests, search.rng.random(bests.shape))
        best_positions, velocities = positions.copy(), np.zeros(positions.shape)
        while True:
            leader = int(best_lengths.argmin())
            methods.move_particles(
                costs, positions, velocities, best_positions, leader, steering, search.draw_seed()
            )
            tours = variation.decode_keys(costs, positions, None)
            tours, lengths = improve(search, self.local_search, tours, bests)
            if self.local_search != "none":
                # The keys are dealt out anew, so that the particle flies on from the improved tour.
                positions = variation.encode_keys(costs, tours, positions)
            better = lengths < best_lengths
            bests[better], best_lengths[better] = tours[better], lengths[better]
            best_positions[better] = positions[better]
            yield


PRESETS = {"pso": PSO()}
