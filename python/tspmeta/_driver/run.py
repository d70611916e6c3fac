"""Runs one method on one problem: its iterations, callbacks and Ctrl-C."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from typing import NamedTuple

from numpy.typing import ArrayLike

from tspmeta._driver.budget import Budget, Event
from tspmeta._driver.feasibility import check_connected, find_route
from tspmeta._driver.ledger import Ledger
from tspmeta._driver.method import Method, Solver
from tspmeta._driver.progress import progress_bar
from tspmeta._driver.ruled_ledger import RuledLedger
from tspmeta._driver.ruled_view import solve_by_labels
from tspmeta._driver.search import Search, Shown
from tspmeta._driver.stops import UNBOUNDED, Stop, Stops, is_bounded
from tspmeta._driver.subsets import FEWEST_SEARCHED_CITIES, solve_by_subsets
from tspmeta._driver.warm_start import warm_start
from tspmeta._model.problem import Problem, rules_in
from tspmeta._model.result import ResultData
from tspmeta._model.rules.rules import Rules
from tspmeta._native import KernelStopped
from tspmeta._native.costs import facts
from tspmeta._system.errors import InputError, NoRouteError
from tspmeta._system.machine import out_of_memory, require_memory
from tspmeta.operators._backend import Backend
from tspmeta.operators._costs import Costs, Tours, converted


@dataclasses.dataclass(frozen=True)
class Progress:
    """What a callback is told after each iteration.

    Attributes:
        seconds: The time since `solve` was called.
        iteration: The number of completed iterations.
        evaluations: The number of tours measured.
        length: The best route's length; inf while there is no route.
        tour: The best route (read-only); None while there is no route.
        lower_bound: The length that no route is proven to be below so far, or None.
    """

    seconds: float
    iteration: int
    evaluations: int
    length: int | float
    tour: Tours | None = dataclasses.field(repr=False, compare=False)
    lower_bound: int | float | None = None


class Job(NamedTuple):
    """A checked request to solve a problem."""

    problem: Problem
    method: Method
    name: str
    seed: int
    threads: int
    stops: Stops
    initial: ArrayLike | ResultData | None = None
    callback: Callable[[Progress], object] | None = None
    progress: bool = False
    # In a contest, only the tours that the method itself made in time count.
    is_contest: bool = False
    timeout: float | None = None
    cancel: Event | None = None
    is_reference: bool = False


class NoTour(Exception):
    """A method in a contest made no route within its budget."""


def run(job: Job, started: float) -> ResultData:
    """Return the best route. After Ctrl-C its `stop_reason` is "interrupted".

    Raises:
        KeyboardInterrupt: Ctrl-C came before any route around the missing edges was known.
    """
    attempt = None
    try:
        attempt = Attempt(job, started)
        return attempt.result(attempt.until_stopped())
    except KeyboardInterrupt:
        with suppress(NoRouteError):
            return (attempt or Attempt(job, started)).result("interrupted")
        raise


def run_for_bound(job: Job, started: float) -> int | float | None:
    """Return the bound that the method proves, whether or not it finds a route."""
    attempt = Attempt(job, started)
    attempt.until_stopped()
    return attempt.ledger.bound


def _check_rules_suit(job: Job, rules: Rules) -> None:
    if not job.method.takes_rules:
        raise InputError(
            f"{job.name} judges tours by their edges alone, so it cannot keep a problem's rules. "
            "auto, ils, exact and methods that rank whole tours, such as agbso and ga, can."
        )
    if job.is_reference:
        raise InputError('backend="reference" takes only problems without rules.')
    if job.stops.target is not None and rules.stated.prizes:
        raise InputError("target is a length, but this problem's routes are ranked by prize first.")


class Attempt:
    """The steps of one job. All that it finds goes into the ledger.

    Attributes:
        reason: Why the iterations ended.
    """

    def __init__(self, job: Job, started: float, is_watched: bool = False) -> None:
        problem, stops = job.problem, job.stops
        if job.is_reference and isinstance(job.method, Solver):
            raise InputError(
                f'{job.name} has no twin, so it cannot run with backend="reference". '
                "The papers' methods and the classic ones can."
            )
        if rules := rules_in(problem):
            _check_rules_suit(job, rules)
        cities = len(problem) + (not problem.closed)
        self._what = f"{job.name} on {len(problem):,} cities"
        require_memory(job.method.memory(cities), self._what)
        is_tiny = cities < FEWEST_SEARCHED_CITIES
        solve_tiny = solve_by_labels if rules else solve_by_subsets
        self._job, self._steps = job, solve_tiny if is_tiny else job.method.run
        usual = UNBOUNDED if is_tiny else job.method.stops(cities)
        if not is_bounded(stops):
            stops = (
                usual if stops.target is None else dataclasses.replace(usual, target=stops.target)
            )
        # Schedules need a horizon even when the only limit is a stall.
        has_budget = (stops.time_limit, stops.iterations, stops.evaluations) != (None,) * 3
        horizon = stops.iterations if has_budget else usual.iterations
        budget = Budget(
            stops,
            started,
            threads=job.threads,
            horizon=horizon,
            timeout=job.timeout,
            cancel=job.cancel,
            points=0 if problem.points is None else len(problem),
        )
        self.ledger = (
            RuledLedger(problem, rules, budget, job.is_contest)
            if rules
            else Ledger(problem, budget, job.is_contest)
        )
        self._initial = None
        if job.initial is not None:
            self._initial = warm_start(self.ledger.routes, job.initial)
        self._costs: Costs | None = None
        self._backend: Backend | None = None
        self._is_summed = not (is_tiny or isinstance(job.method, Solver))
        self._shown: list[Shown] | None = [] if is_watched else None
        self.reason = "finished"

    def until_stopped(self) -> str:
        """Run the method, and return why it stopped."""
        for _ in self.iterations():
            pass
        return self.reason

    def iterations(self) -> Iterator[None]:
        """Run the method, and pause after each iteration."""
        job, ledger, budget = self._job, self.ledger, self.ledger.budget
        try:
            with progress_bar() if job.progress else nullcontext() as show:
                search = self._set_up()
                ledger.check_stops()
                self._backend = self._backend_of(search.costs)
                scope = self._backend.scope()
                steps = iter(scope.run(self._steps, search))
                while scope.run(self._advance, steps, search):
                    budget.end_iteration()
                    if show is not None:
                        show(budget.progress, ledger.route and ledger.route.length, ledger.bound)
                    yield
                    if job.callback is not None and job.callback(self.progress()):
                        raise Stop("callback")
                    ledger.check_stops()
        except Stop as stop:
            self.reason = stop.reason
        except MemoryError as error:
            raise out_of_memory(self._what, error) from None
        except KernelStopped:
            self.reason = budget.kernel_stop_reason
        else:
            if ledger.best is None and ledger.bound is None and not job.is_contest:
                raise InputError(f"{job.name} ended without a tour: call search.evaluate(tours).")
            self.reason = "optimal" if ledger.optimal else "finished"

    def progress(self) -> Progress:
        """Return the state of the run."""
        ledger, budget = self.ledger, self.ledger.budget
        tour, length = ledger.route or (None, float("inf"))
        moment = (budget.seconds, budget.iteration, budget.evaluations)
        return Progress(*moment, length, tour, ledger.bound)

    def take_shown(self) -> Shown | None:
        """Return what the method has shown since the last call."""
        return self._shown.pop() if self._shown else None

    def _backend_of(self, costs: Costs) -> Backend:
        if not self._job.is_reference:
            return Backend(costs)
        from tspmeta._driver.twins import ReferenceBackend

        return ReferenceBackend(costs, self.ledger.budget)

    def _advance(self, steps: Iterator[ArrayLike | None], search: Search) -> bool:
        """Make one iteration, unless the method has ended."""
        for offered in steps:
            if offered is not None:
                lengths = search.evaluate(offered)
                if not self._shown:
                    search.show(offered, lengths)
            return True
        return False

    def _set_up(self) -> Search:
        job, ledger = self._job, self.ledger
        costs = self._costs = converted(Costs, job.problem, ledger.budget.context, self._is_summed)
        initial, rules = None, rules_in(job.problem)
        if self._initial is not None:
            initial = ledger.routes.closed(self._initial).copy()
            ledger.start_from(costs, self._initial)
        elif facts(costs).has_missing and not (rules and rules.may_skip):
            check_connected(job.problem, costs)
            ledger.reserve = find_route(ledger, job.seed)
        return Search(ledger, costs, job.seed, initial, self._shown)

    def _rescue(self) -> None:
        """Record the best tour of the operator that a stop cut short."""
        if self._backend is not None and (tour := self._backend.rescued()) is not None:
            self.ledger.budget.evaluations += 1
            with suppress(Stop):
                self.ledger.offer(self._backend.costs, tour)

    def result(self, reason: str) -> ResultData:
        """Return the best route, making a quick one if the method had no time to."""
        job, ledger = self._job, self.ledger
        hurried = reason in ("time_limit", "timeout", "cancelled", "interrupted")
        if (hurried or reason == "stall_seconds") and ledger.budget.evaluations_left > 0:
            self._rescue()
        if reason == "interrupted" or ledger.route is None:
            ledger.catch_up(self._initial)
        if ledger.route is None and job.is_contest and reason != "interrupted":
            raise NoTour(reason)
        if ledger.route is None:
            ledger.last_resort(self._costs, hurried)
        if ledger.route is None:
            raise ledger.no_route()
        return ResultData(
            problem=job.problem,
            tour=ledger.route.cities.copy(),
            length=ledger.route.length,
            optimal=ledger.optimal,
            lower_bound=ledger.bound,
            seed=job.seed,
            method=job.name,
            seconds=ledger.budget.seconds,
            iterations=ledger.budget.iteration,
            evaluations=ledger.budget.evaluations,
            stop_reason=reason,
            history=tuple(ledger.history),
        )
