"""Turn whatever a user passes as points, costs or a tour into checked arrays of our own."""

import math
import numbers
from collections.abc import Sized
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.errors import InputError
from tspmeta._model.machine import require_memory
from tspmeta._model.names import quoted

LARGEST_EXACT_FLOAT = 2**53
_LARGEST_INTEGER = 2**63 - 1
_LARGEST_COST = 1e290  # A tour's sum of them is still finite.


def points_array(points: Any) -> NDArray[np.float64]:
    """Return a private (n, d) copy of the points."""
    return _floats(_grid(points, "points"), "points")


def cost_matrix(costs: Any) -> tuple[NDArray[Any], bool]:
    """Return a private square matrix with a zero diagonal, and whether its costs are integers."""
    grid = _grid(costs, "costs")
    if grid.shape[0] != grid.shape[1]:
        raise InputError(
            f"costs must be square, but it has {grid.shape[0]} rows and {grid.shape[1]} columns. "
            "For coordinates, use Problem.from_points."
        )
    if grid.dtype.kind == "f" and isinstance(costs, list | tuple) and _may_be_integers(grid):
        grid = np.array(costs, dtype=object)  # NumPy made floats; see what the user wrote.
    grid = np.array(grid, order="C")
    np.fill_diagonal(grid, 0)
    if grid.dtype.kind in "biu" or (grid.dtype.kind == "O" and all(map(_is_whole, grid.flat))):
        return _integer_matrix(grid), True
    matrix = _floats(grid, "costs", copy=False)
    allowed = ((matrix >= -_LARGEST_COST) & (matrix <= _LARGEST_COST)) | (matrix == np.inf)
    _require(
        allowed, grid, f"a cost must be a number within ±{_LARGEST_COST:g}, or inf for no edge"
    )
    return matrix, False


def permutation(tour: Any, cities: int, what: str, first: int = 0) -> NDArray[np.int32]:
    """Return a 0-based copy of a tour whose cities are numbered from `first`."""
    try:
        order = np.asarray(tour)
    except (ValueError, TypeError):
        order = None
    if order is None or order.ndim != 1:
        raise InputError(f"{what} must be a flat sequence of city indices.")
    if len(order) != cities:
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
        raise InputError(
            f"{what} visits city {city + first} at positions {once} and {again}, "
            f"and never city {visits.argmin() + first}."
        )
    return indices


def _grid(values: Any, what: str) -> NDArray[Any]:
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


def _floats(grid: NDArray[Any], what: str, copy: bool = True) -> NDArray[np.float64]:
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


def _may_be_integers(grid: NDArray[Any]) -> bool:
    return bool(((grid == np.floor(grid)) | np.isnan(grid)).all())


def _is_whole(value: object) -> bool:
    if isinstance(value, float | np.floating):
        return bool(value == math.inf)
    return isinstance(value, int | numbers.Integral)


def _integer_matrix(grid: NDArray[Any]) -> NDArray[Any]:
    """Keep integers exact: as int64, or as floats where inf marks a missing edge."""
    remedy = "divide the costs, or pass floats"
    if grid.dtype.kind == "O" and (missing := grid == math.inf).any():
        exact = missing | (np.abs(grid) <= LARGEST_EXACT_FLOAT)
        _require(exact, grid, f"beside inf, integer costs must lie within ±2**53; {remedy}")
        return grid.astype(np.float64)
    if grid.dtype.kind == "O" or grid.dtype.itemsize == 8:
        fits = grid <= _LARGEST_INTEGER
        if grid.dtype.kind != "u":
            fits &= grid >= -_LARGEST_INTEGER
        _require(fits, grid, f"integer costs must fit in 64 bits; {remedy}")
    return grid.astype(np.int64, copy=False)


def _require(allowed: NDArray[np.bool_], grid: NDArray[Any], rule: str) -> None:
    if not allowed.all():
        row, column = divmod(int(allowed.argmin()), len(grid))
        raise InputError(f"costs[{row}, {column}] is {quoted(grid[row, column])}, but {rule}.")
