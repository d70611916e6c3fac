"""The nearest point of any street."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.network import Network

Points = NDArray[np.float64]

_METRES_PER_DEGREE = 111_195
_SEGMENTS_PER_TILE = 128


class Foot(NamedTuple):
    """A point on an arc, by its share of the line from the tail, and how far off a place lies."""

    arc: int
    share: float
    distance: float


class StreetIndex:
    """The straight segments of some arcs, in tiles. On a map, distances are in metres."""

    def __init__(self, network: Network, arcs: NDArray[np.intp]) -> None:
        self._is_on_map = network.is_on_map
        lines = network.lines(arcs, network.tails[arcs])
        owners = np.repeat(arcs, [len(line) for line in lines])
        points = np.concatenate(lines)
        self._meridian = float(points[0, 0])
        points = unbroken(points, self._meridian) if self._is_on_map else points
        firsts = np.flatnonzero(owners[:-1] == owners[1:])
        self._arcs, self._starts = owners[firsts], points[firsts]
        self._steps = points[firsts + 1] - self._starts
        self._lengths = step_lengths(points, self._is_on_map)[firsts]
        self._tiles = _tiles(self._starts + self._steps / 2)
        ends = [np.vstack((points[firsts[own]], points[firsts[own] + 1])) for own in self._tiles]
        self._lows = np.array([own.min(axis=0) for own in ends])
        self._highs = np.array([own.max(axis=0) for own in ends])
        self.typical_length = float(np.median(np.bincount(self._arcs, self._lengths)[arcs]))

    def nearest(self, point: Points) -> Foot:
        """Return the point of the streets that is nearest."""
        scale = np.ones(2)
        if self._is_on_map:
            point = unbroken(point[None], self._meridian)[0]
            scale = _METRES_PER_DEGREE * np.array([math.cos(math.radians(point[1])), 1])
        gaps = np.hypot(*((np.clip(point, self._lows, self._highs) - point) * scale).T)
        best = (math.inf, 0, 0.0)
        for tile in np.argsort(gaps):
            if gaps[tile] > best[0]:
                break
            best = min(best, self._nearest_of(self._tiles[tile], point, scale))
        distance, segment, part = best
        arc = self._arcs[segment]
        first, beyond = np.searchsorted(self._arcs, (arc, arc + 1))
        along = self._lengths[first:segment].sum() + part * self._lengths[segment]
        return Foot(int(arc), float(along / (self._lengths[first:beyond].sum() or 1)), distance)

    def _nearest_of(
        self, segments: NDArray[np.intp], point: Points, scale: Points
    ) -> tuple[float, int, float]:
        offsets, steps = (point - self._starts[segments]) * scale, self._steps[segments] * scale
        squares = (steps**2).sum(axis=1)
        parts = np.clip((offsets * steps).sum(axis=1) / np.where(squares, squares, 1), 0, 1)
        distances = np.hypot(*(offsets - parts[:, None] * steps).T)
        best = distances.argmin()
        return float(distances[best]), int(segments[best]), float(parts[best])


def unbroken(points: Points, meridian: float) -> Points:
    """Return degrees whose longitudes do not jump within half a turn of `meridian`."""
    turns = np.round((points[:, 0] - meridian) / 360)
    return np.column_stack((points[:, 0] - 360 * turns, points[:, 1]))


def step_lengths(line: Points, is_on_map: bool) -> Points:
    """Return the distance from each point of an unbroken line to the next."""
    across, up = np.diff(line, axis=0).T
    if not is_on_map:
        return np.asarray(np.hypot(across, up))
    narrowing = np.cos(np.radians(line[:-1, 1] + up / 2))
    return np.asarray(_METRES_PER_DEGREE * np.hypot(across * narrowing, up))


def _tiles(middles: Points) -> list[NDArray[np.intp]]:
    """Cut the points into upright strips, and those into tiles."""
    side = 1 + math.isqrt(len(middles) // _SEGMENTS_PER_TILE)
    return [
        np.sort(tile)
        for strip in np.array_split(np.argsort(middles[:, 0]), side)
        for tile in np.array_split(strip[np.argsort(middles[strip, 1])], side)
    ]
