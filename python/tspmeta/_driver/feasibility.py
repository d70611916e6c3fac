"""Whether missing edges leave a route: quick proofs that none exists, and a search for one."""

import numpy as np
from numpy.typing import NDArray

from tspmeta._driver.routes import Route, Routes
from tspmeta._model.errors import NoRouteError
from tspmeta._model.problem import Problem
from tspmeta._native import proof
from tspmeta._native import search as native
from tspmeta.operators._costs import Costs

_QUICK_EXACT_CITIES = 14
_BATCHES_WITHOUT_GAIN = 60


def has_missing_edges(problem: Problem) -> bool:
    """Return whether any cost is infinite."""
    matrix = problem.matrix
    return matrix is not None and matrix.dtype.kind == "f" and matrix.max() == np.inf


def check_connected(problem: Problem) -> None:
    """Raise NoRouteError if some city lacks the edges, or the connection, that a route needs."""
    if not has_missing_edges(problem):
        return
    assert problem.matrix is not None
    edges: NDArray[np.bool_] = np.isfinite(problem.matrix)
    if not problem.closed:
        edges = np.pad(edges, (0, 1), constant_values=True)
        for ends, fixed in ((edges[-1], problem.start), (edges[:, -1], problem.end)):
            if fixed is not None:
                ends[:] = np.arange(len(ends)) == fixed
    np.fill_diagonal(edges, False)
    if len(edges) < 3:
        return
    neighbours = (edges | edges.T)[: len(problem)].sum(axis=1)
    if neighbours.min() < 2:
        city = problem._city(int(neighbours.argmin()))
        raise NoRouteError(f"No route exists: {city} has too few edges to be passed through.")
    for outwards, words in ((edges, "leads to"), (edges.T, "comes back from")):
        if not (reached := _reachable(outwards)[: len(problem)]).all():
            origin, city = problem._city(0), problem._city(int(reached.argmin()))
            raise NoRouteError(f"No route exists: no path from {origin} {words} {city}.")


def find_route(costs: Costs, routes: Routes, seed: int) -> Route | None:
    """Search with Lin-Kernighan until no missing edge is used; None if that stalls.

    Raises:
        NoRouteError: The problem is small enough to prove that there is no route.
    """
    if len(costs) > _QUICK_EXACT_CITIES:
        graph = native.Sketch(costs._handle).graph(0)
        rng = np.random.default_rng(seed)
        chain = native.Chain(graph, None, rng.bit_generator.random_raw())
        kicks, idle, shortest = 0, 0, np.inf
        while idle < _BATCHES_WITHOUT_GAIN:
            chain.advance(kicks, rng.bit_generator.random_raw())
            if route := routes.route_of(chain.tour()):
                return route
            length = costs._handle.length(chain.tour())
            idle, shortest = (0 if length < shortest else idle + 1), length
            kicks = max(200, len(costs) // 4)
    if len(costs) > proof.MOST_EXACT_CITIES:
        return None
    if route := routes.route_of(proof.shortest_tour(costs._handle)):
        return route
    raise NoRouteError("No route exists: every one needs a missing edge.")


def _reachable(edges: NDArray[np.bool_]) -> NDArray[np.bool_]:
    reached: NDArray[np.bool_] = np.arange(len(edges)) == 0
    frontier = reached
    while frontier.any():
        frontier = edges[frontier].any(axis=0) & ~reached
        reached = reached | frontier
    return reached
