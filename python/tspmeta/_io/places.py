"""A table with a row for each place and columns of coordinates."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.cells import decimal_mark, degrees, floats, is_number, plain_numbers
from tspmeta._io.columns import columns_of
from tspmeta._io.rows import TOP_ROWS, Cells, Row, Table
from tspmeta._model.errors import InputError
from tspmeta._model.headers import columns_for
from tspmeta._model.metrics import GEOGRAPHIC_METRICS
from tspmeta._model.names import quoted, suggestion
from tspmeta._model.problem import Problem

CHOOSE_COLUMNS = "Choose the coordinates with --columns (columns= in Python)"
_TOTAL = re.compile(r"(grand )?totals?:?|sum(me)?|gesamt", re.IGNORECASE)


def headed_columns(header: Cells, metric: str | None) -> list[list[int]]:
    """Return the candidates for each coordinate that `header` names, or [] if it names none."""
    geographic = [columns_for("latitude", header), columns_for("longitude", header)]
    plane = [columns_for("x", header), columns_for("y", header)]
    if metric in GEOGRAPHIC_METRICS:
        choices = [geographic, plane[::-1]]  # On a map, x is the longitude.
    else:
        # Headed as x is, so that "z_score" beside "x" and "y" is not taken for a coordinate.
        like_x = {header[i].casefold().replace("x", "z") for i in plane[0]}
        heights = [i for i in columns_for("z", header) if header[i].casefold() in like_x]
        if heights and not (metric or "").endswith(("2D", "ATT")):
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


def parse_places(table: Table, axes: list[int], metric: str | None, decimal: str | None) -> Problem:
    """Return the problem whose coordinates are in the columns `axes`."""
    header = table.header
    columns, lines = columns_of(table)
    if max(axes) >= len(columns):
        raise InputError(f"line {lines[0]}: the table has only {len(columns)} columns.")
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
        return f"line {lines[row]}, column {quoted(titles[axis] or axes[axis] + 1)}"

    def cell_place(position: int) -> str:
        axis, row = divmod(position, len(lines))
        return place(row, axis)

    cells = list(itertools.chain.from_iterable(columns[axis] for axis in axes))
    if metric == "haversine" and len(axes) == 2:
        north = degrees(cells[: len(lines)], "NS", cell_place)
        east = degrees(cells[len(lines) :], "EW", lambda row: place(row, 1))
        points = np.column_stack((north, east))
        decimal = "," if any("," in cell for cell in cells[:TOP_ROWS]) else "."
    else:
        decimal = decimal or decimal_mark(cells, table.delimiter, cell_place)
        values = floats(plain_numbers(cells, decimal, cell_place), cell_place)
        points = np.ascontiguousarray(values.reshape(len(axes), -1).T)
    _refuse_totals(lines[-1], [column[-1] for column in columns], points)
    problem = Problem._of_points(points, metric or "euclidean", place)
    return problem._with(
        names=_names(columns, header, axes), _table=replace(table, decimal=decimal)
    )


def _refuse_totals(line: int, cells: list[str], points: NDArray[np.float64]) -> None:
    if any(_TOTAL.fullmatch(cell) for cell in cells) and len(points) > 2:
        with np.errstate(all="ignore"):
            if np.allclose(points[-1], points[:-1].sum(axis=0), rtol=1e-3):
                raise InputError(f"line {line} holds the columns' totals, not a city; remove it.")


def _names(columns: list[list[str]], header: Cells, axes: list[int]) -> tuple[str, ...] | None:
    """Take the names from a column headed as such, the first one of text, or one of ids."""
    others = [i for i, column in enumerate(columns) if i not in axes and any(column)]
    texts = [i for i in others if not all(map(is_number, filter(None, columns[i][:TOP_ROWS])))]
    headed = [i for i in columns_for("name", header) if i in others]
    ids = [0] if not header and 0 in others else []
    candidates = [i for i in headed if i in texts] + texts + headed + ids
    if not candidates:
        return None
    names = columns[candidates[0]]
    if "" in names:
        names = [name or str(number) for number, name in enumerate(names, 1)]
    if all(map(str.__eq__, names, map(str, itertools.count(1)))):
        return None  # The cities' own numbers say nothing new.
    return tuple(names)
