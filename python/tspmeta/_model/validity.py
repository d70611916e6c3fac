"""Whether an order of cities is a route of a problem."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.lengths import legs_of
from tspmeta._model.problem import Problem, cities_of


def route_fault(problem: Problem, route: NDArray[Any], first: int = 0) -> str | None:
    """Say how a permutation fails to be a route, or None. Cities are counted from `first`."""

    def city(index: int) -> str:
        return cities_of(problem).name(int(index), first)

    if not problem.closed:
        for verb, wanted, found in (
            ("start", problem.start, route[0]),
            ("end", problem.end, route[-1]),
        ):
            if wanted not in (None, found):
                return f"must {verb} at {city(wanted)}, not at {city(found)}"
    following = np.empty(len(route), dtype=np.int64)
    following[route] = np.append(route[1:], route[0] if problem.closed else -1)
    for tail, head in problem.required:
        if following[tail] != head and not (problem.symmetric and following[head] == tail):
            return f"lacks the required edge from {city(tail)} to {city(head)}"
    if problem.matrix is not None and (missing := np.isinf(legs_of(problem, route))).any():
        tail = route[missing.argmax()]
        return f"uses the missing edge from {city(tail)} to {city(following[tail])}"
    return None
