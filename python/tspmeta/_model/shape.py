"""The shape of a route: its ends, and the edges that it must use."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.cities import Cities
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted

Edges = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Shape:
    """What a route must do besides being short. Cities are indices; `Problem` explains each."""

    closed: bool = True
    start: int | None = None
    end: int | None = None
    required: Edges = ()


class _Default(int):
    """Equals True, but can be told from a user's own True."""

    def __repr__(self) -> str:
        return "True"


USUALLY_CLOSED = cast(bool, _Default(1))
"""The default of `closed` where a file may have an open route of its own."""


def stated_shape(
    own: Shape, cities: Cities, closed: Any, start: Any, end: Any, required: Any = ()
) -> Shape:
    """Look up the cities in a user's arguments, and lay those over the problem's `own` shape."""
    if closed is not USUALLY_CLOSED and not isinstance(closed, bool | np.bool_):
        raise InputError(f"closed must be True or False, not {quoted(closed)}.")
    first = None if start is None else cities.index(start, "start")
    last = None if end is None else cities.index(end, "end")
    own = replace(own, required=(*city_pairs(cities, required, "required"), *own.required))
    return with_ends(own, None if closed is USUALLY_CLOSED else bool(closed), first, last)


def with_ends(own: Shape, closed: bool | None, start: int | None, end: int | None) -> Shape:
    """Replace what is not None. An end opens the route, unless it is the start again."""
    closed = own.closed if closed is None else closed
    if end is None and not closed and own.end != start:
        end = own.end
    start = own.start if start is None else start
    if end is not None and end == start:
        return Shape(True, start, None, own.required)
    return Shape(closed and end is None, start, end, own.required)


def city_pairs(cities: Cities, pairs: Any, argument: str) -> Iterator[tuple[int, int]]:
    """Yield a user's pairs of cities as indices."""
    if pairs is None:
        return
    if isinstance(pairs, str) or not isinstance(pairs, Iterable):
        raise InputError(f"{argument} must be a list of pairs of cities, not {quoted(pairs)}.")
    for position, pair in enumerate(pairs):
        what = f"{argument}[{position}]"
        ends = list(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else []
        if len(ends) != 2:
            raise InputError(f"{what} is {quoted(pair)}, not a pair of cities.")
        yield cities.index(ends[0], what), cities.index(ends[1], what)


def checked_shape(
    shape: Shape, cities: Cities, matrix: NDArray[Any] | None, symmetric: bool
) -> Shape:
    """Return the shape with each required edge once, if they can all lie on one route."""
    if not shape.required:
        return shape
    edges: dict[tuple[int, int], None] = {}
    for position, (tail, head) in enumerate(shape.required):
        if tail == head:
            raise InputError(f"required[{position}] joins {cities.name(tail)} to itself.")
        if matrix is not None and matrix[tail, head] == float("inf"):
            raise InputError(
                f"required[{position}] joins {cities.name(tail)} to {cities.name(head)}, "
                "but that edge is missing (its cost is inf)."
            )
        if not (symmetric and (head, tail) in edges):
            edges[tail, head] = None
    shape = replace(shape, required=tuple(edges))
    _check_degrees(shape, cities, symmetric)
    _check_chains(shape, cities)
    return shape


def _check_degrees(shape: Shape, cities: Cities, symmetric: bool) -> None:
    edges, start = shape.required, None if shape.closed else shape.start
    tails, heads = Counter(tail for tail, _ in edges), Counter(head for _, head in edges)
    if symmetric:
        limits = [(tails + heads, 2, (start, shape.end), "touch")]
    else:
        limits = [(tails, 1, (shape.end, None), "leave"), (heads, 1, (start, None), "enter")]
    for counts, most, route_ends, verb in limits:
        for city, count in counts.items():
            allowed = most - (city in route_ends)
            if count > allowed:
                why = ", where the route begins or ends" if city in route_ends else ""
                raise InputError(
                    f"required: at most {allowed} of a route's edges can {verb} "
                    f"{cities.name(city)}{why}, not {count}."
                )


def _check_chains(shape: Shape, cities: Cities) -> None:
    """Join the edges into chains, each known by its two ends."""
    far_end: dict[int, int] = {}
    size: dict[int, int] = {}
    city = cities.name
    for tail, head in shape.required:
        left, right = far_end.get(tail, tail), far_end.get(head, head)
        if left == head:
            if shape.closed and size[tail] == len(cities):
                return
            raise InputError(
                f"required: the edge from {city(tail)} to {city(head)} closes a loop of "
                f"{size[tail]} cities, which no route through all {len(cities)} can contain."
            )
        far_end[left], far_end[right] = right, left
        size[left] = size[right] = size.get(tail, 1) + size.get(head, 1)
        if {left, right} == {shape.start, shape.end} and size[left] < len(cities):
            raise InputError(
                f"required: the edges lead from the start to the end ({city(left)} and "
                f"{city(right)}) through only {size[left]} of the {len(cities)} cities."
            )
