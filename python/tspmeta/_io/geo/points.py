"""The points of a map's file, as a table of places."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tspmeta._io.options import Options
from tspmeta._io.tables.places import places_problem
from tspmeta._io.tables.rows import cropped
from tspmeta._model.problem import Problem
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import advice
from tspmeta._tables.arrays import table_of_records
from tspmeta._tables.metrics import GEOGRAPHIC_METRICS
from tspmeta._tables.places import Places
from tspmeta._tables.systems import in_system
from tspmeta._tables.values import number_values


class Point(NamedTuple):
    """A place as it is written, its line or number, and its name and other `details`."""

    line: int
    x: str
    y: str
    details: dict[str, str]


def parse_points(
    points: Sequence[Point], options: Options, what: str, unit: str = "line", system: str = "WGS84"
) -> Problem:
    """Read the points of a map. `what` says which of the file's points they are."""
    options.refuse("columns directed stops missing", f"a file of {what}")
    if options.metric == "explicit" or options.layout not in (None, "places"):
        raise InputError(f"this is a file of {what}, which can only be read as places.")
    x, y = ("longitude", "latitude") if system == "WGS84" else ("x", "y")
    records = [
        {
            f"{key}_" if key.strip().casefold() in (x, y) else key: own
            for key, own in details.items()
        }
        | {y: ys, x: xs}
        for _, xs, ys, details in points
    ]
    table = table_of_records(records, unit=unit, lines=np.array([own.line for own in points]))
    table = cropped(table, options.rows)
    columns = [table.header.index(x), table.header.index(y)]
    block, _ = number_values(table, columns, ".")
    found, metric, projection = in_system(block.values, system, options.metric)
    columns = columns[::-1] if metric in GEOGRAPHIC_METRICS else columns
    names = options.names
    # A map's own names stay, even if they only count the points.
    if names is None and "name" in table.header:
        own = table.header.index("name")
        names = own if 2 * len(set(table.texts(own)) - {""}) > len(table) else None
    places = Places(found, metric, projection, columns, columns)
    return places_problem(table, places, replace(options, names=names), what)


def points_of(
    parts: dict[str, list[Point]], others: list[str], options: Options
) -> tuple[str, list[Point]]:
    """Choose a map's "points", or the corners of its "lines". Warn of the `others`."""
    part = options.part(list(parts), ["points"])
    if not parts[part]:
        hint = f" For the corners of its lines, give {advice(sheet='lines')}."
        raise InputError(f"the file holds no {part}.{hint if parts['lines'] else ''}")
    if others and options.sheet is None:
        more = f" and {len(others) - 1:,} more" if others[1:] else ""
        way = advice(sheet=part)
        warn(f"left out {others[0]}{more}, for want of a point. Confirm that with {way}.")
    return part, parts[part] if part == "points" else without_repeats(parts[part])


def without_repeats(points: list[Point]) -> list[Point]:
    """Keep the first of the points at each place, as a line may come by again."""
    firsts: dict[tuple[str, str], Point] = {}
    for point in points:
        firsts.setdefault((point.x, point.y), point)
    return list(firsts.values())
