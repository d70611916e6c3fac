"""The way between the closed tours that methods search and the routes that users asked for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tspmeta._model.errors import InputError
from tspmeta._model.problem import Problem
from tspmeta._native import construct
from tspmeta.operators._costs import Tours, required_edges


class Route(NamedTuple):
    """A route that obeys the problem, and its length in the problem's own costs."""

    cities: Tours
    length: int | float


class Routes:
    """Converts the tours of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        edges, cities = required_edges(problem), len(problem) + (not problem.closed)
        self._chains = construct.Chains(cities, edges, problem.symmetric) if edges else None

    def tour_of(self, route: object, what: str) -> Tours:
        """Check a user's route, and return it as a closed tour."""
        cities = self._problem._checked_tour(route, what)
        if fault := self._problem._fault(cities):
            raise InputError(f"The {what} {fault}.")
        return self._closed(cities)

    def route_of(self, tour: Tours, own_length: int | None = None) -> Route | None:
        """Return a tour's route, with required edges spliced in; None if it uses a missing edge.

        `own_length` is the tour's integer length, if the integer costs are the problem's own.
        """
        problem = self._problem
        if self._chains is not None:
            tour, own_length = self._chains.splice(tour), None
        anchor = (problem.start or 0) if problem.closed else len(problem)
        at = int((tour == anchor).argmax())
        cities = np.concatenate((tour[at + (not problem.closed) :], tour[:at]))
        if not problem.closed and (
            problem.start not in (None, cities[0]) or problem.end not in (None, cities[-1])
        ):
            cities = cities[::-1].copy()
        cities.flags.writeable = False
        length = problem._length(cities) if own_length is None else own_length
        return None if length == np.inf else Route(cities, length)

    def one_pass_route(self) -> Route | None:
        """Return a rough route in about the time that reading the problem takes."""
        problem = self._problem
        cities = construct.one_pass_tour(problem._data, problem.metric, problem.start or 0)
        return self.route_of(self._closed(cities))

    def _closed(self, cities: Tours) -> Tours:
        return cities if self._problem.closed else np.append(cities, np.int32(len(cities)))
