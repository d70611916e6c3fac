"""An earlier plan as the start of a search, though stops may have come or gone since."""

from __future__ import annotations

from collections import defaultdict, deque
from typing import Any

import numpy as np

from tspmeta._driver.routes import Routes
from tspmeta._model.lengths import costs_between
from tspmeta._model.problem import Problem, rules_in
from tspmeta._model.result import ResultData
from tspmeta._model.validity import route_fault
from tspmeta._system.errors import InputError
from tspmeta.operators._costs import Tours

# New stops times old ones. Beyond this, a search from scratch is sooner than the insertions.
_MOST_INSERTION_WORK = 5_000_000


def warm_start(routes: Routes, initial: Any) -> Tours | None:
    """Return a route to start from, and have later routes run in its direction.

    Indices must be a route as they are. A result or names need not, and give None if no route can
    be made of them.
    """
    problem = routes.problem
    if isinstance(initial, ResultData):
        names = initial.problem.names
        if names is not None and problem.names is not None:
            order = _by_name(problem, [names[city] for city in initial.tour.tolist()])
        elif len(initial.problem) == len(problem):
            order = initial.tour
        else:
            raise InputError(
                f"initial is a result for {len(initial.problem):,} cities, and this problem has "
                f"{len(problem):,}. Give the cities of both names, by which they can be matched."
            )
    elif problem.names is not None and _holds_names(initial):
        order = _by_name(problem, list(map(str, initial)))
    else:
        route = routes.checked(initial, "initial tour")
        routes.keep_direction_of(route)
        return route
    routes.keep_direction_of(order)
    return _patched(routes, order)


def _holds_names(initial: Any) -> bool:
    is_listed = (
        np.iterable(initial) and hasattr(initial, "__len__") and not isinstance(initial, str)
    )
    return bool(is_listed) and any(isinstance(city, str | tuple) for city in initial)


def _by_name(problem: Problem, names: list[str]) -> Tours:
    """Match names to cities; equal names in the order in which they come."""
    waiting: dict[str, deque[int]] = defaultdict(deque)
    for city, name in enumerate(problem.names or ()):
        waiting[name].append(city)
    order = [waiting[name].popleft() for name in names if waiting[name]]
    if not order:
        raise InputError("initial names no city of this problem.")
    return np.array(order, np.int32)


def _patched(routes: Routes, order: Tours) -> Tours | None:
    """Put the ends in place, and each new stop where it adds least."""
    problem, rules = routes.problem, rules_in(routes.problem)
    choice = rules.choice if rules else np.arange(len(problem), dtype=np.int32)
    first, last = ([] if end is None else [end] for end in (problem.start, problem.end))
    if problem.closed and problem.start in order:
        order = np.roll(order, -int(np.argmax(order == problem.start)))
    order = order[~np.isin(choice[order], choice[first + last])]
    order = order[np.sort(np.unique(choice[order], return_index=True)[1])]
    route = np.array([*first, *order, *last], np.int32)
    is_due = ~np.isin(choice, choice[route]) & (rules.is_compulsory if rules else True)
    new = np.unique(choice[is_due])
    if len(new) * len(problem) * (1 + len(problem.required)) > _MOST_INSERTION_WORK:
        return None
    for city in new:
        route = np.insert(route, _cheapest_place(problem, route, city), city)
    if len(route) == len(problem) and problem.required:
        route = routes.cities_of(routes.closed(route))
    return None if route_fault(problem, route) else route


def _cheapest_place(problem: Problem, route: Tours, city: int) -> int:
    """Return the position that `city` takes at the least detour."""
    here, heads = np.full_like(route, city), np.roll(route, -1)
    there, back = costs_between(problem, route, here), costs_between(problem, here, heads)
    with np.errstate(invalid="ignore"):
        detours = there.astype(float) + back - costs_between(problem, route, heads)
    detours = np.concatenate(([np.inf], np.where(np.isnan(detours), np.inf, detours)))
    for edge in problem.required:
        detours[1:][np.isin(route, edge) & np.isin(heads, edge)] = np.inf
    if not problem.closed:
        detours[0] = back[-1] if problem.start is None else np.inf
        detours[-1] = there[-1] if problem.end is None else np.inf
    return int(detours.argmin())
