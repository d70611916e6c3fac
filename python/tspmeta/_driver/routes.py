"""The way between the closed tours that methods search and the routes that users asked for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tspmeta._model.errors import InputError
from tspmeta._model.problem import Problem
from tspmeta.operators._costs import Costs, Tours, required_edges


class Route(NamedTuple):
    """A route that obeys the problem, and its length in the problem's own costs."""

    cities: Tours
    length: int | float


class Routes:
    """Converts the tours of one problem."""

    def __init__(self, problem: Problem, costs: Costs) -> None:
        self._problem = problem
        self._chains = _chains(required_edges(problem), problem.symmetric)
        native = costs._handle
        self._same_lengths = native.exact and not self._chains and not native.origin

    def tour_of(self, route: object, what: str) -> Tours:
        """Check a user's route, and return it as a closed tour."""
        cities = self._problem._checked_tour(route, what)
        if fault := self._problem._fault(cities):
            raise InputError(f"The {what} {fault}.")
        return cities if self._problem.closed else np.append(cities, np.int32(len(cities)))

    def route_of(self, tour: Tours, length: int | None = None) -> Route | None:
        """Return a tour's route, with required edges spliced in; None if it uses a missing edge.

        `length` is the tour's integer length, if known.
        """
        problem = self._problem
        tour = self._spliced(tour)
        anchor = (problem.start or 0) if problem.closed else len(problem)
        at = int((tour == anchor).argmax())
        cities = np.concatenate((tour[at + (not problem.closed) :], tour[:at]))
        if not problem.closed and (
            problem.start not in (None, cities[0]) or problem.end not in (None, cities[-1])
        ):
            cities = cities[::-1].copy()
        if length is not None and self._same_lengths:
            return Route(cities, length)
        measured = problem._length(cities)
        return None if measured == np.inf else Route(cities, measured)

    def _spliced(self, tour: Tours) -> Tours:
        """Gather each chain of required edges where its first city stands."""
        if not self._chains:
            return tour
        size = len(tour)
        keys = np.empty(size)
        keys[tour] = np.arange(size)
        for chain in self._chains:
            first, second = keys[chain[:2]]
            backwards = self._problem.symmetric and (second - first) % size > size / 2
            keys[chain] = first + np.linspace(0, -0.4 if backwards else 0.4, len(chain))
        return np.argsort(keys, kind="stable").astype(np.int32)


def _chains(edges: list[tuple[int, int]], symmetric: bool) -> list[list[int]]:
    """Join edges into paths. A cycle, which must pass every city, becomes one path."""
    onward: dict[int, list[int]] = {}
    for tail, head in edges:
        onward.setdefault(tail, []).append(head)
        onward.setdefault(head, []).extend([tail] * symmetric)
    if symmetric:
        firsts = [city for city, others in onward.items() if len(set(others)) == 1]
    else:
        firsts = sorted(onward.keys() - {head for _, head in edges})
    chains, seen = [], set[int]()
    for first in [*firsts, *onward]:
        chain, ahead = [], [first]
        while ahead := [city for city in ahead if city not in seen]:
            seen.add(ahead[0])
            chain.append(ahead[0])
            ahead = onward[ahead[0]]
        if len(chain) > 1:
            chains.append(chain)
    return chains
