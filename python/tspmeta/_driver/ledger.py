"""The one owner of a run's best tour, clock and proof."""

from __future__ import annotations

import math
from time import perf_counter
from typing import NamedTuple

from tspmeta._driver.routes import Route, Routes
from tspmeta._driver.stops import Stop, Stops
from tspmeta._model.problem import Problem
from tspmeta._model.result import Improvement
from tspmeta._native import measure
from tspmeta._native.costs import facts, least_length
from tspmeta._system.errors import NoRouteError
from tspmeta.operators._costs import Costs, Tours

TOLERANCE = 1e-9
"""A float length is optimal if no route is shorter by this share of it."""

HOPELESS = "No route exists: every one needs a missing edge."

# To leave a kernel, and to turn its tour into a measured route.
_ENDING_SECONDS_PER_POINT = 5e-7


class Best(NamedTuple):
    """The shortest tour in integer costs, and the iteration that found it, counted from 1."""

    tour: Tours
    length: int
    iteration: int


def now() -> float:
    """Read the clock."""
    return perf_counter()


def _deadline(problem: Problem, limit: float) -> float:
    """Return when to stop the method: early, if ending would take more than is allowed for it."""
    if problem.points is None:
        return limit
    ending = _ENDING_SECONDS_PER_POINT * len(problem)
    return limit - max(0.0, ending - limit / 20 - 0.02)


class Ledger:
    """What a run has spent, found and proven.

    A proof is kept as a lower bound and not as a flag on a tour. So wherever a stop falls, a route
    is called optimal only if its own length meets that bound.

    Attributes:
        horizon: The iterations that schedules plan for, if nothing else limits the run.
        route: The shortest route in the problem's own costs.
        reserve: A route round the missing edges, which stands in if the method finds none.
    """

    def __init__(
        self,
        problem: Problem,
        stops: Stops,
        horizon: int | None,
        started: float,
        is_contest: bool = False,
    ) -> None:
        self.problem, self.stops, self.horizon = problem, stops, horizon
        self._is_contest = is_contest
        self.routes = Routes(problem)
        self.iteration = self.evaluations = 0
        self.best: Best | None = None
        self.route: Route | None = None
        self.history: list[Improvement] = []
        self.reserve: Route | None = None
        self._bound: int | float = -math.inf
        self._started = started
        # When the stall began; a method's set-up is no stall.
        self._last_gain = math.inf
        self._deadline = (
            math.inf if stops.time_limit is None else _deadline(problem, stops.time_limit)
        )

    @property
    def seconds(self) -> float:
        """The time since the run began."""
        return now() - self._started

    @property
    def seconds_left(self) -> float:
        """The time until the method must stop; inf without a limit."""
        return self._deadline - self.seconds

    @property
    def patience_left(self) -> float:
        """The time until `stall_seconds` is reached, unless a better tour turns up."""
        limit = self.stops.stall_seconds
        return math.inf if limit is None else limit - max(0.0, self.seconds - self._last_gain)

    @property
    def evaluations_left(self) -> float:
        """The evaluations that may still be spent; inf without a limit."""
        limit = self.stops.evaluations
        return math.inf if limit is None else limit - self.evaluations

    @property
    def progress(self) -> float:
        """The largest share that is used of any budget."""
        stops = self.stops
        used = [(self.iteration, self.horizon), (self.evaluations, stops.evaluations)]
        shares = [amount / limit for amount, limit in used if limit]
        if stops.time_limit:
            shares.append(self.seconds / stops.time_limit)
        return min(1.0, max(shares, default=0.0))

    @property
    def optimal(self) -> bool:
        """Whether the route is proven to be shortest."""
        if self.route is None:
            return False
        length = self.route.length
        return length - (0 if self.problem.integral else TOLERANCE * abs(length)) <= self._bound

    @property
    def bound(self) -> int | float | None:
        """The length that no route is proven to be below, if any."""
        if self._bound == -math.inf:
            return None
        return self._bound if self.route is None else min(self._bound, self.route.length)

    def offer(self, costs: Costs, tour: Tours) -> None:
        """Keep a copy of `tour` if it is the best. It is measured here: no method is trusted."""
        length = measure.tour_length(costs, tour)
        if self.best is not None and length >= self.best.length:
            return
        tour = tour.copy()
        tour.flags.writeable = False
        self.best = Best(tour, length, self.iteration + 1)
        if self.iteration:
            self._last_gain = self.seconds
        self.keep(self.routes.route_of(tour, length if facts(costs).is_identity else None))
        target = self.stops.target
        if target is not None and self.route is not None and self.route.length <= target:
            raise Stop("target")

    def keep(self, route: Route | None) -> None:
        """Keep a route unless it is longer than the best."""
        if route is None or (self.route is not None and route.length > self.route.length):
            return
        # A tie can hide a gain: beside a huge float, the small costs vanish from the sum.
        self.route = route
        if not self.history or route.length < self.history[-1].length:
            step = Improvement(self.seconds, self.iteration, self.evaluations, route.length)
            self.history.append(step)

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
        allowance = TOLERANCE / 4 * abs(self.route.length) * facts(costs).unit
        return self.best.length - int(min(allowance, 2**58))

    def end_iteration(self) -> None:
        """Count an iteration."""
        if not self.iteration:
            self._last_gain = self.seconds
        self.iteration += 1

    def refuse_if_late(self) -> None:
        """In a contest, stop before looking at a tour that comes after the time limit."""
        limit = self.stops.time_limit
        if self._is_contest and limit is not None and self.seconds > limit:
            raise Stop("time_limit")

    def restart_clock(self) -> None:
        """Leave what was done so far out of the run's time."""
        self._started = now()

    def check_budget(self) -> None:
        """Stop if the evaluations or the time are used up."""
        if self.evaluations_left <= 0:
            raise Stop("evaluations")
        if self.seconds_left <= 0:
            raise Stop("time_limit")
        if self.iteration and self.patience_left <= 0:
            raise Stop("stall_seconds")

    def check_stops(self) -> None:
        """Stop if no further iteration may begin."""
        stops, last_gain = self.stops, self.best.iteration if self.best else 0
        if self.optimal:
            raise Stop("optimal")
        if stops.iterations is not None and self.iteration >= stops.iterations:
            raise Stop("iterations")
        if stops.stall is not None and self.iteration - last_gain >= stops.stall:
            raise Stop("stall")
        self.check_budget()
