"""The cutting-plane loop that raises one subproblem's bound."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from tspmeta._driver.search import SolverView
from tspmeta._methods.strong.cutting.programme import Programme, Unsolved


class Patience(NamedTuple):
    """Cutting goes on while so many rounds together close this share of the gap."""

    rounds: int
    share: float


# At the root and in a branch. With directed costs, a branch costs more and gains less.
SYMMETRIC_PATIENCE = (Patience(10, 0.03), Patience(3, 0.3))
DIRECTED_PATIENCE = (Patience(30, 0.02), Patience(6, 0.05))

_SUBTOUR_ROUNDS_PER_PRICING = 5
_IDLE_ROUNDS_OF_SUBTOURS = 5
_IDLE_ROUNDS = 1
_COMBS_PER_PORT = 0.2
_FEWEST_COMBS = 20
_LEAST_RISE = 1e-6


def forbid_subtours(search: SolverView, programme: Programme) -> Iterator[int]:
    """Reach the subtour relaxation's value over all edges, and yield proven bounds on the way."""
    highest = -math.inf
    programme.solve(None)
    while programme.recentre(resolution=search.best_length - search.cutoff + 1):
        programme.solve(None)
    for number in itertools.count(1):
        limit = search.cutoff
        is_below = programme.solve(limit) < programme.goal(limit)
        if is_below and number % _SUBTOUR_ROUNDS_PER_PRICING:
            # Dropping rows on a plateau could go round in circles.
            if programme.value > highest + _LEAST_RISE:
                highest = programme.value
                programme.retire(_IDLE_ROUNDS_OF_SUBTOURS)
            if programme.cut_subtours():
                continue
            programme.solve(limit)
        bound, has_grown = programme.price(limit)
        yield bound
        if bound >= limit or not (has_grown | (programme.is_feasible and programme.cut_subtours())):
            return
        highest = -math.inf if has_grown else highest


def cut_while_it_pays(
    search: SolverView, programme: Programme, patience: Patience
) -> Iterator[int]:
    """Add edges and cuts until the bound reaches the cutoff or stalls. Yield proven bounds."""
    values: list[float] = []
    most = int(max(_FEWEST_COMBS, _COMBS_PER_PORT * programme.subproblem.ports))
    stops_early = True
    while True:
        value = programme.solve(search.cutoff if stops_early else None)
        record_if_tour(search, programme)
        limit = search.cutoff
        bound, has_grown = programme.price(limit)
        yield bound
        if bound >= limit:
            return
        gap = programme.goal(limit) - value
        if gap <= 0 and (has_grown or stops_early):
            # Without new edges, the value was too near the goal to prove it.
            stops_early = has_grown
            continue
        if not programme.is_feasible:
            raise Unsolved
        has_risen = not values or value > max(values) + _LEAST_RISE
        programme.eliminate(limit)
        if has_risen:
            programme.retire(_IDLE_ROUNDS)
        is_stalled = len(values) >= patience.rounds and value - values[
            -patience.rounds
        ] <= patience.share * abs(gap)
        has_subtours = programme.cut_subtours()
        has_combs = not is_stalled and programme.cut_combs(most)
        if has_combs:
            values.append(value)
        elif not (has_subtours or has_grown):
            return


def solve_or_rule_out(search: SolverView, programme: Programme) -> bool:
    """Solve the programme, or return False if the branch proves to hold no tour of interest.

    Ruling out edges by their reduced costs can leave a programme without a solution.
    """
    while programme.solve(None) == math.inf:
        bound, has_grown = programme.price(search.cutoff)
        if bound >= search.cutoff:
            return False
        if not has_grown:
            raise Unsolved
    return True


def record_if_tour(search: SolverView, programme: Programme) -> bool:
    """Record the tour that the last solution rounds to, and return whether there is one."""
    tour = programme.tour()
    if tour is not None:
        search.record_tour(tour, evaluations=0)
    return tour is not None
