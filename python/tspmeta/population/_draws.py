"""Random tours and positions, and first populations."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from tspmeta import operators
from tspmeta._driver.search import Search
from tspmeta.operators._costs import Tours


def random_tours(search: Search, count: int) -> Tours:
    """Draw uniformly random tours."""
    return operators.random_tours(count, len(search.costs), search.draw_seed())


def random_positions(search: Search, count: int) -> NDArray[np.int32]:
    """Draw pairs of different positions."""
    return operators.random_positions(count, len(search.costs), search.draw_seed())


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
        tours[0] = operators.nearest_neighbour_tours(search.costs, starts[:1])[0]
        search.record(tours[:1], operators.tour_lengths(search.costs, tours[:1]), evaluations=0)
        tours[1 : len(starts)] = operators.nearest_neighbour_tours(search.costs, starts[1:])
    if search.initial is not None:
        tours[0] = search.initial
    return tours
