"""The placemarks of a KML 2.2 file."""

from tspmeta._io.geo.points import Point, parse_points, points_of
from tspmeta._io.options import Options
from tspmeta._io.text.markup import Element, parse_xml
from tspmeta._model.problem import Problem
from tspmeta._system.errors import InputError
from tspmeta._tables.axes import NEEDS_COORDINATES


def parse_kml(text: str, options: Options) -> Problem:
    """Return the problem of the points. Lines count only if `sheet` asks for their corners."""
    root = parse_xml(text)
    parts: dict[str, list[Point]] = {"points": [], "lines": []}
    others = [f"the link in line {link.line}" for link in root.find("NetworkLink")]
    for mark in root.find("Placemark"):
        points, lines = _points(mark, "Point", _details(mark)), _points(mark, "LineString", {})
        parts["points"] += points
        parts["lines"] += lines
        others += [f"the placemark in line {mark.line}"] * (not points and not lines)
    if not parts["points"] and next(root.find("address"), None):
        raise InputError(NEEDS_COORDINATES)
    if not parts["points"] and next(root.find("NetworkLink"), None):
        raise InputError("the file only links to another. Export the places themselves.")
    part, points = points_of(parts, others, options)
    return parse_points(points, options, f"KML {part}")


def _details(mark: Element) -> dict[str, str]:
    details = mark.texts("name", "address")
    for data in (*mark.find("Data"), *mark.find("SimpleData")):
        details.setdefault(
            data.attributes.get("name", "data"), data.texts("value").get("value", data.text)
        )
    return details


def _points(mark: Element, geometry: str, details: dict[str, str]) -> list[Point]:
    points = []
    for shape in mark.find(geometry):
        # Spaces part the positions, but some programs also put them after commas.
        positions = ",".join(
            map(str.strip, shape.texts("coordinates").get("coordinates", "").split(","))
        ).split()
        if (geometry == "Point" and len(positions) > 1) or any(
            own.count(",") not in (1, 2) for own in positions
        ):
            form = "longitude,latitude[,height]"
            raise InputError(f"line {shape.line}: the {geometry}'s coordinates must be {form}.")
        points += [
            Point(shape.line, own.split(",")[0], own.split(",")[1], details) for own in positions
        ]
    return points
