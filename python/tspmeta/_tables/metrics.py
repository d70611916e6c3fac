"""The metrics' names, and which points each can measure."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted, suggestion

# Each metric with the number of coordinates it needs; None means any.
FLOAT_METRICS = {**dict.fromkeys(("euclidean", "manhattan", "chebyshev", "cosine")), "haversine": 2}
TSPLIB_METRICS = {
    **dict.fromkeys(("EUC_2D", "MAN_2D", "MAX_2D", "CEIL_2D", "GEO", "ATT"), 2),
    **dict.fromkeys(("EUC_3D", "MAN_3D", "MAX_3D"), 3),
}
GEOGRAPHIC_METRICS = ("haversine", "GEO")
_METRICS: dict[str, int | None] = {**FLOAT_METRICS, **TSPLIB_METRICS}
METRICS_OF_FIXED_SIZE = {metric for metric, size in _METRICS.items() if size}

_LARGEST_COORDINATE = 1e150  # Its square is still finite.
_LARGEST_ROUNDED_COORDINATE = 1e15  # Distances stay below 2**53, where floats hold every integer.


class _Unstated(str):
    """A default that can be told from the same word given by the user."""


UNSTATED: str = _Unstated("euclidean")


def is_stated(metric: object) -> bool:
    """Tell whether the user chose the metric."""
    return not isinstance(metric, _Unstated)


def checked_metric(metric: object) -> str:
    """Return the metric's own spelling."""
    for known in _METRICS:
        if isinstance(metric, str) and metric.lower() == known.lower():
            return known
    raise InputError(
        f"Unknown metric {quoted(metric)}.{suggestion(str(metric), _METRICS)} "
        f"The metrics are {', '.join(_METRICS)}."
    )


def check_points(
    points: NDArray[np.float64], metric: str, place: Callable[[int, int], str]
) -> None:
    """Refuse points that `metric` cannot measure; `place(row, column)` names a coordinate."""
    needed = _METRICS[metric]
    if needed is not None and points.shape[1] != needed:
        hint = " Transpose the points, to give each a row." * (len(points) == needed)
        raise InputError(
            f"{metric} needs {needed} coordinates a point, not {points.shape[1]}.{hint}"
        )
    if metric in GEOGRAPHIC_METRICS:
        limits = np.array([90.0, 360.0])
        rule = "latitude comes first and lies within ±90 degrees, longitude within ±360"
    else:
        limit = _LARGEST_ROUNDED_COORDINATE if metric in TSPLIB_METRICS else _LARGEST_COORDINATE
        limits = np.array([limit])
        rule = f"a coordinate must be a finite number within ±{limit:g}"
    allowed = np.abs(points) <= limits
    if not allowed.all():
        row, column = divmod(int(allowed.argmin()), points.shape[1])
        raise InputError(f"{place(row, column)} is {points[row, column]}, but {rule}.")
    if metric == "cosine" and not (is_directed := points.any(axis=1)).all():
        raise InputError(
            f"{place(int(is_directed.argmin()), 0)} begins a point that is all zeros, which has no "
            "direction for a cosine."
        )


def latitudes_longitudes(points: NDArray[np.float64], metric: str) -> NDArray[np.float64]:
    """Return a geographic metric's points in decimal degrees, with longitudes within ±180."""
    whole = np.trunc(points)
    # GEO writes 16 degrees 47 minutes as 16.47.
    degrees = whole + (points - whole) * (100 / 60) if metric == "GEO" else points.copy()
    beyond = np.abs(degrees[:, 1]) > 180
    degrees[beyond, 1] = (degrees[beyond, 1] + 180) % 360 - 180
    return degrees
