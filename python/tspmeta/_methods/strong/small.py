"""Proofs for problems so small that they take less time than a heuristic search."""

from tspmeta._driver.search import Search, record_optimum, record_tour
from tspmeta._methods.support.budget import seconds_left
from tspmeta._native import proof

_QUICKEST_BY_SUBSETS = 8
_ALWAYS_PROVEN = 16
_TREES_PER_CITY = 60
# Beyond this many ports, Lin-Kernighan has the better tour for the first milliseconds.
_MOST_HURRIED_PORTS = 36
_UNHURRIED_SECONDS = 0.05


def prove_if_small(search: Search) -> bool:
    """Record the optimum and return True, if that is quick. A failed try records its best tour."""
    costs, cities = search.costs, len(search.costs)
    if cities > _QUICKEST_BY_SUBSETS:
        ports = cities if costs.symmetric else 2 * cities
        if ports > proof.MOST_BRANCHING_PORTS or (
            ports > _MOST_HURRIED_PORTS and seconds_left(search) < _UNHURRIED_SECONDS
        ):
            return False
        tour, is_proven = proof.branch_and_bound(costs, _TREES_PER_CITY * cities)
        if is_proven:
            record_optimum(search, tour)
            return True
        record_tour(search, tour, evaluations=0)
        if cities > _ALWAYS_PROVEN:
            return False
    record_optimum(search, proof.shortest_tour(costs))
    return True
