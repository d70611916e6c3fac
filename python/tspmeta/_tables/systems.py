"""Coordinate systems. pyproj knows them; without it, only that of GPS is known."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.extras import MissingExtraError, require
from tspmeta._system.wording import advice, quoted

_GPS = re.compile(r"(.*[:/])?(CRS:?84|4326|WGS ?84)", re.IGNORECASE)


def is_geographic(system: str) -> bool:
    """Tell degrees from a projection, or raise a LookupError that says why that is not known."""
    if _GPS.fullmatch(system):
        return True
    try:
        pyproj = require("pyproj", extra="maps")
    except MissingExtraError:
        raise LookupError('needs pyproj (pip install "tspmeta[maps]")') from None
    try:
        return bool(pyproj.CRS(system).is_geographic)
    except (pyproj.exceptions.CRSError, ValueError):
        raise LookupError("is unknown") from None


def in_system(
    xy: NDArray[np.float64], system: str, metric: str | None
) -> tuple[NDArray[np.float64], str, str | None]:
    """Return points as their metric takes them, that metric, and the projection they are in."""
    try:
        are_degrees = is_geographic(system)
    except LookupError as why:
        are_degrees = bool((np.abs(xy) <= (180, 90)).all())
        if metric is None:
            warn(
                f"the coordinate system {quoted(system)} {why}, so the points were taken for "
                f"{'degrees' if are_degrees else 'a plane'}. Confirm that with "
                f"{advice(metric='haversine' if are_degrees else 'euclidean')}."
            )
    metric = metric or ("haversine" if are_degrees else "euclidean")
    if metric not in ("haversine", "GEO"):
        return xy, metric, None if are_degrees else system
    return (
        np.ascontiguousarray(in_degrees(xy, None if are_degrees else system)[:, ::-1]),
        metric,
        None,
    )


def projected(xy: NDArray[np.float64], projection: str) -> NDArray[np.float64]:
    """Return longitudes and latitudes in a projection; inf for any that it cannot show."""
    pyproj: Any = require("pyproj", extra="maps")
    try:
        transformer = pyproj.Transformer.from_crs(4326, projection, always_xy=True)
    except (pyproj.exceptions.ProjError, ValueError):
        raise InputError(f"degrees cannot be turned into {quoted(projection)}.") from None
    return np.column_stack(transformer.transform(*xy.T.tolist()))


def in_degrees(xy: NDArray[np.float64], projection: str | None) -> NDArray[np.float64]:
    """Return longitudes and latitudes. Points without a projection are those already."""
    if projection is None:
        return xy
    pyproj: Any = require("pyproj", extra="maps")
    try:
        transformer = pyproj.Transformer.from_crs(projection, 4326, always_xy=True)
        return np.column_stack(transformer.transform(*xy.T.tolist(), errcheck=True))
    except (pyproj.exceptions.ProjError, ValueError):
        raise InputError(
            f"the points cannot be turned from {quoted(projection)} into degrees."
        ) from None
