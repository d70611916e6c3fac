"""`lower_bound`: a length that no route is below."""

import os
from collections.abc import Iterator
from contextlib import suppress

from tspmeta._api.solve import as_problem
from tspmeta._driver.budget import now
from tspmeta._driver.method import Solver
from tspmeta._driver.run import Job, run_for_bound
from tspmeta._driver.search import Search, SolverView
from tspmeta._driver.stops import UNBOUNDED, Stops
from tspmeta._methods.strong.candidates import BYTES_PER_CITY
from tspmeta._methods.strong.cutting.highs import NoSolver
from tspmeta._methods.strong.exact import prove
from tspmeta._methods.strong.held_karp import held_karp
from tspmeta._model.problem import Problem, rules_in, without_rules
from tspmeta._system.errors import InputError
from tspmeta._system.machine import thread_count


def lower_bound(
    problem: Problem | str | os.PathLike[str], time_limit: float | None = None
) -> int | float:
    """Return a length that no route can be below.

    `result.length / lower_bound(problem) - 1` says how much could still be gained at most. The
    bound is an int if the problem's lengths are. Rules are left out of it, so it may then be loose.

    Args:
        problem: A problem, or the path of a file to read.
        time_limit: Seconds in which to raise the bound by cuts and branching, up to the optimum.
            Without it, the bound is that of Held and Karp, typically within 1% of the optimum.

    Raises:
        InputError: The rules let cities be skipped.
        NoRouteError: It is proven that the missing edges leave no route.
    """
    started, stops = now(), Stops(time_limit=time_limit)
    problem = as_problem(problem)
    if rules := rules_in(problem):
        if rules.may_skip:
            raise InputError(
                "lower_bound takes no problem whose rules let cities be skipped. "
                'solve(problem, "exact") proves small ones.'
            )
        problem = without_rules(problem)
    method = _HeldKarp() if time_limit is None else _WithCuts()
    bound = run_for_bound(
        Job(problem, method, "lower_bound", 0, thread_count(None), stops), started
    )
    return _plain_bound(problem) if bound is None else bound


class _HeldKarp(Solver):
    def run(self, search: Search) -> Iterator[None]:
        return held_karp(SolverView(search))

    def stops(self, cities: int) -> Stops:
        return UNBOUNDED

    def memory(self, cities: int) -> int:
        return BYTES_PER_CITY * cities


class _WithCuts(_HeldKarp):
    def run(self, search: Search) -> Iterator[None]:
        with suppress(NoSolver):  # The ascent has given a bound by then.
            yield from prove(SolverView(search), ascent_share=0.7)


def _plain_bound(problem: Problem) -> int | float:
    """Return the bound for a limit that left no time: no edge costs less than the least entry."""
    least = 0 if problem.matrix is None else min(0, problem.matrix.min().item())
    return (int if problem.integral else float)(least) * (len(problem) + 1)
