"""The discrete bird swarm."""

import math
import sys
from functools import reduce
from operator import add

from tspmeta.reference._random import Random
from tspmeta.reference._swarms import moves
from tspmeta.reference._swarms.moves import Edge, Table, Tour, ahead, edges
from tspmeta.reference._swarms.nearby import distances

Reinforcement = tuple[int, int | None, float]
Row = list[tuple[int, float]]


def minus(guide: Tour, bird: Tour, symmetric: bool) -> set[Edge]:
    """Eq. 15: the guide's edges that the bird lacks."""
    return edges(guide, symmetric) - edges(bird, symmetric)


def forage_or_keep_vigilance(
    fitness: list[float], foraging: float, social: float, centre: float, rival: float, seed: int
) -> list[Reinforcement]:
    """Eq. 17 and 18 as (guide, bird, amount)."""
    random, count = Random.stream(seed, 0), len(fitness)
    mean = sum(fitness) / count + sys.float_info.min
    middle = min(range(count), key=lambda bird: abs(fitness[bird] - mean))
    reinforcements: list[Reinforcement] = []
    for bird, own in enumerate(fitness):
        chance = foraging + (1 - foraging) * random.unit()
        if random.unit() < chance:
            reinforcements.append((fitness.index(min(fitness)), bird, social * random.unit()))
        else:
            other = (bird + 1 + random.below(count - 1)) % count
            sign = (own > fitness[other]) - (own < fitness[other])
            a1 = centre * math.exp(-own / mean)
            a2 = rival * math.exp(min(sign * fitness[other] / mean, 700))
            reinforcements += [
                (middle, bird, a1 * random.unit()),
                (other, bird, a2 * random.unit()),
            ]
    return reinforcements


def fly(fitness: list[float], seed: int) -> list[Reinforcement]:
    """Eq. 19 and 20 as (guide, bird, amount)."""
    random, birds = Random.stream(seed, 0), range(len(fitness))
    best, worst = fitness.index(min(fitness)), fitness.index(max(fitness))
    producers = [bird for bird in birds if bird == best or (bird != worst and random.unit() < 0.5)]
    reinforcements: list[Reinforcement] = [(bird, None, random.unit()) for bird in producers]
    for bird in birds:
        if bird not in producers:
            producer = producers[random.below(len(producers))]
            reinforcements.append((producer, bird, 2 * random.unit() * random.unit()))
    return reinforcements


class Entropy:
    """Each row's `kept` highest entries of Eq. 9, less the row's constant, as (city, value)."""

    def __init__(self, table: Table, kept: int) -> None:
        self.table = table
        self.initial = [[-math.log2(distance) for distance in row] for row in distances(table)]
        self.rows: list[Row] = [
            [(other, row[other]) for other in table.nearest(city, kept)]
            for city, row in enumerate(self.initial)
        ]

    def reinforce(self, tours: list[Tour], reinforcements: list[Reinforcement]) -> None:
        """Sum the reinforcements of each edge, and then keep each row's highest entries."""
        totals: list[dict[int, float]] = [{} for _ in self.rows]
        for guide in sorted({guide for guide, _, _ in reinforcements}):
            tour, symmetric = tours[guide], self.table.symmetric
            wanted = [
                (minus(tour, [] if bird is None else tours[bird], symmetric), amount)
                for own, bird, amount in reinforcements
                if own == guide
            ]
            for tail, total in enumerate(totals):
                before, after = ahead(tour, tail, -1), ahead(tour, tail)
                for head in (before, after) if symmetric else (after,):
                    # Python's own sum rounds in another way from version 3.12 on.
                    amounts = (amount for lacking, amount in wanted if (tail, head) in lacking)
                    total[head] = total.get(head, 0.0) + reduce(add, amounts, 0.0)
        for row, total, initial in zip(self.rows, totals, self.initial, strict=True):
            values = dict(row)
            for head, rise in total.items():
                values[head] = values.get(head, initial[head]) + rise
            row[:] = sorted(values.items(), key=lambda entry: -entry[1])[: len(row)]

    def perform_operators(
        self,
        tour: Tour,
        rounds: int,
        top: int,
        linking: bool,
        segment: int,
        temperature: float,
        random: Random,
    ) -> Tour:
        """Algorithm 3, `rounds` times."""
        table, segment = self.table, min(segment, len(tour) - 2)
        for _ in range(rounds):
            city = random.below(len(tour))
            highest = self.rows[city][:top]
            other, _ = highest[random.below(len(highest))]
            last = ahead(tour, other, random.below(segment)) if segment > 1 else other
            pivot = ahead(tour, city) if linking else city
            options = [
                moves.reverse(tour, pivot, other, table.symmetric),
                moves.swap(tour, pivot, other),
                moves.insert(tour, other, last, city),
            ]
            best = min(filter(None, options), key=table.length, default=None)
            chance = random.unit() if temperature else 1.0
            if best and moves.passes(table.length(best) - table.length(tour), temperature, chance):
                tour = best
        return tour
