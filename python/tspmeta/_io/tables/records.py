"""Rows from any format but text, read by the rules of tables."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import NamedTuple

from tspmeta._io.options import Options
from tspmeta._io.parts import chosen_part
from tspmeta._io.tables.body import Body, text_of_rows
from tspmeta._io.tables.edges import are_edges, parse_edges
from tspmeta._io.tables.layouts import parse_headed, parse_table
from tspmeta._io.tables.rows import Table
from tspmeta._model.problem import Problem, source_of, with_source
from tspmeta._system.errors import InputError, reworded, warn
from tspmeta._system.wording import printable
from tspmeta._tables.headers import headed_columns


class Point(NamedTuple):
    """A place in a map's file, as it is written there.

    Attributes:
        where: What to call it in a message, such as "feature 3".
        details: Its name, and whatever else should be kept in a saved table.
    """

    where: str
    x: str
    y: str
    details: dict[str, str]


def parse_grid(
    rows: Iterable[Sequence[str]], options: Options, where: Callable[[int], str]
) -> Problem:
    """Read rows as a text file's would be read. `where` names a row by its 0-based position."""
    with _lines_as(lambda line: where(line - 1)):
        return parse_table(Table(text_of_rows(enumerate(rows, 1)), "\t"), options)


def parse_records(
    records: Sequence[dict[str, str]], options: Options, where: Callable[[int], str]
) -> Problem:
    """Read records of places or of edges."""
    header = tuple({key: None for record in records for key in record})
    # A record without values must still be a row, to be refused.
    rows = (
        [record.get(key, "") for key in header] if any(map(str.strip, record.values())) else ["?"]
        for record in records
    )
    titles = tuple(map(printable, header))
    table = Table(text_of_rows(enumerate(rows, 1)), "\t", titles, has_remarks=False)
    with _lines_as(lambda line: where(line - 1)):
        body = Body(table)
        if are_edges(body, options, has_coordinates=bool(headed_columns(titles, options.metric))):
            return parse_edges(body, options)
        return parse_headed(body, options)


def parse_points(
    points: Sequence[Point], options: Options, what: str, are_degrees: bool = True
) -> Problem:
    """Read the points of a map. `what` says which of the file's points they are."""
    options.refuse("columns directed stops missing", f"a file of {what}")
    is_map = options.metric in ("haversine", "GEO") or (options.metric is None and are_degrees)
    axes = ("latitude", "longitude") if is_map else ("x", "y")
    records = [
        {
            **{
                f"{key}_" if key.strip().casefold() in axes else key: value
                for key, value in point.details.items()
            },
            **dict(zip(axes, (point.y, point.x) if is_map else (point.x, point.y), strict=True)),
        }
        for point in points
    ]
    metric = options.metric or ("haversine" if is_map else "euclidean")
    options = replace(options, metric=metric, columns=axes, decimal=".")
    problem = parse_records(records, options, lambda row: points[row].where)
    names = source_of(problem).reading.partition(", names from column ")[2]
    return with_source(problem, reading=f"{what}, names from {names}" if names else what)


def points_of(
    parts: dict[str, list[Point]], others: list[str], options: Options
) -> tuple[str, list[Point]]:
    """Choose a map's "points", or the corners of its "lines". Warn of the `others`."""
    part = chosen_part(list(parts), options.sheet, ["points"])
    if not parts[part]:
        hint = " For the corners of its lines, give --sheet lines (sheet= in Python)." * bool(
            parts["lines"]
        )
        raise InputError(f"the file holds no {part}.{hint}")
    if others and options.sheet is None:
        more = f" and {len(others) - 1:,} more" * (len(others) > 1)
        warn(
            f"left out {others[0]}{more}, for want of a point. Confirm that with --sheet points "
            "(sheet= in Python)."
        )
    return part, parts[part] if part == "points" else without_repeats(parts[part])


def without_repeats(points: list[Point]) -> list[Point]:
    """Keep the first of the points at each place, as a line may come by again."""
    firsts: dict[tuple[str, str], Point] = {}
    for point in points:
        firsts.setdefault((point.x, point.y), point)
    return list(firsts.values())


def _lines_as(where: Callable[[int], str]) -> AbstractContextManager[None]:
    """Reword the places in messages, sparing the user's own words, which are in quotes."""
    pattern = re.compile(r"""(?<!\w)'[^']*'|"[^"]*"|\bline ([1-9]\d*)""")
    return reworded(
        lambda message: pattern.sub(
            lambda match: where(int(match[1])) if match[1] else match[0], message
        )
    )
