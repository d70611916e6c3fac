"""Twins of the moves of sparrow search."""

import math
from itertools import accumulate

from numpy.typing import ArrayLike

from tspmeta.reference._random import Random
from tspmeta.reference._types import Reals, keys_like, lists, total

_SINE_TERMS = list(
    accumulate(range(1, 11), lambda term, k: -term / (2 * k * (2 * k + 1)), initial=1.0)
)


def _exp(power: float) -> float:
    try:
        return math.exp(power)
    except OverflowError:
        return math.inf


def _sine(turns: float) -> float:
    """The kernel's Taylor series. A last digit can decide which of two keys comes first."""
    centred = 0.5 - turns
    angle = math.tau * math.copysign(0.25 - abs(0.25 - abs(centred)), centred)
    series = 0.0
    for term in reversed(_SINE_TERMS):
        series = series * (angle * angle) + term
    return angle * series


def scrounge(
    keys: ArrayLike,
    ranking: ArrayLike,
    producers: int,
    leader: int,
    seed: int,
    *,
    threads: int | None = None,
) -> Reals:
    """Eq. 5, for the sparrows ranked after the producers."""
    rows, order, moved = lists(keys), lists(ranking), []
    for row, sparrow in enumerate(order[producers:]):
        random, rank = Random.stream(seed, row), producers + row + 1
        if rank > len(order) / 2:
            factor = next(random.normals())
            pairs = zip(rows[sparrow], rows[order[-1]], strict=True)
            moved.append([factor * _exp((worst - key) / rank**2) for key, worst in pairs])
        else:
            pairs = zip(rows[sparrow], rows[leader], strict=True)
            signed = [abs(key - lead) * (-1 if random.unit() < 0.5 else 1) for key, lead in pairs]
            shift = total(signed) / len(signed)
            moved.append([lead + shift for lead in rows[leader]])
    return keys_like(keys, moved)


def sine_cosine(
    keys: ArrayLike, best: ArrayLike, amplitude: float, seed: int, *, threads: int | None = None
) -> Reals:
    """Eq. 9."""
    rows, targets = lists(keys), lists(best)
    for index, row in enumerate(rows):
        random = Random.stream(seed, index)
        for city, target in enumerate(targets):
            turns, weight = random.unit(), 2 * random.unit()
            row[city] += amplitude * _sine(turns) * abs(weight * target - row[city])
    return keys_like(keys, rows)


def flee(
    keys: ArrayLike,
    lengths: ArrayLike,
    watchers: ArrayLike,
    seed: int,
    *,
    threads: int | None = None,
) -> Reals:
    """Eq. 6, for the given sparrows."""
    rows, fitness, moved = lists(keys), lists(lengths), []
    best, worst = rows[fitness.index(min(fitness))], rows[fitness.index(max(fitness))]
    for row, sparrow in enumerate(lists(watchers)):
        random = Random.stream(seed, row)
        if fitness[sparrow] > min(fitness):
            pairs, beta = zip(rows[sparrow], best, strict=True), random.normals()
            moved.append([target + next(beta) * abs(key - target) for key, target in pairs])
        else:
            factor = random.unit() / (fitness[sparrow] - max(fitness) + 1e-50)
            pairs = zip(rows[sparrow], worst, strict=True)
            moved.append([key + factor * abs(key - threat) for key, threat in pairs])
    return keys_like(keys, moved)
