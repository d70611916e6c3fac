"""Sparrow search, and its greedy genetic sine-cosine form (Wu, Fu, Pei and Dong 2021)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from tspmeta import Method, Search, Stops, operators, parameter
from tspmeta.population import (
    KeyPopulation,
    SequencePopulation,
    inherited,
    local_search_parameter,
    show,
    start_tours,
)

Keys = NDArray[np.float64]
Rows = NDArray[np.intp]
Lengths = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, kw_only=True)
class GGSCSSA(Method):
    """Greedy genetic sine-cosine sparrow search (Wu, Fu, Pei and Dong 2021), on random keys.

    The best sparrows produce, the others scrounge from them, and a random part of the flock
    flees from danger. A sparrow keeps a move that shortens its tour.
    """

    population: int = parameter(100, "the number of sparrows, N", low=2)
    producers: float = parameter(0.2, "the share that produces, PD / N", low=0, high=1)
    watchers: float = parameter(0.6, "the share that perceives danger, SD / N", low=0, high=1)
    safety: float = parameter(0.8, "the safety value, ST", low=0, high=1)
    amplitude: float = parameter(2.0, "a of Eq. 10", low=0)
    greedy_start: bool = parameter(True, "start from nearest-neighbour tours (SSA1)")
    genetic: bool = parameter(True, "crossover, mutation and adaptive weights (SSA2)")
    sine_cosine: bool = parameter(True, "the scroungers' sine-cosine search (SSA3)")
    local_search: str = local_search_parameter("none")
    reach: int | None = parameter(
        None, "let a move reorder only this many consecutive cities", low=2
    )
    iterations: int = parameter(1000, "the default stop, MaxIter", low=1)
    greedy_scroungers: bool = parameter(False, "judge Eq. 5's move by itself, before Eq. 9's")
    encoding: str = parameter(
        "keys",
        "a sparrow is a key for each city, or its sequence of city numbers",
        choices=("keys", "sequence"),
    )

    def run(self, search: Search) -> Iterator[None]:
        """Run Algorithm 2 of the paper, or Algorithm 1 with all components switched off."""
        flock = self._first_flock(search)
        producers = max(1, round(self.producers * self.population))
        while True:
            accepted = {"crossover": self._cross(search, flock)} if self.genetic else {}
            ranking = flock.ranking()
            accepted["producing"] = self._produce(search, flock, ranking[:producers])
            accepted["scrounging"] = self._scrounge(search, flock, ranking, producers)
            accepted["fleeing"] = self._flee(search, flock)
            show(
                search,
                flock.tours,
                flock.lengths,
                accepted,
                roles=partial(roles, ranking, producers),
            )
            yield

    def _first_flock(self, search: Search) -> KeyPopulation:
        tours = start_tours(search, self.population, greedy=float(self.greedy_start))
        if self.encoding == "sequence":
            return SequencePopulation(search, tours, self.local_search, self.reach)
        return KeyPopulation(search, tours, self.local_search, bound=1.0, reach=self.reach)

    def _cross(self, search: Search, flock: KeyPopulation) -> Mask:
        mates = flock.tours.take(search.rng.permutation(self.population), axis=0)
        cuts = random_positions(search, self.population)
        return flock.offer(flock.everyone, operators.front_crossover(flock.tours, mates, cuts))

    def _produce(self, search: Search, flock: KeyPopulation, rows: Rows) -> Mask:
        """Eq. 4, or Eq. 7 and 8 with the exchange mutation."""
        rng, keys = search.rng, flock.keys.take(rows, axis=0)
        if rng.random() < self.safety:
            horizon = search.iteration + 1 if self.genetic else self.iterations
            keys *= shrinkage(np.arange(1, len(rows) + 1), 1 - rng.random(len(rows)), horizon)[
                :, None
            ]
        elif self.genetic:
            low, high = np.sort(rng.random(2))
            best, worst = flock.lengths.min(), flock.lengths.max()
            keys += adaptive_weights(flock.lengths[rows], best, worst, low, high)[:, None]
        else:
            keys += rng.standard_normal((len(rows), 1))
        exchange = random_positions(search, len(rows)) if self.genetic else None
        return flock.offer_keys(rows, keys, exchange)

    def _scrounge(
        self, search: Search, flock: KeyPopulation, ranking: Rows, producers: int
    ) -> Mask:
        """Eq. 5, then Eq. 9 and 10."""
        leader = int(ranking[flock.lengths[ranking[:producers]].argmin()])
        keys = operators.scrounge(flock.keys, ranking, producers, leader, search.draw_seed())
        if self.sine_cosine:
            if self.greedy_scroungers:
                flock.offer_keys(ranking[producers:], keys)
                keys = flock.keys.take(ranking[producers:], axis=0)
            r1 = sine_amplitude(self.amplitude, search.progress)
            keys = operators.sine_cosine(keys, flock.keys[leader], r1, search.draw_seed())
        return flock.offer_keys(ranking[producers:], keys)

    def _flee(self, search: Search, flock: KeyPopulation) -> Mask:
        """Eq. 6."""
        rows = search.rng.permutation(self.population)[: round(self.watchers * self.population)]
        keys = operators.flee(flock.keys, flock.lengths, rows, search.draw_seed())
        return flock.offer_keys(rows, keys)

    def stops(self, cities: int) -> Stops:
        """Stop after `iterations`."""
        return Stops(iterations=self.iterations)

    def memory(self, cities: int) -> int:
        """Count the flock's keys and tours."""
        return KeyPopulation.BYTES * self.population * cities


@dataclass(frozen=True, kw_only=True)
class SSA(GGSCSSA):
    """Sparrow search (Xue and Shen 2020) on random keys: GGSC-SSA without its three components."""

    greedy_start: bool = inherited(GGSCSSA, "greedy_start", False)
    genetic: bool = inherited(GGSCSSA, "genetic", False)
    sine_cosine: bool = inherited(GGSCSSA, "sine_cosine", False)


def random_positions(search: Search, count: int) -> NDArray[np.int32]:
    """Draw pairs of different positions."""
    return operators.random_positions(count, len(search.costs), search.draw_seed())


def roles(ranking: Rows, producers: int) -> NDArray[np.str_]:
    """Name the sparrows by their rank."""
    return np.where(ranking.argsort() < producers, "producer", "scrounger")


def shrinkage(ranks: Rows, alpha: Keys, horizon: int) -> Keys:
    """The factor of Eq. 4, whose horizon is the last iteration, and of Eq. 8, whose is this one."""
    return np.exp(-ranks / (alpha * horizon))


def adaptive_weights(own: Lengths, best: int, worst: int, low: float, high: float) -> Keys:
    """Eq. 7. The average there is that of the best length and the worst."""
    lead, middle = worst - own, max(1, worst - best) / 2
    return np.where(lead > middle, low - (high - low) * lead / middle, high)


def sine_amplitude(a: float, progress: float) -> float:
    """Eq. 10."""
    return a * (1 - progress)


PRESETS = {
    "ggsc-ssa": GGSCSSA(),
    "ssa": SSA(),
    "ggsc-ssa+": GGSCSSA(population=20, local_search="lin-kernighan", reach=20, iterations=40),
}
