"""Exact two-sided p-values for rank tests with ties, by counting the permutations.

The usual normal approximation is far off when most runs end at the optimum.
"""

from __future__ import annotations

import functools
import math

import numpy as np
from numpy.typing import NDArray

# Beyond so many values outside the largest tie, the approximation is good and counting is slow.
MOST_COUNTED = 100


def doubled_ranks(values: NDArray[np.float64]) -> NDArray[np.int64]:
    """Return twice each value's rank, which is whole even where ties share one."""
    _, group, sizes = np.unique(values, return_inverse=True, return_counts=True)
    ranks: NDArray[np.int64] = (2 * np.cumsum(sizes) - sizes + 1)[group]
    return ranks


def rank_sum_p(first: NDArray[np.float64], second: NDArray[np.float64]) -> float | None:
    """Return Mann-Whitney's p, or None if there are too many values to count."""
    ranks = doubled_ranks(np.concatenate([first, second]))
    if len(ranks) - np.bincount(ranks).max() > MOST_COUNTED:
        return None
    chances = _rank_sums(tuple(sorted(ranks.tolist())), len(first))
    return _two_sided(chances, int(ranks[: len(first)].sum()))


def signed_rank_p(differences: NDArray[np.float64]) -> float:
    """Return Wilcoxon's p for differences that are not zero."""
    ranks = doubled_ranks(np.abs(differences))
    chances = np.zeros(ranks.sum() + 1)
    chances[0] = 1
    for rank in ranks:
        chances[rank:] += chances[:-rank].copy()
        chances /= 2
    return _two_sided(chances, int(ranks[differences > 0].sum()))


@functools.lru_cache(maxsize=256)
def _rank_sums(ranks: tuple[int, ...], count: int) -> NDArray[np.float64]:
    """Return the chance of each sum of `count` ranks drawn from these."""
    usual = int(np.bincount(ranks).argmax())
    others = [rank for rank in ranks if rank != usual]
    # The ways to draw so many of the others, with each sum.
    ways = np.zeros((min(count, len(others)) + 1, sum(others[-count:]) + 1))
    ways[0, 0] = 1
    for rank in others:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    chances, total = np.zeros(count * usual + ways.shape[1]), math.comb(len(ranks), count)
    for drawn, row in enumerate(ways):
        rest = count - drawn
        chances[rest * usual :][: len(row)] += row * (
            math.comb(len(ranks) - len(others), rest) / total
        )
    return chances


def _two_sided(chances: NDArray[np.float64], seen: int) -> float:
    return min(1.0, 2 * float(min(chances[: seen + 1].sum(), chances[seen:].sum())))
