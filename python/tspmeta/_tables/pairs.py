"""Both coordinates in one cell: "60.1, 10.7", or a point in well-known text."""

import re

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import warn
from tspmeta._system.wording import quoted
from tspmeta._tables.arrays import table_of_rows
from tspmeta._tables.cells import LONGEST_NUMBER, is_coordinate
from tspmeta._tables.doubts import looks_like_degrees
from tspmeta._tables.headers import columns_for, words_of
from tspmeta._tables.metrics import GEOGRAPHIC_METRICS
from tspmeta._tables.systems import in_system
from tspmeta._tables.table import Table
from tspmeta._tables.values import degree_values

_WKT = re.compile(
    r"(?:SRID=(\d{1,9}); ?)?POINT ?(?:ZM?|M)? ?\( ?(\S+) +([^\s)]+)(?: +[^\s)]+){0,2} ?\)",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"([-+]?\d+\.\d+), ?([-+]?\d+\.\d+)")
_COULD_BE_PAIR = re.compile(r"[-+(\[{@.NSEW ]{0,4}\d|(?i:SRID|POINT|geo:)")
_WRAPPED = re.compile(r"[(\[{] ?(.*?) ?[)\]}]|(?:geo:|@)(.*)")
_SEPARATORS = [
    re.compile(mark)
    for mark in (" ?[;|] ?", ", +", " ?, ?", "(?<=[NSEW]) +", " +(?=[NSEW])", " ?/ ?", " +")
]
_PLACE_WORDS = {"location", "position", "coordinates", "coordinate", "coords", "point", "xy", "gps"}


def split_pair(cell: str) -> tuple[str, str] | None:
    """Return the two coordinates in a cell, as they are ordered there."""
    if match := _PLAIN.fullmatch(cell):
        return match[1], match[2]
    if len(cell) > LONGEST_NUMBER or not _COULD_BE_PAIR.match(cell) or is_coordinate(cell):
        return None
    if match := _WKT.fullmatch(cell):
        return match[2], match[3]
    if match := _WRAPPED.fullmatch(cell):
        cell = match[1] or match[2] or ""
    for separator in _SEPARATORS:
        if len(parts := separator.split(cell)) == 2 and all(map(is_coordinate, parts)):
            return parts[0], parts[1]
    return None


def is_sure_pair(cell: str) -> bool:
    """Tell coordinates from two numbers such as a date's 12/05 or a house's 3, 4."""
    return (pair := split_pair(cell)) is not None and not (
        cell[0].isdigit() and "".join(pair).isdigit()
    )


def speaks_of_place(title: object) -> bool:
    """Tell whether a title promises coordinates, so that even "3, 4" below it is a pair."""
    return not _PLACE_WORDS.isdisjoint(words_of(str(title)))


def holds_pairs(table: Table, column: int) -> bool:
    """Tell whether a column's first cells mostly hold two coordinates."""
    cells = [cell.strip() for own in table.top[column : column + 1] for cell in own]
    pairs = map(split_pair if speaks_of_place(table.title(column)) else is_sure_pair, cells)
    return column not in table.numeric and 2 * sum(map(bool, pairs)) > sum(map(bool, cells))


def pair_points(
    table: Table, column: int, metric: str | None, order: str | None
) -> tuple[NDArray[np.float64], str, str | None]:
    """Return the points, their metric and their projection. `order` is what comes first."""
    cells, title = [cell.strip() for cell in table.texts(column)], table.title(column)
    pairs: list[tuple[str, ...]] = [split_pair(cell) or () for cell in cells]
    if () in pairs:
        cell = cells[row := pairs.index(())]
        what = f"{quoted(cell)} is not a pair of" if cell else "there are no"
        raise table.fault(row, f"{table.place(row, column)}: {what} coordinates.")
    wkt = _WKT.fullmatch(cells[0])
    order = order or ("x" if wkt else _order_of_letters(pairs[0][0]) or _order_of_title(str(title)))
    halves = table_of_rows(pairs, lines=table.lines, unit=table.unit, header=(str(title),) * 2)
    points, _ = degree_values(
        halves, (0, 1), ("EW", "NS") if order in ("x", "lon") else ("NS", "EW")
    )
    if wkt and wkt[1]:
        return in_system(points, f"EPSG:{wkt[1]}", metric)
    sizes = np.abs(points).max(axis=0)
    could_be_degrees = sizes.max() <= 180 and sizes.min() <= 90 and bool((points % 1).any())
    took = f"took {quoted(cells[0])} in column {quoted(title)} for"
    if order == "x":
        is_map = could_be_degrees and sizes[1] <= 90 and (bool(wkt) or looks_like_degrees(points))
        if is_map and metric is None:
            warn(
                f"{took} longitude, then latitude. Confirm that with "
                f"{table.advice(metric='haversine')}, or give {table.advice(metric='euclidean')}."
            )
    elif (is_map := bool(order) or could_be_degrees or metric == "haversine") and not order:
        # GeoJSON's lists put the longitude first, and people and haversine the latitude.
        is_list = cells[0].startswith("[") and sizes[1] <= 90
        order = "lon" if sizes[0] > 90 or (is_list and not metric) else "lat"
        is_usual = order == "lat" and (looks_like_degrees(points) or speaks_of_place(title))
        if (is_list and sizes[0] <= 90 and metric == "haversine") or not (metric or is_usual):
            took += " longitude, then latitude" if order == "lon" else " latitude, then longitude"
            parts = [f"{title}:{part}" for part in ("21" if order == "lon" else "12")]
            warn(
                f"{took}. Confirm that order with {table.advice(columns=parts)}, swap it with "
                f"{table.advice(columns=parts[::-1])}, or give {table.advice(metric='euclidean')}."
            )
    metric = metric or ("haversine" if is_map else "euclidean")
    is_reversed = order == "lon" or (order == "x" and metric in GEOGRAPHIC_METRICS)
    return np.ascontiguousarray(points[:, ::-1]) if is_reversed else points, metric, None


def _order_of_letters(first: str) -> str | None:
    ends = {first[0], first[-1]}
    return "lat" if ends & set("NS") else "lon" if ends & set("EW") else None


def _order_of_title(title: str) -> str | None:
    glued = "(lat|lon|lng)(?=lat|lon|lng)|(long)(?=lat)"
    words = re.sub(glued, r"\1\2 ", " ".join(words_of(title))).split()
    latitude, longitude = columns_for("latitude", words), columns_for("longitude", words)
    if latitude and longitude:
        return "lat" if latitude < longitude else "lon"
    return "x" if "xy" in words or {"x", "y"} <= set(words) else None
