"""What the classic and the modified particle swarm share: their size and their stop."""

from dataclasses import dataclass

from tspmeta._methods.base import Method, Stops, parameter

# 2n tours grow quadratically. Beyond 1,000 cities, far past the paper's 575, the swarm shrinks.
_MOST_CITIES_IN_SWARM = 2_000_000
_FEWEST_PARTICLES = 4


@dataclass(frozen=True, kw_only=True)
class ParticleSwarm(Method):
    """The settings of Table 1 in Yousefikhoshbakht (2021)."""

    population: int | None = parameter(
        None, "m, the number of particles; none means 2n, and fewer beyond 1,000 cities", low=2
    )
    patience: int | None = parameter(
        None,
        "SC: with no stop given, end after so many iterations without gain; none means n/4",
        low=1,
    )
    greedy: float = parameter(0.0, "share of nearest-neighbour start tours", low=0, high=1)

    def stops(self, cities: int) -> Stops:
        """Stop after SC iterations without a better tour."""
        return Stops(stall=self._patience(cities))

    def _patience(self, cities: int) -> int:
        return self.patience or max(cities // 4, 1)

    def _particles(self, cities: int) -> int:
        affordable = max(_MOST_CITIES_IN_SWARM // cities, _FEWEST_PARTICLES)
        return self.population or min(2 * cities, affordable)
