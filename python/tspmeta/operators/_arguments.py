"""Turns users' arguments into what the kernels take. The kernels check the values."""

import math
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta._system.errors import InputError
from tspmeta._system.numbers import checked_float, checked_integer
from tspmeta._system.wording import quoted

Indices = NDArray[np.int32]
Reals = NDArray[np.float64]

LARGEST_INDEX = 2**31 - 1
_INT32, _INT64, _FLOAT64 = map(np.dtype, ("int32", "int64", "float64"))


def whole(value: object, name: str, low: int = 1, high: int = LARGEST_INDEX) -> int:
    """`value` as an integer from `low` to `high`."""
    if type(value) is int and low <= value <= high:
        return value
    return checked_integer(value, name, low, high)


def real(value: object, name: str, high: float = math.inf) -> float:
    """`value` as a finite number from 0 to `high`."""
    if type(value) is float and 0 <= value < high:
        return value
    return checked_float(value, name, 0, high)


def several_reals(values: Any, name: str, count: int, high: float = math.inf) -> Any:
    """A tuple of `count` such numbers."""
    if not isinstance(values, tuple | list) or len(values) != count:
        raise InputError(f"{name} must be {count} numbers, not {quoted(values)}")
    return tuple([real(value, name, high) for value in values])


def stream_seed(seed: object) -> int:
    """`seed` as 64 bits."""
    return whole(seed, "seed", 0, 2**64 - 1)


def _array(
    values: ArrayLike, name: str, ndim: int | None, kinds: str, content: str
) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except (ValueError, TypeError) as error:
        raise InputError(f"{name} must have rows of equal length") from error
    if ndim is not None and array.ndim != ndim:
        hint = "; put a single row in a list" if array.ndim == ndim - 1 else ""
        raise InputError(f"{name} must be a {ndim}-dimensional array, not {array.shape}{hint}")
    if array.size and array.dtype.kind not in kinds:
        raise InputError(f"{name} must hold {content}, not {array.dtype}")
    return array


def _laid_out(array: NDArray[Any], dtype: type[np.generic]) -> NDArray[Any]:
    array = np.ascontiguousarray(array, dtype)
    return array if array.flags.aligned else array.copy()


def _is_ready(values: object, ndim: int | None, dtype: np.dtype[Any]) -> TypeGuard[NDArray[Any]]:
    """Whether a kernel takes the array as it is, as it does another kernel's output."""
    if type(values) is not np.ndarray or values.dtype is not dtype or values.ndim != ndim:
        return False
    return values.flags.carray


def indices(values: ArrayLike, name: str, ndim: int | None = 2) -> Indices:
    """Cities or positions as a contiguous int32 array, of any shape if `ndim` is None."""
    if _is_ready(values, ndim, _INT32):
        return values
    array = _array(values, name, ndim, "iu", "integers")
    if array.size and array.dtype != np.int32:
        # The cast would wrap a huge value round to a valid one.
        for extreme in (array.min(), array.max()):
            whole(extreme, f"each value in {name}", 0)
    return _laid_out(array, np.int32)


def integers(values: ArrayLike, name: str) -> NDArray[np.int64]:
    """Lengths in integer costs, as a contiguous int64 array."""
    if _is_ready(values, 1, _INT64):
        return values
    array = _array(values, name, 1, "iu", "integers")
    if array.size and array.dtype.kind == "u":
        whole(array.max(), f"each value in {name}", 0, 2**63 - 1)
    return _laid_out(array, np.int64)


def reals_or_nan(values: ArrayLike, name: str, ndim: int = 2) -> Reals:
    """Numbers as a contiguous float64 array."""
    if _is_ready(values, ndim, _FLOAT64):
        return values
    return _laid_out(_array(values, name, ndim, "iuf", "numbers"), np.float64)


def reals(values: ArrayLike, name: str, ndim: int = 2) -> Reals:
    """The same, if none of them is NaN."""
    array = reals_or_nan(values, name, ndim)
    # argmin finds a NaN first, and starts sooner than min does.
    if array.size and math.isnan(array.item(array.argmin())):
        row, column = np.argwhere(np.isnan(np.atleast_2d(array)))[0]
        raise InputError(f"{name} holds NaN in row {row}, column {column}")
    return array
