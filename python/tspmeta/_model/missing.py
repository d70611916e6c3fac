"""The values that mean "no edge" in a matrix, and advice where they may have been left unsaid."""

import math
import numbers
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import advice, quoted

BLANK_WORDS = frozenset({"", "blank", "nan", "na", "n/a", "#n/a", "<na>", "null", "none"})
"""The spellings of a cell without a value, in lower case."""

_SHARE_OF_ZEROS = 0.05
_ZEROS_COMPARED = 50


class Missing(NamedTuple):
    """What the user named as "no edge". NaN, None and a blank cell count as one and the same."""

    numbers: tuple[int | float, ...] = ()
    words: frozenset[str] = frozenset()
    blanks: bool = False


def checked_missing(missing: Any) -> Missing | None:
    """Accept one value or several; None if the user has said nothing."""
    if missing is None:
        return None
    is_single = (
        isinstance(missing, str)
        or not isinstance(missing, Iterable)
        or getattr(missing, "ndim", 1) == 0
    )
    values: list[int | float] = []
    words, blanks = set(), False
    for value in np.atleast_1d(missing).tolist() if is_single else missing:
        if is_blank(value):
            blanks = True
        elif isinstance(value, str):
            words.add(value.strip().lower())
        elif isinstance(value, numbers.Real) and not isinstance(value, bool):
            values.append(int(value) if isinstance(value, numbers.Integral) else float(value))
        else:
            raise InputError(f"missing holds the values that mean no edge, not {quoted(value)}.")
    return Missing(tuple(values), frozenset(words), blanks)


def is_blank(value: object) -> bool:
    """Tell whether a value is None, NaN, pandas' NA, or text that says as much."""
    if isinstance(value, str):
        return value.strip().lower() in BLANK_WORDS
    is_nan = isinstance(value, float | np.floating) and math.isnan(value)
    return value is None or is_nan or type(value).__name__ == "NAType"


def missing_cells(grid: NDArray[Any], missing: Missing) -> NDArray[np.bool_]:
    """Return which cells off the diagonal mean no edge."""
    mask = np.zeros(grid.shape, dtype=bool)
    if grid.dtype.kind == "O":
        mask.flat[:] = [_is_missing(value, missing) for value in grid.flat]
    else:
        for value in missing.numbers:
            if isinstance(value, float) or abs(value) < 2**63:
                mask |= grid == value
        if missing.blanks:
            mask |= np.isnan(grid)
    np.fill_diagonal(mask, False)
    return mask


def zero_triangle(matrix: NDArray[Any]) -> str | None:
    """Return "upper" or "lower" if that triangle holds only zeros, and the other does not."""
    for name, view in (("upper", matrix), ("lower", matrix.T)):
        if len(view) > 2 and not any(row[i:].any() for i, row in enumerate(view)) and view.any():
            return name
    return None


def advise(matrix: NDArray[Any]) -> None:
    """Warn of costs that may stand for no edge."""
    cities, least = len(matrix), matrix.min()
    if (
        least < 0
        and (count := np.count_nonzero(matrix < 0)) == np.count_nonzero(matrix == least)
        and (least == -1 or count >= cities)
    ):
        warn(f"{count:,} costs are {least:g}, and were taken as real costs. {_remedy(least)}")
        return
    count = matrix.size - np.count_nonzero(matrix) - cities
    if count >= max(2, _SHARE_OF_ZEROS * (matrix.size - cities)) and not _are_repeats(matrix):
        warn(
            f"{count:,} of {matrix.size - cities:,} costs are 0, and were taken as free edges. "
            f"{_remedy(0)}"
        )


def _remedy(value: float) -> str:
    stand_in = int(value) if value % 1 == 0 else float(value)
    return (
        f"If they mean no edge, give {advice(missing=stand_in)}; if they are real, give "
        f"{advice(missing=())}."
    )


def _is_missing(value: object, missing: Missing) -> bool:
    if is_blank(value):
        return missing.blanks
    if isinstance(value, str):
        return value.strip().lower() in missing.words
    return isinstance(value, numbers.Number) and missing.numbers.count(value) > 0


def _are_repeats(matrix: NDArray[Any]) -> bool:
    """Tell whether the zeros join cities that are one place, with the same costs to all others."""
    rows = range(0, len(matrix), 1 + len(matrix) // _ZEROS_COMPARED)
    twins = ((row, other) for row in rows for other in np.flatnonzero(matrix[row] == 0)[:3])
    return all(np.allclose(matrix[row], matrix[other]) for row, other in twins)
