"""The one owner of a run's best tour and proof."""

from __future__ import annotations

import math
from typing import NamedTuple

from tspmeta._driver.budget import Budget
from tspmeta._driver.fallback import last_resort
from tspmeta._driver.routes import Route, Routes
from tspmeta._driver.stops import Stop
from tspmeta._model.problem import Problem
from tspmeta._model.result import Improvement
from tspmeta._native import measure
from tspmeta._native.costs import facts, least_length
from tspmeta._system.errors import NoRouteError
from tspmeta.operators._costs import Costs, Lengths, Tours

TOLERANCE = 1e-9
"""A float length is optimal if no route is shorter by this share of it."""

HOPELESS = "No route exists: every one needs a missing edge."


class Best(NamedTuple):
    """The shortest tour in integer costs."""

    tour: Tours
    length: int


class Ledger:
    """What a run has found and proven.

    A proof is kept as a lower bound and not as a flag on a tour. So wherever a stop falls, a route
    is called optimal only if its own length meets that bound.

    Attributes:
        route: The shortest route in the problem's own costs.
        reserve: A route round the missing edges, which stands in if the method finds none.
    """

    def __init__(self, problem: Problem, budget: Budget, is_contest: bool = False) -> None:
        self.problem, self.budget, self._is_contest = problem, budget, is_contest
        self.routes = Routes(problem)
        self.best: Best | None = None
        self.route: Route | None = None
        self.history: list[Improvement] = []
        self.reserve: Route | None = None
        self._bound: int | float = -math.inf
        self._cutoff: int | None = None

    @property
    def optimal(self) -> bool:
        """Whether the route is proven to be shortest."""
        if self.route is None:
            return False
        return self._settles(self._bound, self.route.length)

    @property
    def bound(self) -> int | float | None:
        """The length that no route is proven to be below, if any."""
        if self._bound == -math.inf:
            return None
        return self._bound if self.route is None else min(self._bound, self.route.length)

    def fitness(self, tours: Tours, lengths: Lengths) -> Lengths:
        """Return the integer by which a method ranks each tour."""
        return lengths

    def offer(self, costs: Costs, tour: Tours) -> None:
        """Keep a copy of `tour` if it is the best. It is measured here: no method is trusted."""
        length = measure.tour_length(costs, tour)
        if self.best is not None and length >= self.best.length:
            return
        tour = tour.copy()
        tour.flags.writeable = False
        self.best = Best(tour, length)
        self._cutoff = None
        self.keep(self.routes.route_of(tour, length if facts(costs).is_identity else None))
        self._note_gain()

    def start_from(self, costs: Costs, cities: Tours) -> None:
        """Keep the user's warm start, which has been checked."""
        self.offer(costs, self.routes.closed(cities))

    def catch_up(self, initial: Tours | None) -> None:
        """Keep the newest tour or the warm start, if a stop came before it was made a route."""
        if self.best is not None:
            self.keep(self.routes.route_of(self.best.tour))
        elif initial is not None:
            self.keep(self.routes.route_of(self.routes.closed(initial)))

    def last_resort(self, costs: Costs | None, is_hurried: bool) -> None:
        """Keep a quick route, for a run that ended without one."""
        self.keep(self.reserve or last_resort(self.routes, costs, is_hurried))

    def no_route(self) -> NoRouteError:
        """Return the error for a run that ends without a route."""
        return NoRouteError("No route was found around the missing edges, though one may exist.")

    def keep(self, route: Route | None) -> None:
        """Keep a route unless it is longer than the best."""
        if route is None or (self.route is not None and route.length > self.route.length):
            return
        # A tie can hide a gain: beside a huge float, the small costs vanish from the sum.
        self.route = route
        if not self.history or route.length < self.history[-1].length:
            self._add_to_history(route)

    def prove(self, costs: Costs, steps: int) -> None:
        """Note that no tour of `costs` that makes a route is shorter than `steps`."""
        # Penalties make any route shorter than a tour that is none.
        if self.route is None and self.best is not None and steps >= self.best.length:
            raise NoRouteError(HOPELESS)
        # One or two cities make only one route.
        only_route = len(costs) < 3
        self._bound = max(self._bound, math.inf if only_route else least_length(costs, steps))

    def cutoff(self, costs: Costs) -> int:
        """Return the bound in integer costs that would make the best tour optimal.

        For floats it leaves a part of the tolerance to the linear programmes' rounding.
        """
        assert self.best is not None
        if self.route is None or self.problem.integral:
            return self.best.length
        if self._cutoff is None:
            length = self.route.length
            allowance = int(min(TOLERANCE / 4 * abs(length) * facts(costs).unit, 2**58))
            # A stand-in such as 1e18 has shrunk in the integer costs, and a share of it has not.
            while allowance and not self._settles(
                least_length(costs, self.best.length - allowance), length
            ):
                allowance //= 2
            self._cutoff = self.best.length - allowance
        return self._cutoff

    def refuse_if_late(self) -> None:
        """In a contest, stop before looking at a tour that comes after the time limit."""
        limit = self.budget.stops.time_limit
        if self._is_contest and limit is not None and self.budget.seconds > limit:
            raise Stop("time_limit")

    def check_stops(self) -> None:
        """Stop if no further iteration may begin."""
        if self.optimal:
            raise Stop("optimal")
        self.budget.check_next_iteration()

    def _note_gain(self) -> None:
        self.budget.note_gain()
        target = self.budget.stops.target
        if target is not None and self.route is not None and self.route.length <= target:
            raise Stop("target")

    def _add_to_history(self, route: Route) -> None:
        self.history.append(self._improvement(route))

    def _improvement(self, route: Route) -> Improvement:
        spent = self.budget
        return Improvement(spent.seconds, spent.iteration, spent.evaluations, route.length)

    def _settles(self, bound: int | float, length: int | float) -> bool:
        return length - (0 if self.problem.integral else TOLERANCE * abs(length)) <= bound
