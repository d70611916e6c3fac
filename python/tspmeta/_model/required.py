"""Check that a set of required edges can all lie on one route."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any, Protocol

from numpy.typing import NDArray

from tspmeta._model.errors import InputError
from tspmeta._model.names import quoted

Edges = tuple[tuple[int, int], ...]


class _Cities(Protocol):
    """What the checks read of a problem."""

    @property
    def matrix(self) -> NDArray[Any] | None: ...
    @property
    def closed(self) -> bool: ...
    @property
    def start(self) -> int | None: ...
    @property
    def end(self) -> int | None: ...
    @property
    def symmetric(self) -> bool: ...
    def __len__(self) -> int: ...
    def _index(self, city: Any, what: str) -> int: ...
    def _city(self, index: int) -> str: ...


def checked_required(required: Any, problem: _Cities) -> Edges:
    """Return the required edges as index pairs, each once."""
    if required is None:
        return ()
    if isinstance(required, str) or not isinstance(required, Iterable):
        raise InputError(f"required must be a list of pairs of cities, not {quoted(required)}.")
    edges: dict[tuple[int, int], None] = {}
    for position, pair in enumerate(required):
        what = f"required[{position}]"
        ends = list(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else []
        if len(ends) != 2:
            raise InputError(f"{what} is {quoted(pair)}, not a pair of cities.")
        tail, head = (problem._index(end, what) for end in ends)
        if tail == head:
            raise InputError(f"{what} joins {problem._city(tail)} to itself.")
        if problem.matrix is not None and problem.matrix[tail, head] == float("inf"):
            raise InputError(
                f"{what} joins {problem._city(tail)} to {problem._city(head)}, "
                "but that edge is missing (its cost is inf)."
            )
        if not (problem.symmetric and (head, tail) in edges):
            edges[tail, head] = None
    _check_degrees(tuple(edges), problem)
    _check_chains(tuple(edges), problem)
    return tuple(edges)


def _check_degrees(edges: Edges, problem: _Cities) -> None:
    start = None if problem.closed else problem.start
    tails, heads = Counter(tail for tail, _ in edges), Counter(head for _, head in edges)
    if problem.symmetric:
        limits = [(tails + heads, 2, (start, problem.end), "touch")]
    else:
        limits = [(tails, 1, (problem.end, None), "leave"), (heads, 1, (start, None), "enter")]
    for counts, most, route_ends, verb in limits:
        for city, count in counts.items():
            allowed = most - (city in route_ends)
            if count > allowed:
                why = ", where the route begins or ends" if city in route_ends else ""
                raise InputError(
                    f"required: at most {allowed} of a route's edges can {verb} "
                    f"{problem._city(city)}{why}, not {count}."
                )


def _check_chains(edges: Edges, problem: _Cities) -> None:
    """Join the edges into chains, each known by its two ends."""
    far_end: dict[int, int] = {}
    size: dict[int, int] = {}
    city: Callable[[int], str] = problem._city
    for tail, head in edges:
        left, right = far_end.get(tail, tail), far_end.get(head, head)
        if left == head:
            if problem.closed and size[tail] == len(problem):
                return
            raise InputError(
                f"required: the edge from {city(tail)} to {city(head)} closes a loop of "
                f"{size[tail]} cities, which no route through all {len(problem)} can contain."
            )
        far_end[left], far_end[right] = right, left
        size[left] = size[right] = size.get(tail, 1) + size.get(head, 1)
        if {left, right} == {problem.start, problem.end} and size[left] < len(problem):
            raise InputError(
                f"required: the edges lead from the start to the end ({city(left)} and "
                f"{city(right)}) through only {size[left]} of the {len(problem)} cities."
            )
