"""The points of a GeoJSON text (RFC 7946)."""

from collections.abc import Iterator
from typing import Any

from tspmeta._io.geo.points import Point, parse_points, points_of
from tspmeta._io.options import Options
from tspmeta._io.text.json_values import as_cell, as_record
from tspmeta._io.writers.geojson import GEOJSON_VERSION, RULED_GEOJSON_VERSION
from tspmeta._model.problem import Problem
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted

_TYPES = (
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
)


def is_geojson(value: Any) -> bool:
    """Tell whether a JSON value is a GeoJSON object, or a list of them."""
    first = value[0] if isinstance(value, list) and value else value
    return (
        isinstance(first, dict)
        and first.get("type") in _TYPES
        and bool({"features", "geometry", "geometries", "coordinates"} & first.keys())
    )


def parse_geojson(value: Any, options: Options) -> Problem:
    """Return the problem of the points. Lines count only if `sheet` asks for their corners."""
    top = value if isinstance(value, dict) else {"features": value}
    if top.get("tspmeta_version", GEOJSON_VERSION) not in (GEOJSON_VERSION, RULED_GEOJSON_VERSION):
        raise InputError(
            f"this route has format version {quoted(top['tspmeta_version'])}, and this tspmeta "
            f"reads up to {RULED_GEOJSON_VERSION}. Upgrade tspmeta."
        )
    features = top.get("features", [top])
    if not isinstance(features, list):
        raise InputError("features must be a list.")
    parts: dict[str, list[Point]] = {"points": [], "lines": []}
    others = []
    for number, feature in enumerate(features, 1):
        if not isinstance(feature, dict):
            raise InputError(f"feature {number} is {quoted(feature)}, not an object.")
        found = list(_positions(feature.get("geometry", feature), f"feature {number}", 0))
        properties = feature.get("properties")
        details = as_record(properties) if isinstance(properties, dict) else {}
        if "id" in feature:
            details.setdefault("id", as_cell(feature["id"]))
        for part, x, y in found:
            parts[part].append(Point(number, x, y, details if part == "points" else {}))
        others += [f"feature {number}"] * (not found)
    part, points = points_of(parts, others, options)
    return parse_points(points, options, f"GeoJSON {part}", "feature", _system(top.get("crs")))


def _system(crs: Any) -> str:
    """Return the coordinate system, which the older GeoJSON could name, number or link to."""
    facts = as_record(crs) if isinstance(crs, dict) else {"properties name": as_cell(crs)}
    if code := facts.get("properties code"):
        return f"{facts.get('type', 'EPSG')}:{code}"
    return facts.get("properties name") or facts.get("properties href") or "WGS84"


def _positions(geometry: Any, where: str, depth: int) -> Iterator[tuple[str, str, str]]:
    if geometry is None:
        return
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind not in _TYPES[2:] or depth > 8:
        raise InputError(f"{where} has no known geometry.")
    members = geometry.get("geometries" if kind == "GeometryCollection" else "coordinates")
    if not isinstance(members, list):
        raise InputError(f"{where}: the {kind} has no list of coordinates.")
    for member in [members] if kind == "Point" and members else members:
        if kind == "GeometryCollection":
            yield from _positions(member, where, depth + 1)
        elif kind == "MultiLineString":
            yield from _positions({"type": "LineString", "coordinates": member}, where, depth + 1)
        elif not kind.endswith("Polygon"):
            if not isinstance(member, list) or len(member) < 2:
                raise InputError(f"{where}: {quoted(member)} is not a position.")
            yield (
                "lines" if kind == "LineString" else "points",
                as_cell(member[0]),
                as_cell(member[1]),
            )
