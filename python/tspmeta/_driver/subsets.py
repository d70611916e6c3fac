"""The optimum of a small problem, by the Bellman-Held-Karp dynamic programme."""

from collections.abc import Iterator

from tspmeta._driver.search import Search, SolverView
from tspmeta._native import proof

FEWEST_SEARCHED_CITIES = 4
"""Smaller problems are solved here, whatever the method."""


def solve_by_subsets(search: Search) -> Iterator[None]:
    """Find and prove the optimum, in a single iteration."""
    SolverView(search).record_optimum(proof.shortest_tour(search.costs))
    yield
