"""Take numbers and names from a pandas or GeoPandas frame, without importing either."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import listed, quoted
from tspmeta._tables.columns import Columns
from tspmeta._tables.headers import columns_for, headed_columns, is_automatic
from tspmeta._tables.metrics import GEOGRAPHIC_METRICS, check_points
from tspmeta._tables.naming import name_column, names_in
from tspmeta._tables.places import Axes, find_axes, numeric_axes, read_places
from tspmeta._tables.values import looks_like_degrees


class FramePoints(NamedTuple):
    """A frame's checked coordinates, their metric, and the cities' names."""

    points: NDArray[np.float64]
    metric: str
    names: Any


class FrameColumns(Columns):
    """The columns of a frame that was passed as the argument `what`."""

    remedy = "Pass only the columns of coordinates, as frame[columns].to_numpy(), and a metric="

    def __init__(self, frame: Any, what: str) -> None:
        if 0 in frame.shape:
            raise InputError(f"{what} is empty; a problem needs at least one city.")
        self._frame, self._what = frame, what
        self.header, self.width = tuple(map(str, frame.columns)), frame.shape[1]

    def __len__(self) -> int:
        """Return the number of rows."""
        return len(self._frame)

    def texts(self, column: int, rows: slice = slice(None)) -> list[str]:
        """Return cells as text, and an empty one for a missing value."""
        series = self._frame.iloc[rows, column]
        series = series.astype("Int8") if series.dtype.kind == "b" else series
        return [
            "" if is_missing else str(value)
            for value, is_missing in zip(series.tolist(), series.isna(), strict=True)
        ]

    def numbers(self, column: int, decimal: str) -> tuple[NDArray[np.float64], bool] | None:
        """Return a column of a numeric type."""
        series = self._frame.iloc[:, column]
        if series.dtype.kind not in "biuf":
            return None
        return series.to_numpy(np.float64, na_value=np.nan), series.dtype.kind != "f"

    def place(self, row: int, column: int) -> str:
        """Name a cell by its position."""
        return f"{self._what}[{row}, {column}]"


def is_frame(value: object) -> bool:
    """Tell whether `value` is a pandas frame, or a GeoPandas series."""
    return hasattr(value, "iloc") and (hasattr(value, "columns") or _has_geometry(value))


def frame_points(frame: Any, metric: str | None) -> FramePoints:
    """Read a frame as its CSV file would be read, except that any dimension will do."""
    if _has_geometry(frame):
        return _geometry_points(frame, metric)
    table = FrameColumns(frame, "points")
    axes = _axes(table, metric)
    places = read_places(table, axes, metric, None)
    found = places.metric
    if metric is None and found == "haversine" and all(table.numbers(i, ".") for i in axes.columns):
        found = "euclidean"  # The released default.
        warn(
            f"columns {listed([table.title(i) for i in axes.columns])} hold degrees, but were "
            'measured as a plane. Pass metric="haversine" for km, or metric="euclidean".'
        )
    check_points(places.points, found, places.place)
    return FramePoints(places.points, found, _names(frame, table, places.name_column))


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


def _axes(table: FrameColumns, metric: str | None) -> Axes:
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
                f"for a coordinate. {table.remedy}."
            )
        return Axes(table.numeric, "chosen")
    ids = columns_for("name", table.header)
    columns = [column for column in axes.columns if column not in ids]
    if not columns:
        raise InputError(f"points has no column of coordinates among {listed(table.header)}.")
    return Axes(columns, "numeric")


def _geometry_points(frame: Any, metric: str | None) -> FramePoints:
    shapes = frame.geometry
    if not len(shapes):
        raise InputError("points is empty; a problem needs at least one city.")
    wrong = np.asarray((shapes.geom_type != "Point") | shapes.is_empty)
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(
            f"points[{row}] is {quoted(str(shapes.iloc[row]))}, not a point. Drop it, or pass "
            "the geometries' representative_point()."
        )
    if metric in GEOGRAPHIC_METRICS and shapes.crs is not None and not shapes.crs.is_geographic:
        shapes = shapes.to_crs(4326)
    points = np.column_stack((shapes.x, shapes.y))
    if metric is None and shapes.crs is None and looks_like_degrees(points):
        warn(
            "the points have no CRS and look like degrees, but were measured as a plane. Pass "
            'metric="haversine" for km, or metric="euclidean".'
        )
    metric = metric or (
        "haversine" if shapes.crs is not None and shapes.crs.is_geographic else "euclidean"
    )
    points = np.ascontiguousarray(points[:, ::-1]) if metric in GEOGRAPHIC_METRICS else points
    check_points(points, metric, lambda row, _: f"a coordinate of points[{row}]")
    table = FrameColumns(frame if hasattr(frame, "columns") else frame.to_frame(), "points")
    taken = [i for i, kind in enumerate(np.atleast_1d(frame.dtypes)) if str(kind) == "geometry"]
    return FramePoints(points, metric, _names(frame, table, name_column(table, taken)))


def _names(frame: Any, table: FrameColumns, column: int | None) -> Any:
    if column is not None:
        return names_in(table, column)
    return list(frame.index) if _is_text(frame.index) else None


def _has_geometry(value: Any) -> bool:
    return hasattr(type(value), "to_crs") and hasattr(value, "geometry")


def _is_text(values: Any) -> bool:
    return len(values) > 0 and all(isinstance(value, str) for value in values)
