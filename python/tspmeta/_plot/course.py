"""The lines and spots that show a route, whatever draws them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.cover import StreetStops
from tspmeta._model.problem import Problem, source_of
from tspmeta._plot.layout import Layout

Points = NDArray[np.float64]

_MOST_STREETS = 200_000


class Course(NamedTuple):
    """A route's `path`, its `visits` in order, their `feet` on it, and the `streets` around."""

    path: Points
    visits: Points
    feet: Points
    streets: list[Points]


def course_of(problem: Problem, order: NDArray[np.int32], layout: Layout) -> Course:
    """Follow the streets if they have positions, and else straight lines."""
    positions, stops = layout.positions, source_of(problem).stops
    visits = positions[order]
    if stops is None or layout.kind == "estimated":
        return Course(np.vstack((visits, visits[: int(problem.closed)])), visits, visits, [])
    network, way = stops.network, stops.way(order, problem.closed)
    assert network.positions is not None
    path, feet = stops.line(way), network.positions[way.nodes[way.stops[: len(order)]]]
    low, high = path.min(axis=0), path.max(axis=0)
    is_near = (np.abs(network.positions - (low + high) / 2) <= (high - low).max()).all(axis=1)
    arcs = np.flatnonzero(is_near[network.tails] | is_near[network.heads])
    streets = network.lines(arcs, network.tails[arcs]) if len(arcs) <= _MOST_STREETS else []
    # A map across the date line is drawn with longitudes beyond 180.
    if network.is_on_map and positions[:, 0].max() > 180:
        for points in (path, feet, *streets):
            points[points[:, 0] < 0, 0] += 360
    return Course(path, feet if isinstance(stops, StreetStops) else visits, feet, streets)


def wrapped(path: Points) -> Points:
    """Let a leg that goes behind the map leave by one side and come back by the other."""
    steps = np.diff(path[:, 0])
    crossings = np.flatnonzero(np.abs(steps) > 180)
    turn = np.outer(np.sign(steps[crossings]), [360, 0])
    gap = np.full_like(turn, np.nan)
    detours = np.stack((path[crossings + 1] - turn, gap, path[crossings] + turn), axis=1)
    return np.insert(path, np.repeat(crossings + 1, 3), detours.reshape(-1, 2), axis=0)
