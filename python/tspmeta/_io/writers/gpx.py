"""A route as GPX 1.1, for navigation devices."""

from html import escape

import numpy as np

from tspmeta._model.problem import source_of
from tspmeta._model.result import ResultData, visited_degrees, way_of
from tspmeta._system.wording import printable
from tspmeta._tables.systems import in_degrees


def route_gpx(result: ResultData) -> str:
    """Return the stops as waypoints and as a route, and the way through a graph as a track."""
    problem, tour = result.problem, result.tour.tolist()
    streets = source_of(problem).stops
    places = visited_degrees(result).tolist()
    stops = [
        (place, problem.names[city] if problem.names else str(city + 1))
        for place, city in zip(places, tour, strict=True)
    ]
    title = _name(problem.name or "route")
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<gpx version="1.1" creator="tspmeta" xmlns="http://www.topografix.com/GPX/1/1">',
        *(_point("wpt", *stop) for stop in stops),
        f"<rte>{title}",
        *(_point("rtept", *stop) for stop in stops + stops[: problem.closed and len(stops) > 1]),
        "</rte>",
    ]
    if streets is not None:
        track = in_degrees(streets.line(way_of(result)), source_of(problem).projection).tolist()
        lines += [
            f"<trk>{title}<trkseg>",
            *(_point("trkpt", place) for place in track),
            "</trkseg></trk>",
        ]
    return "\n".join([*lines, "</gpx>\n"])


def _point(tag: str, place: list[float], name: str | None = None) -> str:
    # The schema allows no exponent, and no longitude of 180.
    longitude, latitude = (
        np.format_float_positional(degrees, trim="-")
        for degrees in (-180.0 if place[0] == 180 else place[0], place[1])
    )
    return (
        f'<{tag} lat="{latitude}" lon="{longitude}">{"" if name is None else _name(name)}</{tag}>'
    )


def _name(text: str) -> str:
    return f"<name>{escape(printable(text), quote=False)}</name>"
