"""A table with a row for each place: which columns are its coordinates, and what they mean."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import listed
from tspmeta._tables.cells import counts_up, is_number
from tspmeta._tables.columns import Columns
from tspmeta._tables.headers import (
    columns_for,
    geographic_columns,
    headed_columns,
    is_automatic,
)
from tspmeta._tables.hemispheres import with_hemispheres
from tspmeta._tables.metrics import METRICS_OF_FIXED_SIZE
from tspmeta._tables.naming import name_column
from tspmeta._tables.pairs import pair_columns, pair_points
from tspmeta._tables.values import degree_values, looks_like_degrees, number_values

NEEDS_COORDINATES = (
    "this looks like a list of addresses, and a route needs coordinates. Geocode them, and add "
    "columns headed latitude and longitude."
)
_TOTAL = re.compile(r"(grand )?totals?:?|sum(me)?|gesamt", re.IGNORECASE)
_STREET = re.compile(
    r"\b(road|rd|street|st|avenue|ave|lane|drive|rue|calle|via|ulica)\b"
    r"|(stra(ss|ß)e|str\.|weg|straat|laan|gata|gatan|vei|veien|vej|katu)\b",
    re.IGNORECASE,
)


class Axes(NamedTuple):
    """The columns of the coordinates, and why: "chosen", "headed", "pair" or "numeric"."""

    columns: list[int]
    reason: str


class Places(NamedTuple):
    """What a table of places was found to hold.

    Attributes:
        place: Names a coordinate, by its row and axis, in a message.
        reading: The columns that were used, in words.
    """

    points: NDArray[np.float64]
    metric: str
    name_column: int | None
    place: Callable[[int, int], str]
    decimal: str
    reading: str


def find_axes(table: Columns, metric: str | None) -> Axes:
    """Go by the header, else by a column of pairs, else take the columns of numbers."""
    if candidates := headed_columns(table.header, metric):
        return _with_features(table, [_only(table, own) for own in candidates], metric)
    if pairs := pair_columns(table):
        return Axes([_only(table, pairs)], "pair")
    return numeric_axes(table)


def numeric_axes(table: Columns) -> Axes:
    """Take every column of numbers but the ids. Refuse house numbers and postcodes."""
    ids = columns_for("name", table.header) + [0] * (table.header[:1] in (("",), ("Unnamed: 0",)))
    numeric = table.numeric
    if len(rest := [column for column in numeric if column not in ids]) >= 2:
        numeric = rest
    if len(numeric) > 2 and counts_up(table.top[numeric[0]]):
        numeric = numeric[1:]
    if are_addresses(table.header, table.top) and (len(numeric) < 2 or _are_whole(table, numeric)):
        if columns_for("address", [str(table.title(i)) for i in numeric]) or len(numeric) < 2:
            raise InputError(
                f"{NEEDS_COORDINATES} If it has them: {table.remedy[0].lower()}{table.remedy[1:]}."
            )
        warn(
            f"{NEEDS_COORDINATES} Columns {listed([table.title(i) for i in numeric])} were taken "
            "for x and y."
        )
        return Axes(numeric, "chosen")
    return Axes(numeric, "numeric")


def are_addresses(header: tuple[str, ...], columns: list[list[str]]) -> bool:
    """Tell whether a header speaks of addresses, or a column mostly of streets."""
    streets = (
        2 * sum(bool(_STREET.search(cell)) for cell in cells) > len(cells) for cells in columns
    )
    return bool(columns_for("address", header)) or any(streets)


def read_places(table: Columns, axes: Axes, metric: str | None, decimal: str | None) -> Places:
    """Convert the coordinates, and warn of whatever is a guess."""
    columns, used = list(axes.columns), list(axes.columns)
    if len(columns) == 1 and (axes.reason == "pair" or columns[0] in pair_columns(table)):
        (points, found), decimal = pair_points(table, columns[0], metric), "."
        columns *= 2
    else:
        columns, found = _in_order(table, columns, metric)
        if found == "haversine" and len(columns) == 2:
            points, decimal, _ = degree_values(table, columns)
            used += with_hemispheres(table, columns, points)
        else:
            points, decimal, _ = number_values(table, columns, decimal)
        if metric is None and found == "euclidean":
            _warn_of_guess(table, axes, points)
    _refuse_totals(table, points)
    names = name_column(table, used)
    reading = f"coordinates from {_columns(table, list(dict.fromkeys(columns)))}"
    return Places(
        points, found, names, lambda row, axis: table.place(row, columns[axis]), decimal, reading
    )


def _with_features(table: Columns, axes: list[int], metric: str | None) -> Axes:
    """Tell x and y from two of a data set's many features, such as v, w, x, y and z."""
    titles = [title.casefold() for title in table.header]
    if metric in METRICS_OF_FIXED_SIZE or "x" not in titles[axes[0]]:
        return Axes(axes, "headed")
    ids = columns_for("name", table.header)
    others = [i for i in table.numeric if i not in axes + ids and not counts_up(table.top[i])]
    others = [i for i in others if all(map(is_number, table.top[i]))]
    like_x = re.compile(re.escape(titles[axes[0]]).replace("x", "[a-z]"))
    alike = [i for i in others if like_x.fullmatch(titles[i])]
    has_run = {titles[axes[0]].replace("x", letter) for letter in "vw"} <= set(titles)
    if alike and alike == others and (has_run or metric == "cosine"):
        return Axes(sorted(axes + others), "chosen")
    if others and (alike or metric == "cosine" or not _are_whole(table, others)):
        warn(
            f"{_columns(table, axes)} were taken for the coordinates, without "
            f"{listed([table.title(i) for i in others])}. {table.remedy}."
        )
    return Axes(axes, "headed")


