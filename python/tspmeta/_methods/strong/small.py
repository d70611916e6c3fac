"""Proofs for problems so small that they take less time than a heuristic search."""

from tspmeta._driver.search import SolverView
from tspmeta._native import proof
from tspmeta._system.machine import require_memory

_QUICKEST_BY_SUBSETS = 8
_ALWAYS_PROVEN = 16
_TREES_PER_CITY = 60
_ENDLESS = 2**62
# Beyond this many ports, Lin-Kernighan has the better tour for the first milliseconds.
_MOST_HURRIED_PORTS = 36
_UNHURRIED_SECONDS = 0.05


def ports(search: SolverView) -> int:
    """Return the size of a proof: the cities, or twice as many if the costs are directed."""
    return len(search.costs) * (1 if search.costs.symmetric else 2)


def prove_if_small(search: SolverView) -> bool:
    """Record the optimum and return True, if that is quick. A failed try records its best tour."""
    costs, cities = search.costs, len(search.costs)
    if cities > _QUICKEST_BY_SUBSETS:
        if ports(search) > proof.MOST_BRANCHING_PORTS or (
            ports(search) > _MOST_HURRIED_PORTS and search.budget.seconds_left < _UNHURRIED_SECONDS
        ):
            return False
        if _branch_and_bound(search, _TREES_PER_CITY * cities):
            return True
        if cities > _ALWAYS_PROVEN:
            return False
    search.record_optimum(proof.shortest_tour(costs))
    return True


def prove_without_floats(search: SolverView) -> None:
    """Record the optimum by a search in integers alone, however long, if one takes this size."""
    if len(search.costs) <= proof.MOST_EXACT_CITIES:
        require_memory(8 * len(search.costs) << (len(search.costs) - 1), "The proof")
        search.record_optimum(proof.shortest_tour(search.costs))
    elif ports(search) <= proof.MOST_BRANCHING_PORTS:
        _branch_and_bound(search, _ENDLESS)


def _branch_and_bound(search: SolverView, most_trees: int) -> bool:
    tour, is_proven = proof.branch_and_bound(search.costs, most_trees)
    if is_proven:
        search.record_optimum(tour)
    else:
        search.record_tour(tour, evaluations=0)
    return is_proven
