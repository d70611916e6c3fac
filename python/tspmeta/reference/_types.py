"""The array types of the twins, and the conversions between them and lists."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Tour = list[int]
Matrix = list[list[int]]
Indices = NDArray[np.int32]
Lengths = NDArray[np.int64]
Reals = NDArray[np.float64]


def lists(array: ArrayLike) -> list[Any]:
    """The array as nested lists of Python numbers."""
    return list(np.asarray(array).tolist())


def indices(values: Sequence[int] | Sequence[Sequence[int]]) -> Indices:
    """Cities, positions or labels as an array."""
    return np.array(values, dtype=np.int32)
