"""The twin of the distance matrix: every metric, as its definition gives it."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from tspmeta.reference._types import Reals, lists

Point = list[float]


def _gaps(a: Point, b: Point) -> Point:
    return [abs(x - y) for x, y in zip(a, b, strict=True)]


def _squares(a: Point, b: Point) -> float:
    return sum(gap * gap for gap in _gaps(a, b))


def _cosine(a: Point, b: Point) -> float:
    length_a, length_b = math.hypot(*a), math.hypot(*b)
    # This equals 1 - cos, which would cancel for small angles.
    return math.dist([x / length_a for x in a], [y / length_b for y in b]) ** 2 / 2


def _haversine(a: Point, b: Point) -> float:
    across, along = (math.sin(math.radians(gap) / 2) for gap in _gaps(a, b))
    narrowing = math.sqrt(math.cos(math.radians(a[0])) * math.cos(math.radians(b[0])))
    return 2 * 6371.0088 * math.asin(min(1.0, math.hypot(across, narrowing * along)))


def _geo(a: Point, b: Point) -> float:
    lat_a, lon_a, lat_b, lon_b = (3.141592 * (int(x) + 5 * (x - int(x)) / 3) / 180 for x in a + b)
    q1, q2, q3 = math.cos(lon_a - lon_b), math.cos(lat_a - lat_b), math.cos(lat_a + lat_b)
    cosine = 0.5 * ((1 + q1) * q2 - (1 - q1) * q3)
    return int(6378.388 * math.acos(max(-1.0, min(1.0, cosine))) + 1)


_METRICS: dict[str, Callable[[Point, Point], float]] = {
    "euclidean": math.dist,
    "manhattan": lambda a, b: sum(_gaps(a, b)),
    "chebyshev": lambda a, b: max(_gaps(a, b)),
    "cosine": _cosine,
    "haversine": _haversine,
    "EUC": lambda a, b: int(math.sqrt(_squares(a, b)) + 0.5),
    "MAN": lambda a, b: int(sum(_gaps(a, b)) + 0.5),
    "MAX": lambda a, b: int(max(_gaps(a, b)) + 0.5),
    # Points that differ are a whole unit apart, even if the squares underflow.
    "CEIL": lambda a, b: max(math.ceil(math.sqrt(_squares(a, b))), a != b),
    "ATT": lambda a, b: max(math.ceil(math.sqrt(_squares(a, b) / 10)), a != b),
    "GEO": _geo,
}


def distance_matrix(
    points: ArrayLike, metric: str = "euclidean", *, threads: int | None = None
) -> Reals:
    """The distance between every two points."""
    distance, rows = _METRICS[metric.partition("_")[0]], lists(points)
    return np.array(
        [[0 if a is b else distance(a, b) for b in rows] for a in rows], dtype=np.float64
    )
