"""Turn whatever a user passes as points, costs or a tour into checked arrays of our own."""

from collections.abc import Sized
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.machine import require_memory
from tspmeta._system.wording import quoted


def points_array(points: Any) -> NDArray[np.float64]:
    """Return a private (n, d) copy of the points."""
    return as_floats(as_grid(points, "points"), "points")


def drawable(points: Any) -> NDArray[np.float64] | None:
    """Return a copy of the points if they are rows of finite numbers."""
    try:
        array = points_array(points)
    except InputError:
        return None
    return array if np.isfinite(array).all() else None


def warn_if_transposed(points: NDArray[np.float64]) -> None:
    """Warn of (xs, ys), which makes two cities in many dimensions."""
    cities, dimensions = points.shape
    if (cities == 2 and dimensions > 3) or (cities == 3 and dimensions > 9):
        warn(
            f"points has {cities} rows of {dimensions:,}, so it was read as {cities} cities in "
            f"{dimensions:,} dimensions. If the rows are xs and ys, pass np.column_stack(points). "
            "If they are cities, say so with names=."
        )


def permutation(
    tour: Any, cities: int, what: str, first: int = 0, may_skip: bool = False
) -> NDArray[np.int32]:
    """Return a 0-based copy of a tour whose cities are numbered from `first`."""
    try:
        order = np.asarray(tour)
    except (ValueError, TypeError):
        order = None
    if order is None or order.ndim != 1:
        raise InputError(f"{what} must be a flat sequence of city indices.")
    if len(order) != cities and not (may_skip and 0 < len(order) < cities):
        returns = len(order) == cities + 1 and order[0] == order[-1]
        hint = " Leave out the return to the first city." if returns else ""
        raise InputError(f"{what} has {len(order)} cities, but the problem has {cities}.{hint}")
    if order.dtype.kind in "iuf":
        valid = (order >= first) & (order < cities + first) & (order == np.round(order))
    else:
        valid = np.array([type(city) is int and 0 <= city - first < cities for city in order])
    if not valid.all():
        position = int(valid.argmin())
        raise InputError(
            f"{what} holds {quoted(order[position])} at position {position + first}, "
            f"but cities are numbered {first} to {cities + first - 1}."
        )
    indices = order.astype(np.int32) - np.int32(first)
    visits = np.bincount(indices, minlength=cities)
    if visits.max() > 1:
        city = int(visits.argmax())
        once, again = np.flatnonzero(indices == city)[:2] + first
        lost = "" if may_skip else f", and never city {visits.argmin() + first}"
        raise InputError(
            f"{what} visits city {city + first} at positions {once} and {again}{lost}."
        )
    return indices


def as_grid(values: Any, what: str) -> NDArray[Any]:
    """View `values` as a non-empty 2-D array of numbers or objects."""
    if hasattr(values, "toarray"):
        raise InputError(f"{what} is sparse; pass a dense array, with inf where there is no edge.")
    if hasattr(values, "filled") and hasattr(values, "mask") and values.mask.any():
        raise InputError(f"{what} has masked entries; fill them first.")
    try:
        grid = np.asarray(values)
    except (ValueError, TypeError):
        raise InputError(_ragged(values, what)) from None
    if grid.size == 0:
        raise InputError(f"{what} is empty; a problem needs at least one city.")
    if grid.ndim != 2:
        found = f"has shape {grid.shape}" if grid.ndim else f"is {quoted(values)}"
        raise InputError(f"{what} must be a table with a row for each city, but it {found}.")
    require_memory(grid.size * 12, f"A copy of {what}")
    if grid.dtype.kind in "mMV":
        raise InputError(f"{what} must hold real numbers, not {grid.dtype}.")
    return grid if grid.dtype.kind in "biufO" else np.array(values, dtype=object)


def _ragged(rows: Any, what: str) -> str:
    for index, row in enumerate(rows):
        if not isinstance(row, Sized) or isinstance(row, str):
            return f"{what}[{index}] is {quoted(row)}, not a row of numbers."
        if len(row) != len(rows[0]):
            return f"{what}[{index}] has {len(row)} values, but {what}[0] has {len(rows[0])}."
    return f"{what} must be a table of plain numbers, with a row for each city."


def as_floats(grid: NDArray[Any], what: str, copy: bool = True) -> NDArray[np.float64]:
    if grid.dtype.kind != "O":
        return grid.astype(np.float64, order="C", copy=copy)
    if set(map(type, grid.flat)) <= {int, float}:
        with suppress(OverflowError):
            return grid.astype(np.float64, order="C")
    floats = np.empty(grid.shape)
    for (row, column), value in np.ndenumerate(grid):
        try:
            if isinstance(value, str | bytes | complex):
                raise TypeError
            floats[row, column] = float(value)
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"{what}[{row}, {column}] is {quoted(value)}, not a real number that a float holds."
            ) from None
    return floats
