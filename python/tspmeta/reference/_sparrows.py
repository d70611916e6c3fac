"""Twins of the moves of sparrow search."""

import math

import numpy as np
from numpy.typing import ArrayLike

from tspmeta.reference._random import Random
from tspmeta.reference._types import Reals, lists


def scrounge(keys: ArrayLike, ranking: ArrayLike, producers: int, leader: int, seed: int) -> Reals:
    """Eq. 5, for the sparrows ranked after the producers."""
    rows, order, moved = lists(keys), lists(ranking), []
    for row, sparrow in enumerate(order[producers:]):
        random, rank = Random.stream(seed, row), producers + row + 1
        if rank > len(order) / 2:
            factor = next(random.normals())
            pairs = zip(rows[sparrow], rows[order[-1]], strict=True)
            moved.append([factor * math.exp((worst - key) / rank**2) for key, worst in pairs])
        else:
            pairs = zip(rows[sparrow], rows[leader], strict=True)
            signed = [abs(key - lead) * (-1 if random.unit() < 0.5 else 1) for key, lead in pairs]
            moved.append([lead + sum(signed) / len(signed) for lead in rows[leader]])
    return np.array(moved)


def sine_cosine(keys: ArrayLike, best: ArrayLike, amplitude: float, seed: int) -> Reals:
    """Eq. 9."""
    rows = lists(keys)
    for index, row in enumerate(rows):
        random = Random.stream(seed, index)
        for city, target in enumerate(lists(best)):
            angle, weight = math.tau * random.unit(), 2 * random.unit()
            row[city] += amplitude * math.sin(angle) * abs(weight * target - row[city])
    return np.array(rows)


def flee(keys: ArrayLike, lengths: ArrayLike, sparrows: ArrayLike, seed: int) -> Reals:
    """Eq. 6, for the given sparrows."""
    rows, fitness, moved = lists(keys), lists(lengths), []
    best, worst = rows[fitness.index(min(fitness))], rows[fitness.index(max(fitness))]
    for row, sparrow in enumerate(lists(sparrows)):
        random = Random.stream(seed, row)
        if fitness[sparrow] > min(fitness):
            pairs, beta = zip(rows[sparrow], best, strict=True), random.normals()
            moved.append([target + next(beta) * abs(key - target) for key, target in pairs])
        else:
            factor = random.unit() / (fitness[sparrow] - max(fitness) + 1e-50)
            pairs = zip(rows[sparrow], worst, strict=True)
            moved.append([key + factor * abs(key - threat) for key, threat in pairs])
    return np.array(moved)
