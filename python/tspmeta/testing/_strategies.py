"""Hypothesis strategies."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from tspmeta._model.problem import Problem
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require
from tspmeta._system.numbers import checked_integer
from tspmeta.operators._costs import Tours
from tspmeta.testing._examples import KINDS, SHAPES, example

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def generators() -> SearchStrategy[np.random.Generator]:
    """Seeded NumPy generators."""
    require("hypothesis", extra="testing")
    from hypothesis import strategies

    return strategies.integers(0, 2**32).map(np.random.default_rng)


def problems(
    min_cities: int = 4,
    max_cities: int | None = None,
    *,
    kinds: Sequence[str] = KINDS,
    shapes: Sequence[str] = SHAPES,
) -> SearchStrategy[Problem]:
    """Return a Hypothesis strategy for problems that have a route, often with many ties.

    Args:
        min_cities: The fewest cities.
        max_cities: The most; by default 12, or `min_cities` if that is more.
        kinds: "points" have float coordinates, and a "lattice" has whole distances and duplicates.
            The others are matrices: "symmetric", "directed", with "negative" costs, or "sparse"
            with floats and missing edges.
        shapes: "closed", "open", open with a fixed "start" or both "ends", or closed with a
            "required" edge.
    """
    require("hypothesis", extra="testing")
    from hypothesis import strategies

    low = checked_integer(min_cities, "min_cities", 1)
    high = max(low, 12) if max_cities is None else checked_integer(max_cities, "max_cities", low)
    for name, given, known in (("kinds", kinds, KINDS), ("shapes", shapes, SHAPES)):
        if not given or not set(given) <= set(known):
            raise InputError(f"{name} must list some of {', '.join(known)}, not {given!r}.")
    choices = strategies.sampled_from(kinds), strategies.sampled_from(shapes)
    return strategies.builds(example, generators(), strategies.integers(low, high), *choices)


def tours(cities: int, count: int | None = None) -> SearchStrategy[Tours]:
    """Return a Hypothesis strategy for a tour of so many cities, or for `count` of them as rows."""
    require("hypothesis", extra="testing")
    from hypothesis import strategies

    orders = strategies.permutations(range(checked_integer(cities, "cities", 1)))
    if count is None:
        return orders.map(lambda order: np.array(order, dtype=np.int32))
    rows = strategies.lists(orders, min_size=checked_integer(count, "count", 1), max_size=count)
    return rows.map(lambda population: np.array(population, dtype=np.int32))
