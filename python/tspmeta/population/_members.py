"""Populations in which a newcomer replaces its own predecessor if it is shorter."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from tspmeta import operators
from tspmeta._driver.search import Search
from tspmeta.operators._costs import Tours
from tspmeta.population._draws import random_paths
from tspmeta.population._local_search import improve

Keys = NDArray[np.float64]
Rows = NDArray[np.intp]


class Population:
    """Tours and their lengths. Every tour that enters has been through the local search.

    Attributes:
        everyone: The numbers of all members, to pass as `rows`.
        BYTES: The memory needed per member and city, working copies included.
    """

    BYTES = 40

    def __init__(self, search: Search, tours: Tours, local_search: str) -> None:
        self._search, self._local_search = search, local_search
        self.everyone = np.arange(len(tours))
        self.tours, self.lengths = improve(search, local_search, tours)

    def ranking(self) -> Rows:
        """Return the members from the shortest to the longest."""
        return self.lengths.argsort(kind="stable")

    def offer(
        self,
        rows: Rows,
        tours: Tours,
        parents: NDArray[np.integer] | None = None,
        *,
        force: bool = False,
    ) -> NDArray[np.bool_]:
        """Let each tour replace its member of `rows` if shorter, or if forced; tell which did.

        `parents` are the members that the tours were made from, if not `rows` themselves.
        """
        origins = None
        if self._local_search != "none":
            origins = self.tours.take(rows if parents is None else parents, axis=0)
        tours, lengths = improve(self._search, self._local_search, tours, origins)
        accepted = np.ones(len(rows), bool) if force else lengths < self.lengths[rows]
        (winners,) = accepted.nonzero()
        if len(winners):
            replaced = rows[winners]
            self.tours[replaced] = tours.take(winners, axis=0)
            self.lengths[replaced] = lengths[winners]
        return accepted


class KeyPopulation(Population):
    """A population whose members also have random keys within ±`bound`, in step with the tours.

    With `reach`, new keys reorder only so many consecutive cities, at a random place.
    """

    BYTES = 100

    def __init__(
        self,
        search: Search,
        tours: Tours,
        local_search: str,
        bound: float,
        reach: int | None = None,
    ) -> None:
        super().__init__(search, tours, local_search)
        self._bound, self._reach = bound, reach
        drawn = self._within_bounds(np.full(tours.shape, np.nan))
        self.keys = self._encode(self.tours, drawn)

    def offer(
        self,
        rows: Rows,
        tours: Tours,
        parents: NDArray[np.integer] | None = None,
        *,
        force: bool = False,
    ) -> NDArray[np.bool_]:
        """Offer tours; a member that is replaced deals its keys out anew to match."""
        accepted = super().offer(rows, tours, parents, force=force)
        if accepted.any():
            self._write_back(rows[accepted], self.keys[rows[accepted]])
        return accepted

    def offer_keys(
        self, rows: Rows, keys: Keys, exchange: NDArray[np.int32] | None = None
    ) -> NDArray[np.bool_]:
        """Offer the tours of new keys, after exchanging the cities at `exchange` if given."""
        current, keys = self.tours.take(rows, axis=0), self._within_bounds(keys)
        tours = self._decode(keys, current)
        if self._reach is not None:
            paths = random_paths(self._search, len(rows), self._reach)
            tours = operators.reorder_crossover(current, tours, paths)
        if exchange is not None:
            tours = operators.exchange_mutation(tours, exchange)
        accepted = super().offer(rows, tours)
        if accepted.any():
            self._write_back(rows[accepted], keys[accepted])
        return accepted

    def _write_back(self, rows: Rows, keys: Keys) -> None:
        self.keys[rows] = self._encode(self.tours.take(rows, axis=0), keys)

    def _encode(self, tours: Tours, keys: Keys) -> Keys:
        return operators.encode_keys(tours, keys)

    def _decode(self, keys: Keys, current: Tours) -> Tours:
        # Ties follow the member's own tour; by index they would leak the order of the input.
        return operators.decode_keys(keys, current)

    def _within_bounds(self, keys: Keys) -> Keys:
        return operators.redraw_keys(keys, self._bound, self._search.draw_seed())


class SequencePopulation(KeyPopulation):
    """A population whose `keys` are the tours themselves, as sequences of city numbers from 1.

    A row of other numbers becomes a tour by rank: the position with the least gets city 1, and so
    on. The cities are numbered at random, so that the order of the input cannot help.
    """

    def __init__(
        self, search: Search, tours: Tours, local_search: str, reach: int | None = None
    ) -> None:
        self._cities = search.rng.permutation(len(search.costs)).astype(np.int32)
        self._numbers = self._cities.argsort().astype(np.float64) + 1
        super().__init__(search, tours, local_search, np.inf, reach)

    def _encode(self, tours: Tours, keys: Keys) -> Keys:
        numbers: Keys = self._numbers[tours]
        return numbers

    def _decode(self, keys: Keys, current: Tours) -> Tours:
        positions = operators.decode_keys(keys, operators.decode_keys(self._numbers[current]))
        tours = np.empty_like(current)
        np.put_along_axis(tours, positions, self._cities, axis=1)
        return tours

    def _within_bounds(self, keys: Keys) -> Keys:
        return np.nan_to_num(keys)
