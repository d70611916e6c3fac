"""The local search that a population method can apply to each new tour."""

from __future__ import annotations

from tspmeta import _native
from tspmeta._costs import Lengths, Tours
from tspmeta._methods.base import parameter
from tspmeta._native import operators as kernels
from tspmeta._search import Search
from tspmeta.operators._local_search import NEIGHBOURS

KINDS = ("none", "one-2-opt-move", "2-opt", "or-opt", "lin-kernighan")


def local_search_parameter(default: str) -> str:
    """Declare a method's `local_search` parameter."""
    return parameter(default, "the local search applied to each new tour", choices=KINDS)


def improve(
    search: Search, kind: str, tours: Tours, parents: Tours | None = None
) -> tuple[Tours, Lengths]:
    """Improve, measure and record tours.

    A descent starts only where a tour differs from its row of `parents`, if they are given.
    """
    costs = search.costs._handle
    if kind == "none":
        lengths = _native.tour_lengths(costs, tours)
    elif kind == "one-2-opt-move":
        tours, lengths = kernels.best_two_opt_move(costs, tours)
    elif kind == "2-opt":
        tours, lengths = kernels.two_opt(costs, tours, parents, NEIGHBOURS)
    elif kind == "or-opt":
        tours, lengths = kernels.or_opt(costs, tours, parents, NEIGHBOURS)
    else:
        tours, lengths = _native.lin_kernighan(costs, tours, parents)
    search.record(tours, lengths)
    return tours, lengths
