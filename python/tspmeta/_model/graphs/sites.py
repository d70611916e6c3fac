"""The places that a user gives beside a graph, in the graph's own coordinates."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tspmeta._model.graphs.nearest import Points, unbroken
from tspmeta._model.graphs.network import Network
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted
from tspmeta._tables.arrays import ArrayTable
from tspmeta._tables.frames import frame_points, frame_table, is_frame
from tspmeta._tables.headers import geographic_columns
from tspmeta._tables.naming import Naming
from tspmeta._tables.systems import in_degrees, projected
from tspmeta._tables.table import Table

DEGREES = "WGS84"


class Sites(NamedTuple):
    """Places as the user gave them. If their `system` is known, the points are x and y in it."""

    points: Points
    system: str | None
    names: tuple[str, ...] | None = None
    table: Table | None = None
    naming: Naming | None = None
    has_axis_names: bool = True


def sites_of(places: Any) -> Sites:
    """Take a frame, rows of coordinates or Shapely points, or a dict from names to those."""
    if is_frame(places):
        return _of_frame(places)
    if isinstance(places, str | bytes) or not hasattr(places, "__iter__"):
        raise InputError(
            f"places must be coordinates or a frame, not {quoted(places)}. For a file, pass "
            "tspmeta.read(path)."
        )
    is_named = isinstance(places, Mapping)
    rows = list(places.items() if is_named else enumerate(places))
    if not rows:
        raise InputError("places is empty; a problem needs at least one.")
    points = np.array([_pair(row, f"places[{quoted(key)}]") for key, row in rows])
    names = tuple(str(key) for key, _ in rows) if is_named else None
    return Sites(points, None, names, has_axis_names=hasattr(rows[0][1], "coords"))


def aligned(network: Network, sites: Sites) -> tuple[Network, Points]:
    """Return the network, which the places may show to be on a map, and their x and y in it."""
    nodes = network.positions
    if nodes is None:
        raise InputError(
            "places need a graph that says where its nodes lie: a networkx graph in which every "
            "node has x and y, lon and lat, or pos."
        )
    if sites.system is None:
        readings = _readings(network, sites)
        return network, min(readings, key=lambda own: _gap(own, nodes, network.is_on_map))
    if sites.system == network.projection:
        return network, sites.points
    if network.projection is None and not network.is_on_map:
        if sites.system != DEGREES and not _could_be_degrees(nodes):
            return replace(network, projection=sites.system), sites.points
        if not _could_be_degrees(nodes):
            raise InputError(
                "the places are in degrees, but the graph's nodes are not. Name their coordinate "
                'system, as in graph.graph["crs"] = "EPSG:3067".'
            )
        network = replace(network, is_on_map=True)
    degrees = in_degrees(sites.points, None if sites.system == DEGREES else sites.system)
    points = degrees if network.projection is None else projected(degrees, network.projection)
    if not (is_shown := np.isfinite(points).all(axis=1)).all():
        raise InputError(f"places[{is_shown.argmin()}] lies outside the graph's coordinate system.")
    return network, points


def table_of(names: tuple[str, ...] | None, points: Points, is_on_map: bool) -> Table:
    """Return the table of places that came without one."""
    x, y = points.T
    columns: dict[str, Any] = {"name": np.array(names, object)} if names else {}
    columns |= {"latitude": y, "longitude": x} if is_on_map else {"x": x, "y": y}
    return ArrayTable.of_columns(list(columns.values()), unit="places", header=tuple(columns))


def _pair(row: Any, what: str) -> Points:
    try:
        is_point = getattr(row, "geom_type", None) == "Point"
        pair = np.array((row.x, row.y) if is_point else row, np.float64)
    except (TypeError, ValueError, OverflowError):
        pair = np.empty(0)
    if pair.shape != (2,) or not np.isfinite(pair).all():
        raise InputError(f"{what} is {quoted(row)}, not a pair of finite coordinates.")
    return pair


def _of_frame(frame: Any) -> Sites:
    frame = frame if hasattr(frame, "columns") else frame.to_frame()
    is_shape = np.array([str(kind) == "geometry" for kind in frame.dtypes], bool)
    if is_shape.any():
        are_degrees = getattr(getattr(frame, "crs", None), "is_geographic", False)
    else:
        are_degrees = all(geographic_columns(list(map(str, frame.columns))))
    found, names, naming = frame_points(
        frame, "haversine" if are_degrees else "euclidean", "places"
    )
    if found.points.shape[1] != 2:
        raise InputError("places needs two columns of coordinates: x and y, or lat and lon.")
    return Sites(
        np.array(found.points[:, ::-1] if are_degrees else found.points),
        DEGREES if are_degrees else found.projection,
        None if names is None else tuple(map(str, names)),
        None if is_shape.all() else frame_table(frame.loc[:, ~is_shape].copy(), "places"),
        naming,
        any(is_shape) or any(isinstance(title, str) for title in frame.columns),
    )


def _readings(network: Network, sites: Sites) -> list[Points]:
    """List what coordinates of no stated system may mean, the usual meaning first."""
    orders = [sites.points[:, ::-1], sites.points][:: -1 if sites.has_axis_names else 1]
    degrees = [np.array(own) for own in orders if _could_be_degrees(own)]
    if network.is_on_map and not degrees:
        row = int((np.abs(orders[0]) > (180, 90)).any(axis=1).argmax())
        raise InputError(
            f"the graph is in degrees, but places[{row}] is {tuple(sites.points[row].tolist())}. "
            "Give latitudes and longitudes, or a GeoDataFrame with its CRS."
        )
    if network.is_on_map:
        return degrees
    system = network.projection
    if system is None or _gap(sites.points, network.positions, False) == 0:
        return [sites.points]
    shown = [projected(own, system) for own in degrees]
    return [sites.points, *(own for own in shown if np.isfinite(own).all())]


def _could_be_degrees(points: Points) -> bool:
    return bool((np.abs(points) <= (180, 90)).all())


def _gap(points: Points, nodes: Any, is_on_map: bool) -> float:
    """Return how far the typical point lies beyond the surroundings of the nodes."""
    if is_on_map:
        points, nodes = unbroken(points, nodes[0, 0]), unbroken(nodes, nodes[0, 0])
    low, high = nodes.min(axis=0), nodes.max(axis=0)
    margin = (high - low).max() / 10
    return float(np.median(np.hypot(*(np.clip(points, low - margin, high + margin) - points).T)))
