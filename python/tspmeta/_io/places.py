"""A table with a row for each place and columns of coordinates."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tspmeta._errors import InputError
from tspmeta._headers import columns_for
from tspmeta._io.cells import decimal_mark, degrees, floats, is_number, plain_numbers
from tspmeta._io.rows import TOP_ROWS, Cells, Row, Table
from tspmeta._metrics import GEOGRAPHIC_METRICS
from tspmeta._names import quoted, suggestion
from tspmeta._problem import Problem

CHOOSE_COLUMNS = "Choose the coordinates with --columns (columns= in Python)"
_TOTAL = re.compile(r"(grand )?totals?:?|sum(me)?|gesamt", re.IGNORECASE)


def headed_columns(header: Cells, metric: str | None) -> list[list[int]]:
    """Return the candidates for each coordinate that `header` names, or [] if it names none."""
    geographic = [columns_for("latitude", header), columns_for("longitude", header)]
    plane = [columns_for("x", header), columns_for("y", header)]
    if metric in GEOGRAPHIC_METRICS:
        choices = [geographic, plane[::-1]]  # On a map, x is the longitude.
    else:
        if (heights := columns_for("z", header)) and not (metric or "").endswith(("2D", "ATT")):
            plane.append(heights)
        choices = [geographic, plane] if metric is None else [plane, geographic]
    return next((axes for axes in choices if all(axes) and axes[0] != axes[1]), [])


def only_candidates(axes: list[list[int]], header: Row) -> list[int]:
    """Return the one column of each coordinate, refusing to pick among several."""
    line, titles = header
    for candidates in axes:
        if len(candidates) > 1:
            rivals = " and ".join(quoted(titles[column]) for column in candidates[:2])
            raise InputError(f"line {line}: {rivals} name the same coordinate. {CHOOSE_COLUMNS}.")
    return [candidates[0] for candidates in axes]


def chosen_columns(columns: Sequence[int | str], header: Cells) -> list[int]:
    """Return the positions of the columns that the user chose by title or 0-based position."""
    titles = [title.casefold() for title in header]
    chosen = []
    for column in columns:
        if isinstance(column, str):
            if column.casefold() not in titles:
                raise InputError(f"no column is headed {column!r}.{suggestion(column, header)}")
            if titles.count(column.casefold()) > 1:
                raise InputError(f"several columns are headed {column!r}; choose by position.")
            column = titles.index(column.casefold())
        chosen.append(column)
    return chosen


def parse_places(
    table: Table, rows: list[Row], axes: list[int], metric: str | None, decimal: str | None
) -> Problem:
    """Return the problem whose coordinates are in the columns `axes` of `rows`."""
    header = table.header
    _check_widths(rows, header)
    titles = [header[axis] if axis < len(header) else "" for axis in axes]
    latitude, longitude = columns_for("latitude", titles), columns_for("longitude", titles)
    if len(axes) == 2 and (latitude, longitude) == ([1], [0]):
        axes, titles = axes[::-1], titles[::-1]
    if metric is None and (latitude or longitude):
        if len(axes) != 2 or len(latitude) != 1 or len(longitude) != 1:
            raise InputError(
                f"the columns {titles} are not one latitude and one longitude. "
                "Rename them, or say how to measure with --metric (metric= in Python)."
            )
        metric = "haversine"

    def place(row: int, axis: int) -> str:
        return f"line {rows[row][0]}, column {quoted(titles[axis] or axes[axis] + 1)}"

    def cell_place(position: int) -> str:
        axis, row = divmod(position, len(rows))
        return place(row, axis)

    cells = [cell for axis in axes for cell in _column(rows, axis)]
    if metric == "haversine" and len(axes) == 2:
        north = degrees(cells[: len(rows)], "NS", cell_place)
        east = degrees(cells[len(rows) :], "EW", lambda row: place(row, 1))
        points = np.column_stack((north, east))
        decimal = "," if any("," in cell for cell in cells[:TOP_ROWS]) else "."
    else:
        decimal = decimal or decimal_mark(cells, table.delimiter, cell_place)
        values = floats(plain_numbers(cells, decimal, cell_place), cell_place)
        points = np.ascontiguousarray(values.reshape(len(axes), -1).T)
    _refuse_totals(rows[-1], points)
    problem = Problem._of_points(points, metric or "euclidean", place)
    return problem._with(names=_names(rows, header, axes), _table=replace(table, decimal=decimal))


def _column(rows: list[Row], column: int) -> list[str]:
    return [cells[column] if column < len(cells) else "" for _, cells in rows]


def _check_widths(rows: list[Row], header: Cells) -> None:
    """Refuse a row with a cell too many, since its coordinates may have moved a column."""
    widths = [len(cells) for _, cells in rows]
    width = len(header) or max(set(widths[:TOP_ROWS]), key=widths[:TOP_ROWS].count)
    if max(widths) > width:
        line, cells = next(row for row in rows if len(row[1]) > width)
        raise InputError(
            f"line {line} has {len(cells)} cells, but the table has {width} columns. Head every "
            "column, and put quotation marks around a name or number that holds the delimiter."
        )


def _refuse_totals(last: Row, points: NDArray[np.float64]) -> None:
    line, cells = last
    if any(_TOTAL.fullmatch(cell) for cell in cells) and len(points) > 2:
        with np.errstate(all="ignore"):
            if np.allclose(points[-1], points[:-1].sum(axis=0), rtol=1e-3):
                raise InputError(f"line {line} holds the columns' totals, not a city; remove it.")


def _names(rows: list[Row], header: Cells, axes: list[int]) -> tuple[str, ...] | None:
    """Take the names from a column headed as such, the first one of text, or one of ids."""
    top = rows[:TOP_ROWS]
    width = max(len(cells) for _, cells in top)
    others = [column for column in range(width) if column not in axes]
    texts = [i for i in others if any(cell and not is_number(cell) for cell in _column(top, i))]
    headed = [column for column in columns_for("name", header) if column in others]
    ids = [0] if not header and others[:1] == [0] and any(_column(top, 0)) else []
    candidates = [column for column in headed if column in texts] + texts + headed + ids
    if not candidates:
        return None
    names = _column(rows, candidates[0])
    if all(name == str(number) for number, name in enumerate(names, 1)):
        return None  # The cities' own numbers say nothing new.
    return tuple(name or str(number) for number, name in enumerate(names, 1))
