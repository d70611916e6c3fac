"""The array types of the twins, and the conversions between them and lists."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Tour = list[int]
Indices = NDArray[np.int32]
Lengths = NDArray[np.int64]
Reals = NDArray[np.float64]
Measured = tuple[Indices, Lengths]


def lists(array: ArrayLike) -> list[Any]:
    """The array as nested lists of Python numbers."""
    return list(np.asarray(array).tolist())


def indices(values: Sequence[int] | Sequence[Sequence[int]]) -> Indices:
    """Cities, positions or labels as an array."""
    return np.array(values, dtype=np.int32)


def tours_like(model: ArrayLike, tours: Sequence[Tour]) -> Indices:
    """Tours as an array as wide as `model`, even if there are none."""
    return indices(tours).reshape(len(tours), np.shape(model)[-1])


def keys_like(model: ArrayLike, rows: Sequence[Sequence[float]]) -> Reals:
    """Rows of keys as an array as wide as `model`, even if there are none."""
    return np.array(rows, dtype=np.float64).reshape(len(rows), np.shape(model)[-1])


def total(values: Iterable[float]) -> float:
    """The sum from left to right. Python's own rounds in another way from version 3.12 on."""
    result = 0.0
    for value in values:
        result += value
    return result
