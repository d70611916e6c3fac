"""Whether a matrix costs the same both ways: exactly, or but for the rounding of floats."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

_STRIP = 128
# Far below the billionth that `optimal` allows, so a proof on the cheaper directions holds.
_ROUNDING = 1e-12
# Costs with a huge common part differ by little, but that little is what decides.
_SHARE_OF_SPREAD = 1e-6


def is_symmetric(matrix: NDArray[Any]) -> bool:
    """Compare strip by strip, which stays in the cache and stops at the first difference."""
    return all(np.array_equal(there, back) for there, back in _strips(matrix))


def is_nearly_symmetric(matrix: NDArray[np.float64]) -> bool:
    """Tell whether the two directions differ only as one sum does in two orders."""
    row, column = matrix[0, 1:], matrix[1:, 0]
    real = np.abs(row[np.isfinite(row)])
    if not np.allclose(row, column, rtol=0, atol=_SHARE_OF_SPREAD * real.max(initial=0)):
        return False
    nearest, low, high = [], np.inf, -np.inf
    for city, row in enumerate(matrix):
        costs = np.delete(row, city)
        if len(costs := costs[np.isfinite(costs)]):
            nearest.append(np.abs(costs).min())
            low, high = min(low, costs.min()), max(high, costs.max())
    # A difference of two large numbers, such as 1 - correlation, keeps their rounding error.
    noise = _ROUNDING * float(np.median(nearest))
    return all(
        np.allclose(there, back, rtol=_ROUNDING, atol=noise)
        and np.allclose(there, back, rtol=0, atol=_SHARE_OF_SPREAD * (high - low))
        for there, back in _strips(matrix)
    )


def _strips(matrix: NDArray[Any]) -> Iterator[tuple[NDArray[Any], NDArray[Any]]]:
    for first in range(0, len(matrix), _STRIP):
        rows = slice(first, first + _STRIP)
        yield matrix[rows, first:], matrix[first:, rows].T
