"""The local search that a population method can apply to each new tour."""

from __future__ import annotations

from tspmeta._driver.method import parameter
from tspmeta._driver.search import Search
from tspmeta._native import measure, moves
from tspmeta._native import search as native
from tspmeta.operators._costs import Lengths, Tours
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
    # If the budget pays for only some of the tours, recording those ends the search.
    costs, count = search.costs, search.afford(len(tours))
    tours, parents = tours[:count], None if parents is None else parents[:count]
    if kind == "none":
        lengths = measure.tour_lengths(costs, tours)
    elif kind == "one-2-opt-move":
        tours, lengths = moves.best_two_opt_move(costs, tours)
    elif kind == "2-opt":
        tours, lengths = moves.two_opt(costs, tours, parents, NEIGHBOURS)
    elif kind == "or-opt":
        tours, lengths = moves.or_opt(costs, tours, parents, NEIGHBOURS)
    else:
        tours, lengths = native.lin_kernighan(costs, tours, parents)
    search.record(tours, lengths)
    return tours, lengths
