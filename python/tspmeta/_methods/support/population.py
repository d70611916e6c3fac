"""Populations in which a newcomer replaces its own predecessor if it is shorter."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from tspmeta._driver.method import parameter
from tspmeta._driver.search import Search
from tspmeta._methods.support.local_search import improve
from tspmeta._native import construct, measure, variation
from tspmeta.operators._costs import Tours

Keys = NDArray[np.float64]
Rows = NDArray[np.intp]

TOUR_BYTES = 40
"""The memory that a population of tours needs per member and city, its working copies included."""

KEY_BYTES = 100
"""The same for a population with keys."""


def reach_parameter() -> int | None:
    """Declare a method's `reach` parameter."""
    return parameter(None, "let a move reorder only this many consecutive cities", low=2)


def random_tours(search: Search, count: int) -> Tours:
    """Draw uniformly random tours."""
    return construct.random_tours(search.costs, count, len(search.costs), search.draw_seed())


def random_positions(search: Search, count: int) -> NDArray[np.int32]:
    """Draw pairs of different positions."""
    costs = search.costs
    return variation.random_positions(costs, count, len(costs), search.draw_seed())


def random_paths(
    search: Search, count: int, cities: float | NDArray[np.float64]
) -> NDArray[np.int32]:
    """Draw paths of about `cities` cities, each as its first position and its number of edges."""
    paths = random_positions(search, count)
    paths[:, 1] = np.minimum(np.maximum(cities, 1), len(search.costs)) - 1
    return paths


def start_tours(search: Search, count: int, greedy: float = 0.0) -> Tours:
    """Make a first population, led by the warm start if there is one.

    The share `greedy` are nearest-neighbour tours from different cities; the rest are random.
    """
    tours = random_tours(search, count)
    starts = search.rng.permutation(len(search.costs))[: round(greedy * count)].astype(np.int32)
    if len(starts):
        # One tour goes ahead, so that a search cut short by its time limit has an answer.
        tours[0] = construct.nearest_neighbour_tours(search.costs, starts[:1])[0]
        search.record(tours[0], measure.tour_length(search.costs, tours[0]), evaluations=0)
        tours[1 : len(starts)] = construct.nearest_neighbour_tours(search.costs, starts[1:])
    if search.initial is not None:
        tours[0] = search.initial
    return tours


class Population:
    """Tours and their lengths. Every tour that enters has been through the local search."""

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
    """A population whose members also have random keys within ±`bound`, in step with the tours."""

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
        self.keys = variation.encode_keys(search.costs, self.tours, drawn)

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

    def offer_keys(self, rows: Rows, keys: Keys, exchange: NDArray[np.int32] | None = None) -> None:
        """Offer the tours of new keys, after exchanging the cities at `exchange` if given."""
        costs, current = self._search.costs, self.tours.take(rows, axis=0)
        keys = self._within_bounds(keys)
        # Ties follow the member's own tour; by index they would leak the order of the input.
        tours = variation.decode_keys(costs, keys, current)
        if self._reach is not None:
            paths = random_paths(self._search, len(rows), self._reach)
            tours = variation.reorder_crossover(costs, current, tours, paths)
        if exchange is not None:
            tours = variation.exchange_mutation(costs, tours, exchange)
        accepted = super().offer(rows, tours)
        if accepted.any():
            self._write_back(rows[accepted], keys[accepted])

    def _write_back(self, rows: Rows, keys: Keys) -> None:
        tours = self.tours.take(rows, axis=0)
        self.keys[rows] = variation.encode_keys(self._search.costs, tours, keys)

    def _within_bounds(self, keys: Keys) -> Keys:
        search = self._search
        return variation.redraw_keys(search.costs, keys, self._bound, search.draw_seed())
