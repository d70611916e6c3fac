"""The Held-Karp lower bound."""

import os

from tspmeta._api.solve import as_problem, solve
from tspmeta._driver.feasibility import check_connected
from tspmeta._driver.subsets import FEWEST_SEARCHED_CITIES
from tspmeta._model.problem import Problem
from tspmeta._native import proof
from tspmeta._native.costs import least_length
from tspmeta.operators._costs import Costs

# Rounds of ascent times cities; what a few seconds pay for.
_WORK = 6_000_000
_FEWEST_ROUNDS = 120
_MOST_ROUNDS = 3_000


def lower_bound(problem: Problem | str | os.PathLike[str]) -> int | float:
    """Return a length that no route can be below: the Held-Karp bound of the full graph.

    It is typically within 1% of the optimum, so `result.length / lower_bound(problem) - 1` says
    how much could still be gained at most. It is an int if the problem's lengths are.

    Raises:
        NoRouteError: The missing edges plainly leave no route.
    """
    problem = as_problem(problem)
    costs = Costs(problem)
    if len(costs) < FEWEST_SEARCHED_CITIES:
        return solve(problem, "exact").length
    check_connected(problem, costs)
    rounds = min(_MOST_ROUNDS, max(_FEWEST_ROUNDS, _WORK // len(costs)))
    return least_length(costs, proof.lower_bound(costs, rounds))
