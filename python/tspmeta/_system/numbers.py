"""Checks of numeric arguments."""

import math
import numbers

from tspmeta._system.errors import InputError


def checked_integer(value: object, name: str, low: float = 0, high: float = math.inf) -> int:
    """Return `value` as an int, if it is a whole number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {value!r}.")
    _check_range(int(value), name, low, high)
    return int(value)


def checked_float(value: object, name: str, low: float = 0, high: float = math.inf) -> float:
    """Return `value` as a float, if it is a finite number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    _check_range(float(value), name, low, high)
    return float(value)


def _check_range(value: float, name: str, low: float, high: float) -> None:
    if value < low:
        raise InputError(f"{name} must be at least {low}, not {value}.")
    if value > high:
        raise InputError(f"{name} must be at most {high}, not {value}.")


def percent_above(length: int | float, bound: int | float) -> float | None:
    """Return the most percent by which a length can exceed the optimum, if that has a meaning."""
    if bound >= length:
        return 0.0
    return 100 * (length - bound) / bound if bound > 0 else None
