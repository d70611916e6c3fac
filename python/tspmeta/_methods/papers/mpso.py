"""The modified particle swarm of Yousefikhoshbakht (2021)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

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
Lengths = NDArray[np.int64]


# 2n tours grow quadratically. Beyond 1,000 cities, far past the paper's 575, the swarm shrinks.
_MOST_CITIES_IN_SWARM = 2_000_000
_FEWEST_PARTICLES = 4


@dataclass(frozen=True, kw_only=True)
class MPSO(Method):
    """Modified particle swarm: particles take in the runs of cities that good tours share.

    A particle's guide is the best tour ever (gbest) or the best present particle (gcbest). The
    runs common to the guide and the particle's own best (pbest) are inserted into the particle.
    From Yousefikhoshbakht (2021), "Solving the Traveling Salesman Problem: A Modified
    Metaheuristic Algorithm", Figure 4.
    """

    population: int | None = parameter(
        None, "m, the number of particles; none means 2n, and fewer beyond 1,000 cities", low=2
    )
    patience: int | None = parameter(
        None,
        "SC: with no stop given, end after so many iterations without gain; none means n/4",
        low=1,
    )
    greedy: float = parameter(0.0, "the share of nearest-neighbour starts", low=0, high=1)
    alpha: float = parameter(0.1, "the chance of following gbest at first", low=0, high=1)
    beta: float = parameter(0.9, "the chance of following gbest in the end", low=0, high=1)
    neighbours: int = parameter(40, "near cities that the four local searches try", low=1, high=500)
    forgetting: float = parameter(0.0, "the chance that a common edge is left out", low=0, high=1)
    shuffle: bool = parameter(False, "runs come in random order instead of the particle's")
    local_search: str = local_search_parameter("none")

    def stops(self, cities: int) -> Stops:
        """Stop after SC iterations without a better tour."""
        return Stops(stall=self._patience(cities))

    def memory(self, cities: int) -> int:
        """Count the particles, their bests and the kernels' copies of both."""
        return cities * (24 * self._particles(cities) + 4 * self.neighbours)

    def run(self, search: Search) -> Iterator[None]:
        """Figure 4."""
        particles = start_tours(search, self._particles(len(search.costs)), greedy=self.greedy)
        particles, lengths = improve(search, self.local_search, particles)
        bests, best_lengths = particles.copy(), np.full_like(lengths, np.iinfo(np.int64).max)
        while True:
            search.afford(1, each=len(particles))
            guides, choices = self._guides(search, particles, lengths, bests)
            particles, lengths = operators.insert_common_runs(
                search.costs,
                particles,
                bests,
                guides,
                choices,
                search.draw_seed(),
                forgetting=self.forgetting,
                shuffle=self.shuffle,
            )
            lengths = search.record(particles, lengths)
            if self.local_search != "none":
                particles, lengths = improve(search, self.local_search, particles, parents=bests)
            better = lengths < best_lengths
            if better.any():
                bests[better], best_lengths[better] = self._descend(search, particles[better])
            show(search, bests, best_lengths, {"move": better}, roles=partial(roles, choices))
            yield

    def _guides(
        self, search: Search, particles: Tours, lengths: Lengths, bests: Tours
    ) -> tuple[Tours, Tours]:
        """Section 3.2: return gcbest and gbest, and which of them each particle follows."""
        # With no budget to take a share of, the shortest possible run is the horizon.
        progress = search.progress or min(search.iteration / self._patience(len(search.costs)), 1)
        follows_gbest = search.rng.random(len(bests)) < gbest_chance(
            self.alpha, self.beta, progress
        )
        return np.array([particles[lengths.argmin()], search.best]), follows_gbest.astype(np.int32)

    def _descend(self, search: Search, tours: Tours) -> tuple[Tours, Lengths]:
        """Apply insert, exchange, 2-opt and 3-inverse until none of them gains."""
        affordable = tours[: search.afford(len(tours))]
        tours, lengths = operators.four_searches(
            search.costs, affordable, neighbours=self.neighbours
        )
        return tours, search.record(tours, lengths)

    def _patience(self, cities: int) -> int:
        return self.patience or max(cities // 4, 1)

    def _particles(self, cities: int) -> int:
        affordable = max(_MOST_CITIES_IN_SWARM // cities, _FEWEST_PARTICLES)
        return self.population or min(2 * cities, affordable)


def roles(choices: Tours) -> NDArray[np.str_]:
    """Name the particles by their guide."""
    return np.where(choices, "follows gbest", "follows gcbest")


def gbest_chance(alpha: float, beta: float, progress: float) -> float:
    """a1 of section 3.2, which rises from alpha to beta."""
    return alpha + (beta - alpha) * progress


PRESETS = {
    "mpso": MPSO(),
    "mpso+": MPSO(
        population=10,
        patience=10,
        greedy=1.0,
        forgetting=0.05,
        shuffle=True,
        local_search="lin-kernighan",
    ),
}
