"""The ledger of a problem with rules, where the best route need not be the shortest."""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

import numpy as np

from tspmeta._driver.budget import Budget
from tspmeta._driver.ledger import Best, Ledger
from tspmeta._driver.objective import Score, objective_of
from tspmeta._driver.routes import Route
from tspmeta._model.lengths import length_of
from tspmeta._model.outcome import prize_and_lateness
from tspmeta._model.problem import Problem
from tspmeta._model.result import ranked
from tspmeta._model.rules.rules import Rules
from tspmeta._model.validity import misfits, route_fault
from tspmeta._native import Context, KernelStopped
from tspmeta._native.rules import Annealers, Candidates, Objective
from tspmeta._system.errors import NoRouteError
from tspmeta.operators._costs import Costs, Lengths, Tours

NO_CITIES = np.empty(0, np.int32)

# A last resort may anneal so many steps for each city, on up to so many cities if it must hurry.
_LAST_RESORT_STEPS = 50
_MOST_LAST_RESORT_STEPS = 50_000
_MOST_HURRIED_CITIES = 400


class RuledLedger(Ledger):
    """Ranks routes by the objective, and keeps one only if the user's own numbers allow it.

    Attributes:
        leader: The cities of the route with the best score, which may break rules; or none.
        score: Its score.
        best: The same as an order of all the cities, with its fitness for a length.
    """

    def __init__(self, problem: Problem, rules: Rules, budget: Budget, is_contest: bool) -> None:
        super().__init__(problem, budget, is_contest)
        self.rules, self.leader = rules, NO_CITIES
        self.score: Score | None = None
        self._route_score: Score | None = None
        self._is_rank_proven = False

    @cached_property
    def objective(self) -> Objective:
        """The native rules. The run's stops hold for their conversion."""
        return objective_of(self.problem, self.rules, self.budget.context)

    @property
    def optimal(self) -> bool:
        """Whether no route is proven to rank higher."""
        is_on_time = self._route_score is not None and not self._route_score.lateness
        has_rank = self._is_rank_proven or (is_on_time and not self.rules.may_skip)
        return has_rank and super().optimal

    def fitness(self, tours: Tours, lengths: Lengths) -> Lengths:
        """Return the fitness of each tour's route."""
        return self.objective.evaluate(self.routes.spliced(tours))

    def offer(self, costs: Costs, tour: Tours) -> None:
        """Keep a tour's route if it is the best."""
        self.offer_route(self.objective.decode(self.routes.spliced(tour[None])[0]), tour)

    def offer_route(self, cities: Tours, tour: Tours | None = None) -> None:
        """Keep a route if it is the best. `tour` is the order that it was decoded from."""
        score = Score(*self.objective.score(cities))
        if not len(cities) or (self.score is not None and score >= self.score):
            return
        if self.is_lawful(score) and not self._keep_if_valid(cities, score):
            return
        tour = self.routes.closed(cities) if tour is None else tour.copy()
        tour.flags.writeable = False
        self.leader, self.score, self.best = (
            cities,
            score,
            Best(tour, self.objective.fitness(score)),
        )
        self._note_gain()

    def start_from(self, costs: Costs, cities: Tours) -> None:
        """Keep the user's warm start as it is. Decoding it could change it."""
        self.offer_route(cities)

    def catch_up(self, initial: Tours | None) -> None:
        """Keep the warm start, if a stop came before the rules were converted."""
        if self.route is None and initial is not None:
            self.keep(Route(initial, length_of(self.problem, initial)))

    def record_no_better(self) -> None:
        """Note that no route keeps the rules and has a better score than the leader's."""
        score = self.score
        if score is None or not self.is_lawful(score):
            raise self.no_route(is_proven=True)
        if score == self._route_score and score.lateness <= self.objective.most_trusted_lateness:
            self.record_least_steps(score.length)
            self._is_rank_proven = True

    def record_least_steps(self, steps: int) -> None:
        """Note a bound on the length in the objective's steps."""
        unit, slack = self.objective.scale
        least = (steps - slack) / Fraction(unit)
        if least < 0 and (self.problem.matrix is None or self.problem.matrix.min() >= 0):
            least = Fraction(0)
        # A float length is itself a rounded sum.
        rounded = math.ceil(least) if self.problem.integral else float(least - abs(least) / 10**13)
        self.record_least_length(rounded)

    def record_least_length(self, length: int | float) -> None:
        """Note that no route is shorter, or none of those that rank first."""
        self._bound = max(self._bound, length)
        if length > self.rules.longest:
            raise NoRouteError(
                f"No route exists: none is shorter than {length:.10g}, and the budget is "
                f"{self.rules.stated.budget}. Give prizes to the cities that may be skipped."
            )

    def is_lawful(self, score: Score) -> bool:
        """Tell whether a route with this score keeps the rules."""
        is_in_time = self.rules.stated.allow_late or not score.lateness
        return not score.breaches and not score.excess and is_in_time

    def last_resort(self, costs: Costs | None, is_hurried: bool) -> None:
        """Keep a quick route, for a run that ended without one."""
        if not is_hurried:
            with suppress(KernelStopped):
                self._keep_last(self.objective, self._annealed(self.objective, _LAST_RESORT_STEPS))
                return
        objective = objective_of(self.problem, self.rules, Context(threads=1))
        if len(self.problem) <= _MOST_HURRIED_CITIES:
            self._keep_last(objective, self._annealed(objective, 0))
            return
        orders = [self.routes.one_pass_order()]
        if (timing := self.rules.timing) is not None:
            orders.append(orders[0][np.argsort(timing.closes[orders[0]], kind="stable")])
        tours = self.routes.spliced(np.array([self.routes.closed(order) for order in orders]))
        self._keep_last(objective, min(map(objective.decode, tours), key=objective.score))

    def _annealed(self, objective: Objective, steps_per_city: int) -> Tours:
        annealers = Annealers(Candidates(objective))
        annealers.add(self.leader, 1, False, 0)
        annealers.advance(0, min(_MOST_LAST_RESORT_STEPS, steps_per_city * len(self.problem)), 0, 1)
        return annealers.best()

    def _keep_last(self, objective: Objective, route: Tours) -> None:
        if len(route):
            self._keep_if_valid(route, Score(*objective.score(route)))
            self.leader = route

    def no_route(self, is_proven: bool = False) -> NoRouteError:
        """Return the error that says what did not fit."""
        verdict = "exists" if is_proven else "was found, though one may exist,"
        details = misfits(self.problem, self.leader) if len(self.leader) else ""
        return NoRouteError(f"No route {verdict} that keeps all the rules. {details}".strip())

    def _note_gain(self) -> None:
        # A target is a length, which says nothing while the route is late.
        if self.score and self.score.lateness:
            self.budget.note_gain()
        else:
            super()._note_gain()

    def _add_to_history(self, route: Route) -> None:
        ranks = prize_and_lateness(self.problem, route.cities)
        self.history.append(ranked(self._improvement(route), *ranks))

    def _keep_if_valid(self, cities: Tours, score: Score) -> bool:
        """Check a route on the user's own numbers, with which a score may differ by rounding."""
        if route_fault(self.problem, cities):
            return False
        if self.problem.closed and self.problem.start is None:
            cities = np.roll(cities, -int(cities.argmin()))
        cities = self.routes.oriented(cities)
        route, old = Route(cities.copy(), length_of(self.problem, cities)), self._route_score
        # Rounding must not let a longer route pass for a shorter one.
        if (
            self.route is None
            or old is None
            or score[:-1] < old[:-1]
            or route.length < self.route.length
        ):
            route.cities.flags.writeable = False
            self.route = route
            self._add_to_history(route)
        self._route_score = score
        return True