def _columns(table: Columns, columns: list[int]) -> str:
    return f"column{'s' * (len(columns) > 1)} {listed([table.title(column) for column in columns])}"


def _only(table: Columns, candidates: list[int]) -> int:
    """Return a coordinate's one column, refusing to pick among several of numbers."""
    rivals = [column for column in candidates if column in table.numeric] or candidates
    if len(rivals) > 1:
        titles = listed([table.title(column) for column in rivals[:2]])
        raise InputError(f"{titles} could both be the same coordinate. {table.remedy}.")
    return rivals[0]


def _are_whole(table: Columns, columns: list[int]) -> bool:
    """Tell whether fewer than two of the columns have decimals."""
    fractions = (any(re.search(r"[.,]\d*[1-9]", cell) for cell in table.top[i]) for i in columns)
    return sum(fractions) < 2


def _in_order(table: Columns, columns: list[int], metric: str | None) -> tuple[list[int], str]:
    """Put a latitude before a longitude, and return the metric too."""
    titles = [str(table.title(column)) for column in columns]
    latitude, longitude = geographic_columns(titles)
    if len(columns) == 2 and not latitude and not longitude:
        # A letter such as the N of 60.1N says as much as a header.
        letters = [
            set(table.top[column][0].strip()[:1] + table.top[column][0].strip()[-1:])
            for column in columns
        ]
        latitude, longitude = ([i for i in (0, 1) if letters[i] & set(own)] for own in ("NS", "EW"))
    if len(columns) == 2 and (latitude, longitude) == ([1], [0]):
        columns = columns[::-1]
    if metric is None and (latitude or longitude):
        if len(columns) != 2 or len(latitude) != 1 or len(longitude) != 1:
            raise InputError(
                f"the columns {listed(titles)} are not one latitude and one longitude. "
                "Rename them, or say how to measure with --metric (metric= in Python)."
            )
        return columns, "haversine"
    return columns, metric or "euclidean"


def _warn_of_guess(table: Columns, axes: Axes, points: NDArray[np.float64]) -> None:
    titles = [table.header[column] for column in axes.columns] if table.header else []
    taken = _columns(table, axes.columns)
    if looks_like_degrees(points):
        order = "x the longitude" if axes.reason == "headed" else "the latitude first"
        warn(
            f"{taken} look like degrees, but were measured as a plane. Settle that with --metric "
            f"(metric= in Python): haversine, with {order}, or euclidean."
        )
    elif axes.reason == "numeric" and any(titles) and not is_automatic(titles):
        warn(f"no header names the coordinates, so {taken} were taken. {table.remedy}.")


def _refuse_totals(table: Columns, points: NDArray[np.float64]) -> None:
    with np.errstate(all="ignore"):
        if len(points) < 3 or not np.allclose(points[-1], points[:-1].sum(axis=0), rtol=1e-3):
            return
    for column in range(table.width):
        if _TOTAL.fullmatch(table.texts(column, slice(-1, None))[0]):
            row = table.place(len(table) - 1, column).split(", column")[0]
            raise InputError(f"{row} holds the columns' totals, not a city; remove it.")
