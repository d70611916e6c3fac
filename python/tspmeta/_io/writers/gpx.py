"""A route as GPX 1.1, for navigation devices."""

from datetime import datetime, timezone
from html import escape

import numpy as np

from tspmeta._io.writers.own_columns import details_of, own_columns
from tspmeta._io.writers.plan import name_of, times_at
from tspmeta._model.problem import source_of
from tspmeta._model.result import ResultData, schedule_of, visited_degrees, way_of
from tspmeta._system.wording import printable
from tspmeta._tables.systems import in_degrees


def route_gpx(result: ResultData) -> str:
    """Return the stops as waypoints and as a route, and the way through a graph as a track."""
    problem, tour = result.problem, result.tour.tolist()
    streets = source_of(problem).stops
    places = visited_degrees(result).tolist()
    columns, schedule = own_columns(problem), schedule_of(problem, result.tour)

    def stop(step: int) -> tuple[list[float], str]:
        city, is_return = tour[step % len(tour)], step == len(tour)
        facts = [f"{word} {time}" for word, time in times_at(schedule, step)] if schedule else []
        facts += [f"{title}: {cell}" for title, cell in details_of(columns, city)]
        # The schema fixes the order of these elements.
        content = (
            _time(schedule.timing.clock.moment(schedule.arrivals[step].item())) if schedule else ""
        )
        content += _element("name", name_of(problem, city))
        content += _element("cmt", "Return" if is_return else f"Stop {step + 1} of {len(tour)}")
        content += _element("desc", "; ".join(facts)) if facts else ""
        return places[step % len(tour)], content

    stops = list(map(stop, range(len(tour) + (problem.closed and len(tour) > 1))))
    title = _element("name", problem.name or "route")
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<gpx version="1.1" creator="tspmeta" xmlns="http://www.topografix.com/GPX/1/1">',
        *(_point("wpt", *own) for own in stops[: len(tour)]),
        f"<rte>{title}",
        *(_point("rtept", *own) for own in stops),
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


def _point(tag: str, place: list[float], content: str = "") -> str:
    # The schema allows no exponent, and no longitude of 180.
    longitude, latitude = (
        np.format_float_positional(degrees, trim="-")
        for degrees in (-180.0 if place[0] == 180 else place[0], place[1])
    )
    return f'<{tag} lat="{latitude}" lon="{longitude}">{content}</{tag}>'


def _time(moment: object) -> str:
    """GPX times are UTC, which only a date with a zone can give."""
    if not isinstance(moment, datetime) or moment.tzinfo is None:
        return ""
    return _element("time", f"{moment.astimezone(timezone.utc):%Y-%m-%dT%H:%M:%SZ}")


def _element(tag: str, text: str) -> str:
    return f"<{tag}>{escape(printable(text), quote=False)}</{tag}>"
