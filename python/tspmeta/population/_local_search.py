"""The local search that a population method can apply to each new tour."""

from __future__ import annotations

from tspmeta import operators
from tspmeta._driver.method import parameter
from tspmeta._driver.search import Search
from tspmeta._system.errors import InputError
from tspmeta.operators._costs import Lengths, Tours

KINDS = ("none", "one-2-opt-move", "2-opt", "or-opt", "lin-kernighan")


def local_search_parameter(default: str) -> str:
    """Declare a method's `local_search` parameter."""
    return parameter(default, "the local search applied to each new tour", choices=KINDS)


def improve(
    search: Search, kind: str, tours: Tours, parents: Tours | None = None
) -> tuple[Tours, Lengths]:
    """Improve, measure and record tours. `kind` is a value of `local_search_parameter`.

    A descent starts only where a tour differs from its row of `parents`, if they are given.
    """
    # If the budget pays for only some of the tours, recording those ends the search.
    costs, count = search.costs, search.afford(len(tours))
    tours, parents = tours[:count], None if parents is None else parents[:count]
    if kind == "none":
        lengths = operators.tour_lengths(costs, tours)
    elif kind == "one-2-opt-move":
        tours, lengths = operators.best_two_opt_move(costs, tours)
    elif kind == "2-opt":
        tours, lengths = operators.two_opt(costs, tours, parents)
    elif kind == "or-opt":
        tours, lengths = operators.or_opt(costs, tours, parents)
    elif kind == "lin-kernighan":
        tours, lengths = operators.lin_kernighan(costs, tours, parents)
    else:
        raise InputError(f"The local search must be one of {', '.join(KINDS)}, not {kind!r}.")
    return tours, search.record(tours, lengths)
