"""One run of a method: its stops, history and callbacks, and the route that comes of it."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator

from numpy.typing import ArrayLike

from tspmeta import _native
from tspmeta._driver.fallback import quick_tour
from tspmeta._driver.feasibility import check_connected, find_route, has_missing_edges
from tspmeta._driver.method import Method
from tspmeta._driver.routes import Route, Routes
from tspmeta._driver.search import Search, Stop
from tspmeta._driver.stops import Stops
from tspmeta._methods.registry import name_of
from tspmeta._methods.strong.exact import Exact
from tspmeta._model.errors import InputError, NoRouteError
from tspmeta._model.memory import require_memory
from tspmeta._model.problem import Problem
from tspmeta._model.result import Improvement, Result
from tspmeta.operators._costs import Tours, sharp_costs

FEWEST_SEARCHED_CITIES = 4


@dataclasses.dataclass(frozen=True)
class Progress:
    """What a callback is told after each iteration.

    Attributes:
        seconds: The time since `solve` was called.
        iteration: The number of completed iterations.
        evaluations: The number of tours measured.
        length: The best route's length; inf while there is no route.
        tour: The best route (read-only); None while there is no route.
    """

    seconds: float
    iteration: int
    evaluations: int
    length: int | float
    tour: Tours | None = dataclasses.field(repr=False, compare=False)


class Run:
    """One method on one problem, and the best route that has come of it."""

    def __init__(
        self,
        problem: Problem,
        method: Method,
        seed: int,
        threads: int | None,
        initial: ArrayLike | None,
        stops: Stops,
        started: float,
    ) -> None:
        self._problem, self._name, self._seed = problem, name_of(method), seed
        cities = len(problem) + (not problem.closed)
        require_memory(method.memory(cities), f"{self._name} on {len(problem):,} cities")
        self._method = method if cities >= FEWEST_SEARCHED_CITIES else Exact()
        costs = sharp_costs(problem, threads)
        self._routes = Routes(problem, costs)
        self._route: Route | None = None
        # Stands in if the method itself finds no way round the missing edges.
        self._reserve: Route | None = None
        self._history: list[Improvement] = []
        usual = self._method.stops(cities)
        if not stops._bounded:
            stops = dataclasses.replace(usual, target=stops.target)
        tour = None if initial is None else self._routes.tour_of(initial, "initial tour")
        self._search = Search(costs, seed, tour, stops, started)
        if (stops.time_limit, stops.iterations, stops.evaluations) == (None, None, None):
            self._search._horizon = usual.iterations

    def until_stopped(
        self,
        callback: Callable[[Progress], object] | None,
        show: Callable[[float | None, float | None], None] | None,
    ) -> str:
        """Run the method, and return why it stopped."""
        search = self._search
        search.costs._handle.set_deadline(search._seconds_left)
        search._on_best = self._on_best
        try:
            if search.initial is not None:
                search._offer(search.initial)
                search.initial = search.initial.copy()
            elif has_missing_edges(self._problem):
                check_connected(self._problem)
                self._reserve = find_route(search.costs, self._routes, self._seed)
            for _ in self._iterations():
                if show is not None:
                    show(search.progress, self._route.length if self._route else None)
                if callback is not None and callback(self._progress()):
                    return "callback"
        except Stop as stop:
            return stop.reason
        except _native.TimeUp:
            return "time_limit"
        finally:
            # A reference cycle would keep the costs and their threads until a garbage collection.
            search._on_best = None
        return "optimal" if search._proven else "finished"

    def _iterations(self) -> Iterator[None]:
        search = self._search
        self._check_stops()
        for offered in self._method.run(search):
            if offered is not None:
                search.evaluate(offered)
            search.iteration += 1
            yield
            self._check_stops()

    def _check_stops(self) -> None:
        search, stops = self._search, self._search._stops
        if search._proven:
            raise Stop("optimal")
        if stops.iterations is not None and search.iteration >= stops.iterations:
            raise Stop("iterations")
        if stops.stall is not None and search.iteration - search._last_gain >= stops.stall:
            raise Stop("stall")
        if search._seconds_left <= 0:
            raise Stop("time_limit")

    def _on_best(self, tour: Tours, length: int) -> None:
        self._keep(self._routes.route_of(tour, length))
        target = self._search._stops.target
        if target is not None and self._route is not None and self._route.length <= target:
            raise Stop("target")

    def _keep(self, route: Route | None) -> None:
        if route is not None and (self._route is None or route.length < self._route.length):
            search = self._search
            moment = (search._seconds, search.iteration, search._evaluations)
            route.cities.flags.writeable = False
            self._route = route
            self._history.append(Improvement(*moment, route.length))

    def _progress(self) -> Progress:
        search = self._search
        tour, length = self._route or (None, float("inf"))
        return Progress(search._seconds, search.iteration, search._evaluations, length, tour)

    def result(self, reason: str) -> Result:
        """Return the best route, making a quick one if the method had no time to."""
        search = self._search
        search.costs._handle.set_deadline(None)
        if search._best is None and reason == "finished":
            raise InputError(f"{self._name} ended without a tour: call search.evaluate(tours).")
        if reason == "interrupted":
            # Ctrl-C may have come before the newest tour was turned into a route.
            tour = search.initial if search._best is None else search.best
            self._keep(None if tour is None else self._routes.route_of(tour))
        if self._route is None:
            self._keep(
                self._reserve or self._routes.route_of(quick_tour(self._problem, search.costs))
            )
        if self._route is None:
            raise NoRouteError("No route was found around the missing edges, though one may exist.")
        return Result(
            problem=self._problem,
            tour=self._route.cities.copy(),
            length=self._route.length,
            optimal=search._proven and (search.costs.unit >= 1 or not self._problem.integral),
            seed=self._seed,
            method=self._name,
            seconds=search._seconds,
            iterations=search.iteration,
            evaluations=search._evaluations,
            stop_reason=reason,
            history=tuple(self._history),
        )
