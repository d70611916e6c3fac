"""A table with a row for each place, as points with a metric and names."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import quoted
from tspmeta._tables.axes import Axes, named
from tspmeta._tables.cells import TOTAL
from tspmeta._tables.doubts import looks_like_degrees, warn_of_strays
from tspmeta._tables.headers import geographic_columns, is_automatic
from tspmeta._tables.hemispheres import with_hemispheres
from tspmeta._tables.naming import Naming, naming_of
from tspmeta._tables.pairs import pair_points
from tspmeta._tables.table import Table
from tspmeta._tables.values import degree_values, number_values


class Places(NamedTuple):
    """Points and their metric, the `columns` that held them, and all columns that were `used`."""

    points: NDArray[np.float64]
    metric: str
    projection: str | None
    columns: list[int]
    used: list[int]
    decimal: str = "."

    def place(self, table: Table, row: int, axis: int) -> str:
        """Name a coordinate in a message. One column may hold both."""
        return table.place(row, (self.columns * 2)[axis])


def read_places(table: Table, axes: Axes, metric: str | None, decimal: str | None) -> Places:
    """Convert the coordinates, and warn of whatever is a guess."""
    if axes.reason == "pair":
        found = pair_points(table, axes.columns[0], metric, axes.order)
        return Places(*found, axes.columns, axes.columns)
    columns, measure = _in_order(table, axes.columns, metric)
    if measure != "haversine" or len(columns) != 2:
        block, decimal = number_values(table, columns, decimal)
        _refuse_totals(table, block.values)
        if metric is None:
            _warn_of_guess(table, axes, block.values)
        return Places(block.values, measure, None, columns, columns, decimal)
    points, decimal = degree_values(table, columns)
    _refuse_totals(table, points)
    beyond = [np.count_nonzero(np.abs(axis) > 90) for axis in points.T]
    is_titled = any(geographic_columns(table.header))
    if not beyond[1] and beyond[0] > (len(points) // 2 if is_titled else 0):
        columns, points = columns[::-1], np.ascontiguousarray(points[:, ::-1])
        if axes.reason != "chosen" or columns != axes.columns:
            warn(
                f"column {quoted(table.title(columns[1]))} goes beyond 90 degrees, so it was taken "
                "for the longitude. Confirm that with "
                f"{table.advice(columns=columns, metric=measure)}."
            )
    signs = with_hemispheres(table, columns, points)
    return Places(points, measure, None, columns, columns + signs, decimal)


def checked_names(table: Table, places: Places, chosen: int | str | None = None) -> Naming:
    """Find the names of points that can be measured, and warn of any that is far from the rest."""
    naming = naming_of(table, places.used, chosen)

    def name(row: int) -> str:
        own = "" if naming.column is None else table.texts(naming.column, slice(row, row + 1))[0]
        return f"{table.where(row)} ({quoted(own)})" if own else table.where(row)

    if places.metric != "cosine":
        warn_of_strays(places.points, places.metric == "haversine", name)
    return naming


def _refuse_totals(table: Table, points: NDArray[np.float64]) -> None:
    with np.errstate(all="ignore"):
        is_total = (last := len(table) - 1) > 1 and any(map(TOTAL.fullmatch, table.row(last)))
        if is_total and np.allclose(points[-1], points[:-1].sum(axis=0), rtol=1e-3):
            raise table.fault(last, f"{table.where(last)} holds the columns' totals, not a city.")


def _in_order(table: Table, columns: list[int], metric: str | None) -> tuple[list[int], str]:
    """Put a latitude before a longitude, and return the metric too."""
    latitude, longitude = geographic_columns(list(map(str, table.titles(columns))))
    if len(columns) == 2 and not latitude and not longitude:
        # A letter such as the N of 60.1N says as much as a header.
        cells = [table.texts(column, slice(1))[0].strip() for column in columns]
        letters = [set(cell[:1] + cell[-1:]) for cell in cells]
        latitude, longitude = ([i for i in (0, 1) if letters[i] & set(own)] for own in ("NS", "EW"))
    if len(columns) == 2 and (latitude, longitude) in (([1], [0]), ([1], []), ([], [0])):
        columns = columns[::-1] if metric == "haversine" or (latitude and longitude) else columns
    if metric or not (latitude or longitude):
        return columns, metric or "euclidean"
    if len(columns) != 2 or len(latitude) != 1 or len(longitude) != 1:
        raise InputError(
            f"{named(table, columns)} are not one latitude and one longitude. Rename them, or say "
            f"how to measure: {table.advice(metric='haversine')} with the latitude first, or "
            f"{table.advice(metric='euclidean')}."
        )
    return columns, "haversine"


def _warn_of_guess(table: Table, axes: Axes, points: NDArray[np.float64]) -> None:
    columns, taken = axes.columns, named(table, axes.columns)
    titles = [table.header[column] for column in columns if column < len(table.header)]
    if looks_like_degrees(points):
        sizes = np.abs(points).max(axis=0)
        is_x_first = sizes[1] <= 90 and (
            sizes[0] > 90 or titles[:1] in (["x"], ["X"]) or axes.reason == "headed"
        )
        ordered = columns[::-1] if is_x_first else columns
        order = "the longitude first" if is_x_first else "the latitude first"
        warn(
            f"{taken} look like degrees, but were measured as a plane. With "
            f"{'x the longitude' if axes.reason == 'headed' else order}, give "
            f"{table.advice(columns=ordered, metric='haversine')}, or else swap those columns. For "
            f"a plane, give {table.advice(metric='euclidean')}."
        )
    elif axes.reason == "numeric" and any(titles) and not is_automatic(titles):
        warn(
            f"no header names the coordinates, so {taken} were taken. Confirm that with "
            f"{table.advice(columns=columns)}."
        )
