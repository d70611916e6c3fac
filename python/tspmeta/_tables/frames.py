"""Take numbers and names from a pandas or GeoPandas frame, without importing either."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import listed, quoted
from tspmeta._tables.arrays import ArrayTable
from tspmeta._tables.axes import Axes, find_axes, named, numeric_axes
from tspmeta._tables.doubts import looks_like_degrees
from tspmeta._tables.headers import columns_for, headed_columns, is_automatic
from tspmeta._tables.metrics import GEOGRAPHIC_METRICS, check_points
from tspmeta._tables.naming import Naming
from tspmeta._tables.places import Places, checked_names, read_places
from tspmeta._tables.systems import in_system
from tspmeta._tables.table import Table


class FrameTable(ArrayTable):
    """A frame that was passed as the argument `unit`."""

    def where(self, row: int) -> str:
        return f"{self.unit}[{row}]"

    def place(self, row: int, column: int) -> str:
        return f"{self.unit}[{row}, {column}]"

    def fault(self, row: int, message: str) -> InputError:
        return InputError(message)

    def advice(self, **options: Any) -> str:
        columns, words = options.get("columns", ()), []
        if self.unit == "graph":
            return f"weight={self.title(columns[2]) if columns[2:] else None!r}"
        if columns and isinstance(columns[0], str):
            return f"the title {'lat lon' if columns[0].endswith('1') else 'lon lat'!r}"
        if columns:
            words.append(f"points.iloc[:, {list(columns)}].to_numpy()")
        if "metric" in options:
            words.append(f'metric="{options["metric"]}"')
        return " and ".join(words)


def frame_table(frame: Any, what: str) -> ArrayTable:
    """Return the table of a frame that was passed as the argument `what`."""
    if 0 in frame.shape:
        raise InputError(f"{what} is empty; a problem needs at least one city.")
    columns = [_cells(series) for _, series in frame.items()]
    return FrameTable.of_columns(columns, unit=what, header=tuple(map(str, frame.columns)))


def is_frame(value: object) -> bool:
    """Tell whether `value` is a pandas frame, or a GeoPandas series."""
    return hasattr(value, "iloc") and (hasattr(value, "columns") or _has_geometry(value))


def frame_points(
    frame: Any, metric: str | None, what: str = "points"
) -> tuple[Places, Any, Naming]:
    """Read a frame as its CSV file would be, but in any dimension. Return the names too."""
    table = frame_table(frame if hasattr(frame, "columns") else frame.to_frame(), what)
    if _has_geometry(frame):
        places = _geometry_places(frame, metric, what)
    else:
        places = read_places(table, _axes(table, metric), metric, None)
        are_plain = all(table.columns[column].dtype != object for column in places.columns)
        if metric is None and places.metric == "haversine" and are_plain:
            places = places._replace(metric="euclidean")  # The released default.
            warn(
                f"{named(table, places.columns)} hold degrees, but were measured as a plane. Pass "
                'metric="haversine" for km, or metric="euclidean".'
            )
    check_points(places.points, places.metric, partial(places.place, table))
    naming = checked_names(table, places)
    # The problem keeps the other names as text, and nothing else of the frame.
    kept = {i: np.array(table.texts(i), object) for i in naming.others}
    names, empty = naming.names(), np.broadcast_to("", len(table))
    columns = [kept.get(i, empty) for i in range(table.width)]
    naming = naming._replace(table=replace(table, columns=columns))
    return places, names or (list(frame.index) if _is_text(frame.index) else None), naming


def other_columns(frame: Any, places: Places) -> Table | None:
    """Return a copy of the columns that are not coordinates, as numbers or as text."""
    kinds = np.atleast_1d(frame.dtypes)
    kept = [
        i for i, kind in enumerate(kinds) if i not in places.columns and str(kind) != "geometry"
    ]
    if not kept:
        return None
    table = frame_table(frame.iloc[:, kept], "points")
    columns = [
        np.array(table.texts(i), object) if cells.dtype == object else cells.copy()
        for i, cells in enumerate(table.columns)
    ]
    return replace(table, columns=columns)


def frame_costs(frame: Any) -> tuple[Any, list[Any] | None]:
    """Return the costs with the columns in the rows' order, and the labels if they are text."""
    if frame.shape[1] == len(frame) + 1 and _is_text(frame.iloc[:, 0]):
        frame = frame.set_index(frame.columns[0])
    rows, columns = list(frame.index), list(frame.columns)
    if rows != columns and len(set(rows)) == len(columns) and set(rows) == set(columns):
        frame = frame[rows]
    elif rows != columns and len(rows) == len(columns) and _is_text(rows) and _is_text(columns):
        row, column = next(pair for pair in zip(rows, columns, strict=True) if pair[0] != pair[1])
        raise InputError(f"The labels of costs differ: row {row!r} faces column {column!r}.")
    return frame, next((labels for labels in (rows, columns) if _is_text(labels)), None)


