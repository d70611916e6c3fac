"""The way between the closed tours that methods search and the routes that users asked for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tspmeta._model.arrays import permutation
from tspmeta._model.lengths import length_of
from tspmeta._model.problem import Problem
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

    def tour_of(self, route: object, what: str) -> Tours:
        """Check a user's route, and return it as a closed tour."""
        cities = permutation(route, len(self.problem), what)
        if fault := route_fault(self.problem, cities):
            raise InputError(f"The {what} {fault}.")
        return self.closed(cities)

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
        cities.flags.writeable = False
        return cities

    def closed(self, cities: Tours) -> Tours:
        """Return a route's cities as a closed tour."""
        return cities if self.problem.closed else np.append(cities, np.int32(len(cities)))
