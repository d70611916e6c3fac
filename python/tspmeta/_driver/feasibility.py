"""Whether missing edges leave a route: quick proofs that none exists, and a search for one."""

import itertools
from collections.abc import Iterator

import numpy as np

from tspmeta._driver.ledger import HOPELESS, Ledger
from tspmeta._driver.routes import Route
from tspmeta._model.lengths import data_of
from tspmeta._model.problem import Problem, changed, cities_of
from tspmeta._native import proof
from tspmeta._native import search as native
from tspmeta._system.errors import NoRouteError
from tspmeta._system.machine import require_memory
from tspmeta.operators._costs import Costs, Tours, converted

_OBSTACLES = {
    "isolated": "{city} has too few edges to be passed through",
    "unreached": "no path from {first} leads to {city}",
    "no way back": "no path from {first} comes back from {city}",
}
_QUICK_EXACT_CITIES = 14
# For each turn: the backtracking's decisions for each city, and the batches of kicks.
_BUDGETS = ((3, 10), (10, 60), (20, 150), (60, 300))


def check_connected(problem: Problem, costs: Costs) -> None:
    """Raise NoRouteError if some city lacks the edges, or the connection, that a route needs."""
    if obstacle := proof.obstacle(costs):
        kind, city = obstacle
        reason = _OBSTACLES[kind].format(
            first=cities_of(problem).name(0), city=cities_of(problem).name(city)
        )
        raise NoRouteError(f"No route exists: {reason}.")


def find_route(ledger: Ledger, seed: int) -> Route | None:
    """Return any route round the missing edges; None if the searches give up.

    Backtracking is quick where there are few edges or they lead anywhere, and Lin-Kernighan where
    there are many or they are local. So they take turns, with growing budgets.

    Raises:
        NoRouteError: It is proven that there is no route.
    """
    costs = converted(Costs, _free_of_charge(ledger.problem), ledger.budget.context)
    if len(costs) > _QUICK_EXACT_CITIES:
        rng = np.random.default_rng(seed)
        kicked = _kicked_tours(costs, rng)
        for decisions, batches in _BUDGETS:
            found, is_hopeless = proof.find_tour(costs, decisions * len(costs), _seed(rng))
            if is_hopeless:
                raise NoRouteError(HOPELESS)
            for tour in itertools.islice(kicked, batches) if found is None else [found]:
                if route := _either_way(ledger, tour):
                    return route
    if len(costs) > proof.MOST_EXACT_CITIES:
        return None
    if route := _either_way(ledger, proof.shortest_tour(costs)):
        return route
    raise NoRouteError(HOPELESS)


def _either_way(ledger: Ledger, tour: Tours) -> Route | None:
    """Where every edge goes both ways, the search does not know which end is the start."""
    return ledger.routes.route_of(tour) or ledger.routes.route_of(tour[::-1].copy())


def _free_of_charge(problem: Problem) -> Problem:
    """Return the problem with no costs on its edges, which lets a search drift among equals."""
    require_memory(
        18 * len(problem) ** 2, f"Finding a way round missing edges among {len(problem):,} cities"
    )
    missing = np.isinf(data_of(problem))
    is_two_way = problem.symmetric or (not problem.required and np.array_equal(missing, missing.T))
    return changed(
        problem, matrix=np.where(missing, np.inf, 0), integral=True, symmetric=is_two_way
    )


def _kicked_tours(costs: Costs, rng: np.random.Generator) -> Iterator[Tours]:
    """Yield tours with ever fewer missing edges."""
    chain = native.Chain(native.SparseGraph(costs).graph(0), None, _seed(rng))
    for kicks in itertools.chain([0], itertools.repeat(max(200, len(costs) // 4))):
        chain.advance(kicks, _seed(rng))
        yield chain.tour()


def _seed(rng: np.random.Generator) -> int:
    return int(rng.bit_generator.random_raw())
