"""The costs as the twins read them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from tspmeta.reference._types import Lengths, Measured, Tour, indices, lists


@runtime_checkable
class _Costs(Protocol):
    def matrix(self) -> Lengths: ...


def edges(tour: Tour) -> list[tuple[int, int]]:
    """The edges of a closed tour."""
    return list(zip(tour, tour[1:] + tour[:1], strict=True))


def edge_set(tour: Tour, both_ways: bool = False) -> set[tuple[int, int]]:
    """The ones of the tour's Boolean matrix."""
    return set(edges(tour) + edges(tour[::-1]) if both_ways else edges(tour))


class Table:
    """The costs between all cities, and what is derived from them once."""

    def __init__(self, matrix: ArrayLike) -> None:
        self.rows: list[list[int]] = lists(matrix)
        self._nearest: dict[int, list[int]] = {}

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def symmetric(self) -> bool:
        """Whether every edge costs the same both ways."""
        return self.rows == [list(column) for column in zip(*self.rows, strict=True)]

    def length(self, tour: Tour) -> int:
        """The length of a closed tour."""
        return sum(self.rows[tail][head] for tail, head in edges(tour))

    def nearest(self, city: int) -> list[int]:
        """All other cities, by the cost of going there and then by index."""
        if city not in self._nearest:
            others = (other for other in range(len(self)) if other != city)
            self._nearest[city] = sorted(others, key=self.rows[city].__getitem__)
        return self._nearest[city]

    def reached(self, tour: Tour) -> None:
        """Hear of a tour that a twin has made. A running search stops its twins here."""

    def measured(self, tours: Iterable[Tour]) -> Measured:
        """Tours and their lengths, as arrays."""
        made = []
        for tour in tours:
            self.reached(tour)
            made.append(tour)
        lengths = np.array([self.length(tour) for tour in made], dtype=np.int64)
        return indices(made).reshape(len(made), len(self)), lengths


Matrix = ArrayLike | Table | _Costs
"""`costs.matrix()`, or the costs themselves."""


def as_table(matrix: Matrix) -> Table:
    """The table of a twin's first argument."""
    if isinstance(matrix, Table):
        return matrix
    return Table(matrix.matrix() if isinstance(matrix, _Costs) else matrix)
