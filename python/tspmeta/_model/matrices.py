"""Turn whatever a user passes as costs into a checked square matrix of our own."""

import math
import numbers
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.arrays import as_floats, as_grid
from tspmeta._model.missing import Missing, advise, is_blank, missing_cells, zero_triangle
from tspmeta._system.errors import InputError, reworded, warn
from tspmeta._system.machine import require_memory
from tspmeta._system.wording import quoted

LARGEST_EXACT_FLOAT = 2**53
_LARGEST_INTEGER = 2**63 - 1
_LARGEST_COST = 1e290  # A tour's sum of them is still finite.
_BLANK_RULE = 'a cost must be a number. If that means no edge, give missing=float("nan")'
_EXACT_RULE = "beside inf, integer costs must lie within ±2**53; divide the costs, or pass floats"


def cost_matrix(costs: Any, missing: Missing | None) -> tuple[NDArray[Any], bool]:
    """Return a private square matrix with a zero diagonal, and whether its costs are integers."""
    if missing and missing.blanks and hasattr(costs, "filled") and hasattr(costs, "mask"):
        costs = costs.astype(object if costs.dtype.kind in "iu" else float).filled(np.nan)
    costs = _square_if_condensed(costs)
    grid = as_grid(costs, "costs")
    if grid.shape[0] != grid.shape[1]:
        raise InputError(
            f"costs must be square, but it has {grid.shape[0]} rows and {grid.shape[1]} columns. "
            "For coordinates, use Problem.from_points."
        )
    if grid.dtype.kind == "f" and isinstance(costs, list | tuple) and _may_be_integers(grid):
        grid = np.array(costs, dtype=object)  # NumPy made floats; see what the user wrote.
    matrix, integral = checked_costs(np.array(grid, order="C"), missing)
    if missing is None and (half := zero_triangle(matrix)):
        warn(
            f"the {half} triangle of costs holds only zeros, which were taken as free edges. For "
            "the same costs both ways, pass costs + costs.T; if the zeros are real, missing=()."
        )
    elif missing is None:
        advise(matrix)
    return matrix, integral


def checked_costs(grid: NDArray[Any], missing: Missing | None) -> tuple[NDArray[Any], bool]:
    """Like `cost_matrix`, for a square array that may be changed, and without advice."""
    np.fill_diagonal(grid, 0)
    absent = missing_cells(grid, missing) if missing and any(missing) else None
    if absent is not None:
        grid[absent] = 0
    if grid.dtype.kind == "O" and any(map(is_blank, grid.flat)):
        _require(~np.vectorize(is_blank)(grid), grid, _BLANK_RULE)
    integral = grid.dtype.kind in "biu" or (
        grid.dtype.kind == "O" and all(map(_is_whole, grid.flat))
    )
    if integral:
        matrix = _integer_matrix(grid)
    else:
        matrix = as_floats(grid, "costs", copy=False)
        if not -_LARGEST_COST <= matrix.min() <= matrix.max() <= _LARGEST_COST:
            _require(~np.isnan(matrix), grid, _BLANK_RULE)
            allowed = ((matrix >= -_LARGEST_COST) & (matrix <= _LARGEST_COST)) | (matrix == np.inf)
            _require(
                allowed,
                grid,
                f"a cost must be a number within ±{_LARGEST_COST:g}, or inf for no edge",
            )
    if absent is not None and absent.any():
        if matrix.dtype.kind == "i":
            _require(np.abs(matrix) <= LARGEST_EXACT_FLOAT, grid, _EXACT_RULE)
            matrix = matrix.astype(np.float64)
        matrix[absent] = np.inf
    return matrix, integral


def function_matrix(points: Any, metric: Callable[[Any, Any], Any]) -> tuple[NDArray[Any], bool]:
    """Return the costs that a user's function gives for every ordered pair of different points."""
    if isinstance(points, str) or not isinstance(points, Iterable) or not (items := list(points)):
        raise InputError(f"points must be a list with at least one city, not {quoted(points)}.")
    require_memory(48 * len(items) ** 2, f"A function's costs between {len(items):,} points")
    grid = np.zeros((len(items), len(items)), dtype=object)
    for row, first in enumerate(items):
        for column, second in enumerate(items):
            if row != column:
                grid[row, column] = metric(first, second)

    def as_call(message: str) -> str:
        cell, _, rest = message.removeprefix("costs[").partition("]")
        arguments = cell.replace(", ", "], points[")
        return f"metric(points[{arguments}]){rest.split(' If that')[0]}"

    with reworded(as_call):
        return checked_costs(grid, None)


def _square_if_condensed(costs: Any) -> Any:
    """Unfold SciPy's vector of the upper triangle."""
    is_list = isinstance(costs, list | tuple)
    if not (
        np.isscalar(costs[0]) or costs[0] is None
        if is_list and costs
        else getattr(costs, "ndim", 0) == 1
    ) or not len(costs):
        return costs
    cities = math.isqrt(2 * len(costs)) + 1
    if cities * (cities - 1) // 2 != len(costs):
        raise InputError(
            f"costs is a vector of {len(costs):,}, but a condensed one for n cities holds "
            "n(n - 1)/2 costs. Otherwise pass a square table."
        )
    vector = as_grid([costs] if is_list else np.asanyarray(costs)[None], "costs")[0]
    if is_list and vector.dtype.kind == "f" and _may_be_integers(vector):
        vector = np.array(costs, dtype=object)
    require_memory(28 * cities**2, f"A matrix of {cities:,} cities")
    return mirrored(vector, cities, lower=False, diagonal=False)


def mirrored(weights: NDArray[Any], cities: int, lower: bool, diagonal: bool) -> NDArray[Any]:
    """Return the symmetric matrix of one triangle, given row by row."""
    triangle = np.tri(cities, k=0 if diagonal else -1, dtype=bool)
    triangle = triangle if lower else triangle.T
    matrix = np.zeros((cities, cities), weights.dtype)
    matrix[triangle] = weights
    matrix.T[triangle] = weights
    return matrix


def _may_be_integers(grid: NDArray[Any]) -> bool:
    return bool(((grid == np.floor(grid)) | np.isnan(grid)).all())


def _is_whole(value: object) -> bool:
    if isinstance(value, float | np.floating):
        return bool(value == math.inf)
    return isinstance(value, int | numbers.Integral)


def _integer_matrix(grid: NDArray[Any]) -> NDArray[Any]:
    """Keep integers exact: as int64, or as floats where inf marks a missing edge."""
    if grid.dtype.kind == "O" and (missing := grid == math.inf).any():
        exact = missing | (np.abs(grid) <= LARGEST_EXACT_FLOAT)
        _require(exact, grid, _EXACT_RULE)
        return grid.astype(np.float64)
    if grid.dtype.kind == "O" or grid.dtype.itemsize == 8:
        fits = grid <= _LARGEST_INTEGER
        if grid.dtype.kind != "u":
            fits &= grid >= -_LARGEST_INTEGER
        _require(fits, grid, "integer costs must fit in 64 bits; divide the costs, or pass floats")
    return grid.astype(np.int64, copy=False)


def _require(allowed: NDArray[np.bool_], grid: NDArray[Any], rule: str) -> None:
    if not allowed.all():
        row, column = divmod(int(allowed.argmin()), len(grid))
        raise InputError(f"costs[{row}, {column}] is {quoted(grid[row, column])}, but {rule}.")
