"""Twins of the steps of the discrete bird swarm."""

import math
import sys
from collections.abc import Sequence

from numpy.typing import ArrayLike

from tspmeta.reference._annealing import passes
from tspmeta.reference._nearby import distance_scale
from tspmeta.reference._random import Random
from tspmeta.reference._ring import Insert, Move, Reverse, Ring, Swap
from tspmeta.reference._table import Matrix, as_table, edge_set
from tspmeta.reference._types import Measured, Tour, lists, total

Reinforcement = tuple[int, int | None, float]


def minus(guide: Tour, bird: Tour, symmetric: bool) -> set[tuple[int, int]]:
    """Eq. 15: the guide's edges that the bird lacks."""
    return edge_set(guide, symmetric) - edge_set(bird, symmetric)


def forage_or_keep_vigilance(
    fitness: ArrayLike, foraging: float, social: float, centre: float, rival: float, seed: int
) -> list[Reinforcement]:
    """Eq. 17 and 18 as (guide, bird, amount)."""
    values = [float(value) for value in lists(fitness)]
    random, count = Random.stream(seed, 0), len(values)
    mean = total(values) / count + sys.float_info.min
    middle = min(range(count), key=lambda bird: abs(values[bird] - mean))
    reinforcements: list[Reinforcement] = []
    for bird, own in enumerate(values):
        chance = foraging + (1 - foraging) * random.unit()
        if random.unit() < chance:
            reinforcements.append((values.index(min(values)), bird, social * random.unit()))
        else:
            other = (bird + 1 + random.below(count - 1)) % count
            sign = (own > values[other]) - (own < values[other])
            a1 = centre * math.exp(-own / mean)
            a2 = rival * math.exp(min(sign * values[other] / mean, 700))
            reinforcements += [
                (middle, bird, a1 * random.unit()),
                (other, bird, a2 * random.unit()),
            ]
    return reinforcements


def fly(fitness: ArrayLike, seed: int) -> list[Reinforcement]:
    """Eq. 19 and 20 as (guide, bird, amount)."""
    values = [float(value) for value in lists(fitness)]
    random, birds = Random.stream(seed, 0), range(len(values))
    best, worst = values.index(min(values)), values.index(max(values))
    producers = [bird for bird in birds if bird == best or (bird != worst and random.unit() < 0.5)]
    reinforcements: list[Reinforcement] = [(bird, None, random.unit()) for bird in producers]
    for bird in birds:
        if bird not in producers:
            producer = producers[random.below(len(producers))]
            reinforcements.append((producer, bird, 2 * random.unit() * random.unit()))
    return reinforcements


class EntropyMatrix:
    """Each row's `kept` highest entries of Eq. 9, less the row's constant."""

    def __init__(self, matrix: Matrix, kept: int) -> None:
        self._table = table = as_table(matrix)
        self._distance = distance_scale(table, kept)
        self._rows = [
            [(other, self._initial(city, other)) for other in table.nearest(city)[:kept]]
            for city in range(len(table))
        ]

    def _initial(self, tail: int, head: int) -> float:
        return -math.log2(self._distance(self._table.rows[tail][head]))

    def row(self, city: int) -> list[tuple[int, float]]:
        """One city's entries as (city, value), highest first."""
        return list(self._rows[city])

    def reinforce(self, birds: ArrayLike, reinforcements: Sequence[Reinforcement]) -> None:
        """Sum the reinforcements of each edge, and then keep each row's highest entries."""
        tours, symmetric = lists(birds), self._table.symmetric
        rises: list[dict[int, float]] = [{} for _ in self._rows]
        for guide in sorted({guide for guide, _, _ in reinforcements}):
            ring = Ring(self._table, tours[guide])
            wanted = [
                (minus(tours[guide], [] if bird is None else tours[bird], symmetric), amount)
                for own, bird, amount in reinforcements
                if own == guide
            ]
            for tail, rise in enumerate(rises):
                for head in (ring.ahead(tail, way) for way in ((-1, 1) if symmetric else (1,))):
                    amounts = (amount for lacking, amount in wanted if (tail, head) in lacking)
                    rise[head] = rise.get(head, 0.0) + total(amounts)
        for tail, (row, rise) in enumerate(zip(self._rows, rises, strict=True)):
            values = dict(row)
            for head, amount in rise.items():
                values[head] = values.get(head, self._initial(tail, head)) + amount
            row[:] = sorted(values.items(), key=lambda entry: -entry[1])[: len(row)]

    def perform_operators(
        self,
        birds: ArrayLike,
        moves: int,
        top: int,
        seed: int,
        *,
        linking: bool = False,
        segment: int = 1,
        temperature: float = 0.0,
    ) -> Measured:
        """Algorithm 3, `moves` times for each bird."""
        table, segment = self._table, min(segment, len(self._table) - 2)

        def perform(row: int, tour: Tour) -> Tour:
            ring, random = Ring(table, tour), Random.stream(seed, row)
            for _ in range(moves):
                city = random.below(len(tour))
                highest = self._rows[city][:top]
                other, _ = highest[random.below(len(highest))]
                last = ring.ahead(other, random.below(segment)) if segment > 1 else other
                pivot = ring.ahead(city) if linking else city
                options: list[Move] = [
                    Reverse(pivot, other),
                    Swap(pivot, other),
                    Insert(other, last, city),
                ]
                prices = [math.inf if (p := move.price(ring)) is None else p for move in options]
                if passes(min(prices), temperature, random.unit() if temperature else 1.0):
                    options[prices.index(min(prices))].make(ring)
            return tour

        return table.measured(perform(row, tour) for row, tour in enumerate(lists(birds)))