def _cells(series: Any) -> NDArray[Any]:
    cells: NDArray[Any]
    if str(series.dtype) == "geometry":
        cells = np.full(len(series), "")
    elif series.dtype.kind in "biuf" and not series.hasnans:
        cells = series.to_numpy(
            {"b": int, "i": np.int64, "u": np.uint64, "f": float}[series.dtype.kind]
        )
    elif series.dtype.kind == "f":
        cells = series.to_numpy(float, na_value=np.nan)
    else:
        cells = np.where(series.isna(), "", series.astype(object).to_numpy())
    return cells


def _axes(table: Table, metric: str | None) -> Axes:
    headed = headed_columns(table.header, metric or "euclidean")
    # Columns such as x1, x2 and y1 are the features of a data set.
    is_ambiguous = any(len(set(own) & set(table.numeric)) > 1 for own in headed)
    axes = numeric_axes(table) if is_ambiguous else find_axes(table, metric or "euclidean")
    if axes.reason != "numeric":
        return axes
    if is_automatic(table.header) and axes.columns != table.numeric:
        if metric is None:
            warn(
                f"column {quoted(table.title(table.numeric[0]))} counts the rows, but was taken "
                f"for a coordinate. To leave it out, pass {table.advice(columns=axes.columns)}."
            )
        return Axes(table.numeric, "chosen")
    ids = columns_for("name", table.header)
    if not (columns := [column for column in axes.columns if column not in ids]):
        raise InputError(f"{table.unit} has no column of coordinates among {listed(table.header)}.")
    return Axes(columns, "numeric")


def _geometry_places(frame: Any, metric: str | None, what: str) -> Places:
    shapes = frame.geometry
    if (wrong := np.asarray((shapes.geom_type != "Point") | shapes.is_empty)).any():
        row = int(wrong.argmax())
        raise InputError(
            f"{what}[{row}] is {quoted(str(shapes.iloc[row]))}, not a point. Drop it, or pass "
            "the geometries' representative_point()."
        )
    xy = np.column_stack((shapes.x, shapes.y))
    used = [i for i, kind in enumerate(np.atleast_1d(frame.dtypes)) if str(kind) == "geometry"]
    if shapes.crs is not None or metric in GEOGRAPHIC_METRICS:
        return Places(*in_system(xy, str(shapes.crs or "WGS84"), metric), used[:1], used)
    if metric is None and looks_like_degrees(xy):
        warn(
            "the points have no CRS and look like degrees, but were measured as a plane. Pass "
            'metric="haversine" for km, or metric="euclidean".'
        )
    return Places(xy, metric or "euclidean", None, used[:1], used)


def _has_geometry(value: Any) -> bool:
    return hasattr(type(value), "to_crs") and hasattr(value, "geometry")


def _is_text(values: Any) -> bool:
    return len(values) > 0 and all(isinstance(value, str) for value in values)
