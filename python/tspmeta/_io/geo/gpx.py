"""The points of a GPX 1.0 or 1.1 file."""

from tspmeta._io.geo.points import Point, parse_points, without_repeats
from tspmeta._io.options import Options
from tspmeta._io.text.markup import Element, parse_xml
from tspmeta._model.problem import Problem
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import advice

_TAGS = {"waypoints": "wpt", "routes": "rtept", "tracks": "trkpt"}


def parse_gpx(text: str, options: Options) -> Problem:
    """Return the problem of the waypoints, else of the routes, else of the tracks."""
    root = parse_xml(text)
    parts = {
        part: points for part, tag in _TAGS.items() if (points := list(map(_point, root.find(tag))))
    }
    if not parts:
        raise InputError("the GPX file holds no waypoints, routes or tracks.")
    rivals = list(parts)[:1]
    if "waypoints" in parts and not _places(parts.get("routes", [])) <= _places(parts["waypoints"]):
        rivals.append("routes")
    part = options.part(list(parts), rivals)
    if part == "tracks" and options.sheet is None:
        warn(
            "there are no waypoints, so every point of the track was taken for a stop. Confirm "
            f"that with {advice(sheet=part)}."
        )
    points = parts[part] if part == "waypoints" else without_repeats(parts[part])
    return parse_points(points, options, f"GPX {part}")


def _point(element: Element) -> Point:
    x, y = (element.attributes.get(name, "").strip() for name in ("lon", "lat"))
    details = element.texts("name", "desc", "cmt")
    return Point(element.line, x, y, details)


def _places(points: list[Point]) -> set[tuple[str, str]]:
    return {(point.x, point.y) for point in points}
