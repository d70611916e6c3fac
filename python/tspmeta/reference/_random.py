"""The kernels' random stream, and the operators that only draw from it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from tspmeta.reference._types import Indices, indices

_WORD = 2**64
_GAMMA = 0x9E3779B97F4A7C15


class Random:
    """SplitMix64."""

    def __init__(self, state: int) -> None:
        self.state = state

    @classmethod
    def stream(cls, seed: int, row: int) -> Random:
        """The generator for one row of a batch."""
        return cls(cls(seed + row * _GAMMA).next_u64())

    def next_u64(self) -> int:
        """The next 64 bits."""
        self.state = bits = (self.state + _GAMMA) % _WORD
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % _WORD
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % _WORD
        return bits ^ bits >> 31

    def below(self, bound: int) -> int:
        """An integer in `range(bound)`."""
        return self.next_u64() * bound >> 64

    def unit(self) -> float:
        """A float in [0, 1)."""
        return (self.next_u64() >> 11) / 2**53

    def two_different(self, count: int) -> tuple[int, int]:
        """Two different numbers below `count`; (0, 0) if there is only one."""
        if count < 2:
            return 0, 0
        first = self.below(count)
        return first, (first + 1 + self.below(count - 1)) % count

    def shuffle(self, items: list[Any]) -> None:
        """Fisher-Yates, from the last item down."""
        for last in range(len(items) - 1, 0, -1):
            other = self.below(last + 1)
            items[last], items[other] = items[other], items[last]

    def normals(self) -> Iterator[float]:
        """Standard normal variates, by Marsaglia's polar method."""
        while True:
            x, y = 2 * self.unit() - 1, 2 * self.unit() - 1
            square = x * x + y * y
            if 0 < square < 1:
                scale = math.sqrt(-2 * math.log(square) / square)
                yield from (x * scale, y * scale)


def random_tours(count: int, cities: int, seed: int, *, threads: int | None = None) -> Indices:
    """Fisher-Yates shuffles."""
    tours = [list(range(cities)) for _ in range(count)]
    for row, tour in enumerate(tours):
        Random.stream(seed, row).shuffle(tour)
    return indices(tours).reshape(count, cities)


def random_positions(count: int, cities: int, seed: int) -> Indices:
    """Pairs of different positions."""
    pairs = [Random.stream(seed, row).two_different(cities) for row in range(count)]
    return indices(pairs).reshape(count, 2)
