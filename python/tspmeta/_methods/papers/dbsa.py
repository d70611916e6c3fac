"""The discrete bird swarm algorithm of Lin, Zhong, Lin and Lin (2018)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count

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

Reinforcements = list[tuple[int, int | None, float]]


@dataclass(frozen=True, kw_only=True)
class DBSA(Method):
    """Discrete bird swarm: birds change their tours as an information entropy matrix suggests.

    The matrix starts at log2(row sum / distance). Birds raise the entries of edges that better
    tours have and theirs lack, and then try to use the edges with the highest entries.
    From Lin, Zhong, Lin and Lin (2018), "Discrete Bird Swarm Algorithm Based on Information
    Entropy Matrix for Traveling Salesman Problem", Algorithms 2 and 3.
    """

    population: int = parameter(30, "N, the number of birds", low=2)
    generations: int = parameter(2000, "M, the iterations when no stop is given", low=1)
    patience: float | None = parameter(
        None, "also stop after this many iterations per city without gain", low=0.001, high=1000
    )
    effort: int | None = parameter(None, "also stop when iterations x cities reach this", low=1)
    flight_interval: int = parameter(3, "FQ: the birds fly every so many iterations", low=1)
    foraging: float = parameter(0.8, "P is drawn between this and 1", low=0, high=1)
    social: float = parameter(1.5, "S, the weight of the best tour", low=0, high=100)
    centre: float = parameter(1.0, "a1, the weight of the swarm's middle", low=0, high=2)
    rival: float = parameter(1.0, "a2, the weight of another bird", low=0, high=2)
    top: int = parameter(6, "m, the highest entries that a move chooses from", low=1, high=100)
    moves: float = parameter(1.0, "moves per city, bird and iteration", low=0, high=1000)
    greedy: float = parameter(1.0, "the share of nearest-neighbour starts", low=0, high=1)
    linking: bool = parameter(False, "reverse and swap make the two cities neighbours")
    segment: int = parameter(1, "the longest path that insert moves", low=1, high=10**6)
    temperature: float = parameter(0.0, "Metropolis temperature, in typical detours", low=0)
    spread: float = parameter(1.0, "each iteration is up to this many times hotter", low=1)
    local_search: str = local_search_parameter("none")
    cooling: float = parameter(
        0.0, "the share of the temperature that is lost by the end", low=0, high=1
    )

    def stops(self, cities: int) -> Stops:
        """Stop after M iterations, or when patience or effort runs out."""
        stall = None if self.patience is None else math.ceil(self.patience * cities)
        affordable = self.generations if self.effort is None else math.ceil(self.effort / cities)
        return Stops(iterations=min(self.generations, affordable), stall=stall)

    def memory(self, cities: int) -> int:
        """Count a few copies of each tour, and the kept entries of the matrix."""
        return cities * (24 * self.population + 16 * self._kept)

    def run(self, search: Search) -> Iterator[None]:
        """Algorithm 2."""
        costs, moves = search.costs, math.ceil(self.moves * len(search.costs))
        heat = self.temperature * operators.typical_detour(costs)
        entropy = operators.EntropyMatrix(costs, self._kept)
        birds = start_tours(search, self.population, greedy=self.greedy)
        birds, lengths = improve(search, self.local_search, birds)
        for t in count(1):
            before, reinforcements = lengths, self._reinforcements(search, lengths, t)
            entropy.reinforce(birds, reinforcements)
            moves = search.afford(moves, each=3 * self.population)
            temperature = self._temperature(heat, search.progress, search.rng.random())
            moved, lengths = entropy.perform_operators(
                birds,
                moves,
                self.top,
                search.draw_seed(),
                linking=self.linking,
                segment=self.segment,
                temperature=temperature,
            )
            lengths = search.record(moved, lengths, evaluations=3 * moves * self.population)
            if self.local_search != "none":
                moved, lengths = self._settle(search, birds, moved, t)
            birds, roles = moved, partial(self._roles, reinforcements, t)
            show(search, birds, lengths, {"moves": lengths < before}, roles=roles)
            yield

    def _reinforcements(self, search: Search, lengths: Lengths, t: int) -> Reinforcements:
        """Lines 5 to 21: Eq. 17 and 18, or in every FQ-th iteration Eq. 19 and 20."""
        # Eq. 3 and 4 divide by the lengths' sum, so none may be negative.
        fitness = lengths - search.costs.floor * len(search.costs)
        if t % self.flight_interval == 0:
            return operators.fly(fitness, search.draw_seed())
        habits = (self.foraging, self.social, self.centre, self.rival)
        return operators.forage_or_keep_vigilance(fitness, *habits, search.draw_seed())

    def _roles(self, reinforcements: Reinforcements, t: int) -> NDArray[np.str_]:
        """Name the birds by how many guides they follow."""
        followers = [bird for _, bird, _ in reinforcements if bird is not None]
        is_flying = t % self.flight_interval == 0
        names = np.array(["producer", "scrounger" if is_flying else "forager", "vigilant"])
        return names.take(np.bincount(followers, minlength=self.population))

    def _temperature(self, heat: float, progress: float, chance: float) -> float:
        return float(heat * (1 - self.cooling * progress) * self.spread**chance)

    def _settle(self, search: Search, birds: Tours, moved: Tours, t: int) -> tuple[Tours, Lengths]:
        """Descend, and let each bird keep the parts that gained."""
        moved, _ = improve(search, self.local_search, moved, parents=birds)
        search.afford(1, each=self.population)
        moved, lengths = operators.adopt_parts(search.costs, birds, moved)
        self._borrow(search, moved, lengths, t)
        return moved, search.record(moved, lengths)

    def _borrow(self, search: Search, birds: Tours, lengths: Lengths, t: int) -> None:
        """Let the best bird take the parts that gain from one other bird."""
        best, other = [int(lengths.argmin())], [t % self.population]
        birds[best], lengths[best] = operators.adopt_parts(search.costs, birds[best], birds[other])

    @property
    def _kept(self) -> int:
        """The entries kept in each row: the top ones, and those that may yet rise among them."""
        return self.top + 10


PRESETS = {
    "dbsa": DBSA(),
    "dbsa-annealed": DBSA(temperature=1.0, cooling=1.0, linking=True),
    "dbsa+": DBSA(
        population=8,
        generations=120,
        patience=0.4,
        effort=200_000,
        moves=0.15,
        linking=True,
        segment=50,
        temperature=1.0,
        spread=30.0,
        local_search="lin-kernighan",
    ),
}
