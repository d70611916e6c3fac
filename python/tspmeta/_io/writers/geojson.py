"""A route as GeoJSON (RFC 7946): a line, and a point for each stop."""

from itertools import pairwise
from typing import Any

from tspmeta._io.writers.own_columns import beside, own_columns
from tspmeta._io.writers.plan import legs_after, name_of
from tspmeta._model.problem import degrees_of, source_of
from tspmeta._model.result import ResultData, rule_fields, skipped_stops, visited_degrees, way_of
from tspmeta._tables.systems import in_degrees

GEOJSON_VERSION = 1
RULED_GEOJSON_VERSION = 2  # A point need not be on the route.


def route_geojson(result: ResultData) -> dict[str, Any]:
    """Return a FeatureCollection of a geographic problem's route and stops."""
    problem = result.problem
    streets = source_of(problem).stops
    stops = visited_degrees(result).tolist()
    if streets is not None and len(stops) > 1:
        lines = _cut_at_date_line(
            in_degrees(streets.line(way_of(result)), source_of(problem).projection).tolist()
        )
    else:
        lines = _cut_at_date_line(stops + stops[:1] if problem.closed or len(stops) == 1 else stops)
    summary = {"name": problem.name, "length": result.length, "closed": problem.closed}
    ruled = rule_fields(result)
    if ruled:
        # Properties stay flat, as the attribute table of a map needs them.
        summary |= {key: ruled[key] for key in ("prize", "lateness")} | (ruled["totals"] or {})
    if len(lines) == 1:
        features = [_feature("LineString", lines[0], summary)]
    else:
        features = [_feature("MultiLineString", lines, summary)]
    # A user's column has one title on all points, whichever of these a point has.
    ours = ["order", "name", "leg_to_next", *summary]
    ours += ["skipped", "city", "arrive", "start", "leave", "late"] * bool(ruled)
    columns = beside((own for own in own_columns(problem) if not own.is_coordinate), ours)

    def point(place: list[float], city: int, facts: dict[str, Any]) -> dict[str, Any]:
        cells = {title: column.values[city] for title, column in columns.items()}
        return _feature("Point", place, facts | cells)

    visits = zip(result.tour.tolist(), stops, legs_after(result), strict=True)
    for order, (city, stop, leg) in enumerate(visits, 1):
        facts = {"order": order, "name": name_of(problem, city), "leg_to_next": leg}
        if ruled:
            visit = ruled["schedule"][order - 1] if ruled["schedule"] else {"city": city}
            facts |= {"skipped": False, **visit}
        features.append(point(stop, city, facts))
    degrees = degrees_of(problem) if ruled else None
    for city in skipped_stops(result):
        assert degrees is not None
        facts = {"order": None, "name": name_of(problem, city), "skipped": True, "city": city}
        features.append(point(degrees[city].tolist(), city, facts))
    return {
        "type": "FeatureCollection",
        "tspmeta_version": RULED_GEOJSON_VERSION if ruled else GEOJSON_VERSION,
        **({"tour": result.tour.tolist(), **ruled} if ruled else {}),
        "features": features,
    }


def _feature(kind: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _cut_at_date_line(stops: list[list[float]]) -> list[list[list[float]]]:
    """Cut the line at ±180 degrees, or a map would draw that leg the long way round."""
    lines = [[stops[0]]]
    for (x0, y0), (x1, y1) in pairwise(stops):
        if abs(x1 - x0) > 180:
            edge = 180.0 if x0 > 0 else -180.0
            span = x1 + 2 * edge - x0
            latitude = y0 + (y1 - y0) * ((edge - x0) / span if span else 0)
            lines[-1].append([edge, latitude])
            lines.append([[-edge, latitude]])
        lines[-1].append([x1, y1])
    return lines
