"""Both coordinates in one cell: "60.1, 10.7", or a point in well-known text."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import quoted
from tspmeta._tables.cells import LONGEST_NUMBER, degrees, is_coordinate
from tspmeta._tables.columns import Columns
from tspmeta._tables.headers import columns_for, words_of
from tspmeta._tables.values import looks_like_degrees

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
_GEOGRAPHIC_SYSTEMS = ("4326", "4258", "4269", "4283")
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


def pair_columns(table: Columns) -> list[int]:
    """Return the columns whose first cells mostly hold two coordinates."""

    def holds_pairs(column: int) -> bool:
        is_headed = _PLACE_WORDS.intersection(words_of(str(table.title(column))))
        cells = [cell.strip() for cell in table.top[column]]
        pairs = map(split_pair if is_headed else is_sure_pair, cells)
        return 2 * sum(map(bool, pairs)) > sum(map(bool, cells))

    return [
        column
        for column in range(table.width)
        if column not in table.numeric and holds_pairs(column)
    ]


def pair_points(table: Columns, column: int, metric: str | None) -> tuple[NDArray[np.float64], str]:
    """Return the points of a column of pairs, and the metric that measures them."""
    cells = [cell.strip() for cell in table.texts(column)]
    pairs = []
    for row, cell in enumerate(cells):
        if (pair := split_pair(cell)) is None:
            what = (
                f"{quoted(cell)} is not a pair of coordinates"
                if cell
                else "there are no coordinates"
            )
            raise InputError(f"{table.place(row, column)}: {what}.")
        pairs.append(pair)
    title, wkt = str(table.title(column)), _WKT.fullmatch(cells[0])
    order = ("xy" if wkt else None) or _order_of_letters(pairs[0]) or _order_of_title(title)
    points = np.column_stack(
        [
            degrees(axis, hemispheres, lambda row: table.place(row, column))
            for axis, hemispheres in zip(
                zip(*pairs, strict=True),
                ("EW", "NS") if order in ("xy", "lon") else ("NS", "EW"),
                strict=True,
            )
        ]
    )
    sizes = np.abs(points).max(axis=0)
    could_be_degrees = sizes.max() <= 180 and sizes.min() <= 90 and bool((points % 1).any())
    doubt = None
    if wkt and wkt[1]:
        is_map = wkt[1] in _GEOGRAPHIC_SYSTEMS
    elif order == "xy":
        is_map = could_be_degrees and sizes[1] <= 90 and (bool(wkt) or looks_like_degrees(points))
        doubt = "longitude, then latitude" if is_map else None
    else:
        is_map = order is not None or could_be_degrees
    if order is None and (is_map or metric == "haversine"):
        # GeoJSON's lists put the longitude first, and people the latitude.
        order = (
            "lon"
            if sizes[0] > 90 or (cells[0].startswith("[") and sizes[1] <= 90 and not metric)
            else "lat"
        )
        if order == "lon" or not (
            looks_like_degrees(points) or _PLACE_WORDS.intersection(words_of(title))
        ):
            doubt = "longitude, then latitude" if order == "lon" else "latitude, then longitude"
    if doubt and metric is None:
        warn(
            f"took {quoted(cells[0])} in column {quoted(table.title(column))} for {doubt}. Settle "
            "that with --metric (metric= in Python): haversine or euclidean"
            + ("." if order == "xy" else ", and a header such as 'lat lon' or 'lon lat'.")
        )
    metric = metric or ("haversine" if is_map else "euclidean")
    is_reversed = order == "lon" or (order == "xy" and metric in ("haversine", "GEO"))
    return np.ascontiguousarray(points[:, ::-1]) if is_reversed else points, metric


def _order_of_letters(pair: Sequence[str]) -> str | None:
    ends = {pair[0][0], pair[0][-1]}
    return "lat" if ends & set("NS") else "lon" if ends & set("EW") else None


def _order_of_title(title: str) -> str | None:
    words = re.sub(
        "(lat|lon|lng)(?=lat|lon|lng)|(long)(?=lat)", r"\1\2 ", " ".join(words_of(title))
    ).split()
    latitude, longitude = columns_for("latitude", words), columns_for("longitude", words)
    if latitude and longitude:
        return "lat" if latitude < longitude else "lon"
    return "xy" if "xy" in words or {"x", "y"} <= set(words) else None
