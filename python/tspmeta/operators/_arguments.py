"""Turns users' arguments into what the kernels take. The kernels check the values."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta._system.errors import InputError
from tspmeta._system.numbers import checked_integer

Indices = NDArray[np.int32]
Reals = NDArray[np.float64]

LARGEST_INDEX = 2**31 - 1


def whole(value: object, name: str, low: int = 1, high: int = LARGEST_INDEX) -> int:
    """`value` as an integer from `low` to `high`."""
    return checked_integer(value, name, low, high)


def stream_seed(seed: object) -> int:
    """`seed` as 64 bits."""
    return whole(seed, "seed", 0, 2**64 - 1)


def _array(values: ArrayLike, name: str, ndim: int, kinds: str, content: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except (ValueError, TypeError) as error:
        raise InputError(f"{name} must have rows of equal length") from error
    if array.ndim != ndim:
        hint = "; put a single row in a list" if array.ndim == ndim - 1 else ""
        raise InputError(f"{name} must be a {ndim}-dimensional array, not {array.shape}{hint}")
    if array.size and array.dtype.kind not in kinds:
        raise InputError(f"{name} must hold {content}, not {array.dtype}")
    return array


def _laid_out(array: NDArray[Any], dtype: type[np.generic]) -> NDArray[Any]:
    array = np.ascontiguousarray(array, dtype)
    return array if array.flags.aligned else array.copy()


def indices(values: ArrayLike, name: str, ndim: int = 2) -> Indices:
    """Cities or positions as a contiguous int32 array."""
    array = _array(values, name, ndim, "iu", "integers")
    if array.size and array.dtype != np.int32:
        # The cast would wrap a huge value round to a valid one.
        for extreme in (array.min(), array.max()):
            whole(extreme, f"each value in {name}", 0)
    return _laid_out(array, np.int32)


def reals(values: ArrayLike, name: str) -> Reals:
    """Rows of numbers, none of them NaN, as a contiguous float64 array."""
    array = _laid_out(_array(values, name, 2, "iuf", "numbers"), np.float64)
    if array.size and math.isnan(array.min()):
        row, column = np.argwhere(np.isnan(array))[0]
        raise InputError(f"{name} holds NaN in row {row}, column {column}")
    return array
