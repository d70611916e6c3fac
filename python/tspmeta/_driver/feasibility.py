"""Whether missing edges leave a route: quick proofs that none exists, and a search for one."""

import numpy as np

from tspmeta._driver.routes import Route, Routes
from tspmeta._model.errors import NoRouteError
from tspmeta._model.problem import Problem
from tspmeta._native import measure, proof
from tspmeta._native import search as native
from tspmeta.operators._costs import Costs

_OBSTACLES = {
    "isolated": "{city} has too few edges to be passed through",
    "unreached": "no path from {first} leads to {city}",
    "no way back": "no path from {first} comes back from {city}",
}
_QUICK_EXACT_CITIES = 14
_BATCHES_WITHOUT_GAIN = 60


def check_connected(problem: Problem, costs: Costs) -> None:
    """Raise NoRouteError if some city lacks the edges, or the connection, that a route needs."""
    if obstacle := proof.obstacle(costs, problem.start, problem.end):
        kind, city = obstacle
        reason = _OBSTACLES[kind].format(first=problem._city(0), city=problem._city(city))
        raise NoRouteError(f"No route exists: {reason}.")


def find_route(costs: Costs, routes: Routes, seed: int) -> Route | None:
    """Search with Lin-Kernighan until no missing edge is used; None if that stalls.

    Raises:
        NoRouteError: The problem is small enough to prove that there is no route.
    """
    if len(costs) > _QUICK_EXACT_CITIES:
        graph = native.Sketch(costs).graph(0)
        rng = np.random.default_rng(seed)
        chain = native.Chain(graph, None, rng.bit_generator.random_raw())
        kicks, idle, shortest = 0, 0, np.inf
        while idle < _BATCHES_WITHOUT_GAIN:
            chain.advance(kicks, rng.bit_generator.random_raw())
            if route := routes.route_of(chain.tour()):
                return route
            length = measure.tour_length(costs, chain.tour())
            idle, shortest = (0 if length < shortest else idle + 1), length
            kicks = max(200, len(costs) // 4)
    if len(costs) > proof.MOST_EXACT_CITIES:
        return None
    if route := routes.route_of(proof.shortest_tour(costs)):
        return route
    raise NoRouteError("No route exists: every one needs a missing edge.")
