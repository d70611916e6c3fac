"""Take numbers and names from a pandas frame, without importing pandas."""

from typing import Any

from tspmeta._model.errors import InputError
from tspmeta._model.headers import columns_for
from tspmeta._model.metrics import GEOGRAPHIC_METRICS


def is_frame(value: object) -> bool:
    """Tell whether `value` is a pandas frame."""
    return hasattr(value, "iloc") and hasattr(value, "columns")


def frame_points(frame: Any, metric: str) -> tuple[Any, list[Any] | None]:
    """Return the coordinate columns, and the names from a text column or a text index."""
    header = [str(title) for title in frame.columns]
    texts = [i for i in range(len(header)) if _is_text(frame.iloc[:, i])]
    chosen = [i for i in range(len(header)) if i not in texts]
    geographic = columns_for("latitude", header) + columns_for("longitude", header)
    plane = columns_for("x", header) + columns_for("y", header) + columns_for("z", header)
    labels = [i for i in columns_for("name", header) if i not in plane + geographic]
    if metric in GEOGRAPHIC_METRICS and len(geographic) == 2:
        chosen = geographic
    elif sorted(header[i].lower() for i in plane) in (["x", "y"], ["x", "y", "z"]):
        chosen = plane
    elif len(geographic) == 2:
        chosen = geographic
    elif len(texts) > 1 or (texts and not labels and texts != [0]):
        chosen = list(range(len(header)))  # Text among the coordinates: report it by its place.
    else:
        chosen = [i for i in chosen if i not in labels]
    named = [i for i in labels + texts if i not in chosen]
    if named:
        return frame.iloc[:, chosen], list(frame.iloc[:, named[0]])
    return frame.iloc[:, chosen], list(frame.index) if _is_text(frame.index) else None


def frame_costs(frame: Any) -> tuple[Any, list[Any] | None]:
    """Return the costs with the columns in the rows' order, and the labels if they are text."""
    rows, columns = list(frame.index), list(frame.columns)
    if rows != columns and len(set(rows)) == len(columns) and set(rows) == set(columns):
        frame = frame[rows]
    elif rows != columns and len(rows) == len(columns) and _is_text(rows) and _is_text(columns):
        row, column = next(pair for pair in zip(rows, columns, strict=True) if pair[0] != pair[1])
        raise InputError(f"The labels of costs differ: row {row!r} faces column {column!r}.")
    return frame, next((labels for labels in (rows, columns) if _is_text(labels)), None)


def _is_text(values: Any) -> bool:
    return len(values) > 0 and all(isinstance(value, str) for value in values)
