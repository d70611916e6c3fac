"""Simulated annealing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta import Method, Search, Stops, operators, parameter
from tspmeta.population import (
    start_tours,
)


@dataclass(frozen=True, kw_only=True)
class SA(Method):
    """Simulated annealing with 2-opt and Or-opt moves between near cities.

    A move that lengthens the tour by d is accepted with probability exp(-d / T). T falls
    geometrically from `hot` to `cold` over the run's budget, whichever limit sets it. Both are
    multiples of the typical detour: the median extra cost of going to another of a city's four
    nearest neighbours than the nearest.
    """

    steps: int = parameter(
        200, "the iterations, one temperature each, when no stop is given", low=1
    )
    moves: float = parameter(50.0, "moves tried per city at each temperature", low=0.001, high=1e6)
    hot: float = parameter(1.5, "the first temperature, in typical detours", low=1e-9, high=1e9)
    cold: float = parameter(0.05, "the last temperature, in typical detours", low=1e-9, high=1e9)
    neighbours: int = parameter(12, "near cities that a move may link a city to", low=1, high=500)
    segment: int = parameter(3, "the longest path that an Or-opt move carries", low=1)
    greedy: float = parameter(1.0, "the share of nearest-neighbour starts", low=0, high=1)
    chains: int = parameter(1, "independent tours annealed side by side", low=1)

    takes_rules = False

    def stops(self, cities: int) -> Stops:
        """Stop at the last temperature."""
        return Stops(iterations=self.steps)

    def memory(self, cities: int) -> int:
        """Count the tours and the neighbour lists."""
        return cities * (12 * self.chains + 4 * self.neighbours)

    def run(self, search: Search) -> Iterator[None]:
        """Cool the tours step by step."""
        costs, moves = search.costs, math.ceil(self.moves * len(search.costs))
        tours = start_tours(search, self.chains, self.greedy)
        search.evaluate(tours)
        hot = self.hot * operators.typical_detour(costs)
        while True:
            moves = search.afford(moves, each=self.chains)
            temperature = hot * (self.cold / self.hot) ** search.progress
            tours, lengths = operators.anneal(
                costs,
                tours,
                moves,
                temperature,
                search.draw_seed(),
                neighbours=self.neighbours,
                segment=self.segment,
            )
            search.record(tours, lengths, evaluations=moves * self.chains)
            search.show(tours, lengths, temperature=temperature / costs.unit)
            yield


PRESETS = {"sa": SA()}
