"""The twin of simulated annealing, and the Metropolis rule."""

import math

from numpy.typing import ArrayLike

from tspmeta.reference._random import Random
from tspmeta.reference._ring import Insert, Move, Reverse, Ring
from tspmeta.reference._table import Matrix, as_table
from tspmeta.reference._types import Measured, Tour, lists

_HOPELESS = 14  # Beyond so many temperatures the chance is under one in a million.


def passes(change: float, temperature: float, chance: float) -> bool:
    """The Metropolis rule, for a uniform chance that is drawn beforehand."""
    is_possible = change < _HOPELESS * temperature
    return change < 0 or (is_possible and chance < math.exp(-change / temperature))


def anneal(
    matrix: Matrix,
    tours: ArrayLike,
    moves: int,
    temperature: float,
    seed: int,
    *,
    neighbours: int = 12,
    segment: int = 3,
) -> Measured:
    """Try random moves that link a city to a neighbour, under the Metropolis rule."""
    table = as_table(matrix)
    segment = min(segment, len(table) - 2)

    def draw(ring: Ring, random: Random) -> Move:
        city = random.below(len(table))
        row = table.nearest(city)[:neighbours]
        near = row[min(random.below(len(row)), random.below(len(row)))]
        match random.below(4 if table.symmetric else 2):
            case 0:
                return Insert(near, ring.ahead(near, random.below(segment)), city)
            case 1:
                return Insert(ring.ahead(city, -random.below(segment)), city, ring.ahead(near, -1))
            case 2:
                return Reverse(ring.ahead(city), near)
            case _:
                return Reverse(city, ring.ahead(near, -1))

    def cool(row: int, tour: Tour) -> Tour:
        ring, random = Ring(table, tour), Random.stream(seed, row)
        for tried in range(moves):
            if tried % len(tour) == 0:
                table.reached(tour)
            move = draw(ring, random)
            if (price := move.price(ring)) is not None:
                is_in_doubt = 0 <= price < _HOPELESS * temperature
                if passes(price, temperature, random.unit() if is_in_doubt else 1.0):
                    move.make(ring)
        return tour

    return table.measured(cool(row, tour) for row, tour in enumerate(lists(tours)))
