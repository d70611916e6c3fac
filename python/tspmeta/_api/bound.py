"""The Held-Karp lower bound."""

import math
import os
from fractions import Fraction

from tspmeta._api.solve import as_problem, solve
from tspmeta._driver.feasibility import check_connected
from tspmeta._driver.run import FEWEST_SEARCHED_CITIES
from tspmeta._model.problem import Problem
from tspmeta._native import proof
from tspmeta.operators._costs import required_edges, sharp_costs

# Rounds of ascent times cities; what a few seconds pay for.
_WORK = 6_000_000
_FEWEST_ROUNDS = 120
_MOST_ROUNDS = 3_000
# Covers the rounding of a float length, which may fall below the true sum.
_FLOAT_MARGIN = 1e-13


def lower_bound(problem: Problem | str | os.PathLike[str]) -> int | float:
    """Return a length that no route can be below: the Held-Karp bound of the full graph.

    It is typically within 1% of the optimum, so `result.length / lower_bound(problem) - 1` says
    how much could still be gained at most. It is an int if the problem's lengths are.

    Raises:
        NoRouteError: The missing edges plainly leave no route.
    """
    problem = as_problem(problem)
    costs = sharp_costs(problem, threads=None)
    if len(costs) < FEWEST_SEARCHED_CITIES:
        return solve(problem, "exact").length
    check_connected(problem)
    native = costs._handle
    rounds = min(_MOST_ROUNDS, max(_FEWEST_ROUNDS, _WORK // len(costs)))
    steps = proof.lower_bound(native, rounds)
    distinct = {frozenset(edge) if problem.symmetric else edge for edge in required_edges(problem)}
    steps += native.penalty * len(distinct)
    # Each edge was rounded by at most half a step, and its float product by less than that.
    steps -= 0 if native.exact else len(costs)
    legs = len(problem) - (not problem.closed)
    bound = steps / Fraction(native.unit) + legs * Fraction(native.origin)
    if native.exact and abs(native.origin) < 2**53:
        return math.ceil(bound)
    if native.floor >= 0 or problem.points is not None:
        bound = max(bound, legs * Fraction(native.origin))
    safe = float(bound) - _FLOAT_MARGIN * abs(float(bound))
    return math.ceil(safe) if problem.integral else safe
