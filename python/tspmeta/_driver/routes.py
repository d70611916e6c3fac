"""The way between the closed tours that methods search and the routes that users asked for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tspmeta._model.lengths import data_of, length_of
from tspmeta._model.problem import Problem, checked_tour, is_exactly_symmetric, rules_in
from tspmeta._model.validity import route_fault
from tspmeta._native import construct
from tspmeta._system.errors import InputError
from tspmeta.operators._costs import Tours, required_edges


class Route(NamedTuple):
    """A route that obeys the problem, and its length in the problem's own costs."""

    cities: Tours
    length: int | float


class Routes:
    """Converts the tours of one problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        edges, cities = required_edges(problem), len(problem) + (not problem.closed)
        self._chains = construct.Chains(cities, edges, problem.symmetric) if edges else None
        self._earlier_order: Tours | None = None

    def keep_direction_of(self, order: Tours) -> None:
        """Let routes run as these cities do, if both directions are equally good."""
        problem, rules = self.problem, rules_in(self.problem)
        is_ordered = rules is not None and (
            rules.timing is not None or len(rules.stated.before) > 0
        )
        has_ends = not problem.closed and (problem.start, problem.end) != (None, None)
        if is_exactly_symmetric(problem) and not is_ordered and not has_ends:
            self._earlier_order = order

    def oriented(self, cities: Tours) -> Tours:
        """Return a route or its reverse, whichever runs in the direction that is kept."""
        if self._earlier_order is None:
            return cities
        place, count = np.full(len(self.problem), -1), len(cities)
        place[cities] = np.arange(count)
        places = place[self._earlier_order]
        steps = np.diff(places[places >= 0])
        if self.problem.closed:
            steps = (steps + count // 2) % count - count // 2
        return (
            cities if np.sign(steps).sum() >= 0 else np.roll(cities[::-1], int(self.problem.closed))
        )

    def checked(self, route: object, what: str) -> Tours:
        """Check a user's route, and return it from its start."""
        cities = checked_tour(self.problem, route, what)
        if fault := route_fault(self.problem, cities):
            raise InputError(f"The {what} {fault}.")
        has_start = rules_in(self.problem) and self.problem.start is not None
        return (
            np.roll(cities, -int(np.argmax(cities == self.problem.start))) if has_start else cities
        )

    def route_of(self, tour: Tours, own_length: int | None = None) -> Route | None:
        """Return a tour's route, with required edges spliced in; None if it uses a missing edge.

        `own_length` is the tour's integer length, if the integer costs are the problem's own.
        """
        cities = self.cities_of(tour)
        if own_length is None or self._chains is not None:
            length = length_of(self.problem, cities)
            return None if length == np.inf else Route(cities, length)
        return Route(cities, own_length)

    def cities_of(self, tour: Tours) -> Tours:
        """Return a tour's cities from the route's start, with required edges spliced in."""
        problem = self.problem
        if self._chains is not None:
            tour = self._chains.splice(tour)
        anchor = (problem.start or 0) if problem.closed else len(problem)
        cities = construct.turned(tour, anchor, problem.closed)
        if not problem.closed and (
            problem.start not in (None, cities[0]) or problem.end not in (None, cities[-1])
        ):
            cities = cities[::-1].copy()
        cities = self.oriented(cities)
        cities.flags.writeable = False
        return cities

    def spliced(self, tours: Tours) -> Tours:
        """Return a population with the required edges in each tour."""
        if self._chains is None or not len(tours):
            return tours
        return np.array([self._chains.splice(tour) for tour in tours])

    def one_pass_order(self) -> Tours:
        """Return all the cities in a fair order, in the time that it takes to read them."""
        problem = self.problem
        return construct.one_pass_tour(data_of(problem), problem.metric, problem.start or 0)

    def closed(self, cities: Tours) -> Tours:
        """Return a route's cities as a closed tour, with any that it skips behind them."""
        if len(cities) < len(self.problem):
            skipped = np.bincount(cities, minlength=len(self.problem)) == 0
            cities = np.concatenate((cities, np.flatnonzero(skipped)), dtype=np.int32)
        return cities if self.problem.closed else np.append(cities, np.int32(len(cities)))
