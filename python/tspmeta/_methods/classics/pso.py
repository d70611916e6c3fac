"""The classic particle swarm, on random keys."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tspmeta import Method, Search, operators, parameter
from tspmeta.population import (
    KeyPopulation,
    improve,
    local_search_parameter,
    show,
    start_tours,
)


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
        return KeyPopulation.BYTES * cities * self.population

    def run(self, search: Search) -> Iterator[None]:
        """Move the particles, and keep the best position of each."""
        steering = (self.inertia, self.cognitive, self.social, self.max_speed)
        tours = start_tours(search, self.population, self.greedy)
        bests, best_lengths = improve(search, self.local_search, tours)
        positions = operators.encode_keys(bests, search.rng.random(bests.shape))
        best_positions, velocities = positions.copy(), np.zeros(positions.shape)
        while True:
            leader = int(best_lengths.argmin())
            positions, velocities = operators.move_particles(
                positions, velocities, best_positions, leader, steering, search.draw_seed()
            )
            tours = operators.decode_keys(positions)
            tours, lengths = improve(search, self.local_search, tours, bests)
            if self.local_search != "none":
                # The keys are dealt out anew, so that the particle flies on from the improved tour.
                positions = operators.encode_keys(tours, positions)
            bests, best_lengths, better = operators.greedy_replacement(
                bests, best_lengths, tours, lengths
            )
            best_positions[better] = positions[better]
            show(search, bests, best_lengths, {"move": better})
            yield


PRESETS = {"pso": PSO()}
