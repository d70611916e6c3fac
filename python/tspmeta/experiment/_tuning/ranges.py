"""The values that tuning may give a method's parameters."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

from tspmeta._driver.method import Method, describe, kinds_of
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require
from tspmeta._system.wording import quoted, suggestion

# A range without an end reaches this factor from the method's own value.
_REACH = 5
_WIDEST_LINEAR = 50


def distributions(method: Method, ranges: Mapping[str, Any] | None) -> dict[str, Any]:
    """Return Optuna's distribution for each parameter in `ranges`, or for all that are worth it."""
    limits = {field.name: field.metadata for field in dataclasses.fields(method)}
    declared = {own.name: own for own in describe(method)}
    # A budget overrides the parameters that say when to stop.
    usual = {name: None for name, own in declared.items() if "stop" not in own.help}
    found = {}
    for name, given in (usual if ranges is None else ranges).items():
        if name not in declared:
            raise InputError(
                f"{type(method).__name__} has no parameter "
                f"{quoted(name)}.{suggestion(str(name), declared)}"
            )
        span = _declared(declared[name].value, limits[name]) if given is None else given
        if span is not None:
            found[name] = _distribution(method, name, span)
        elif ranges is not None:
            raise InputError(f"{name} declares no range with two ends; give one.")
    if not found:
        raise InputError(f"{type(method).__name__} has no parameter to tune.")
    return found


def _declared(value: Any, limits: Mapping[str, Any]) -> Any:
    if limits["choices"] or isinstance(value, bool):
        return list(limits["choices"] or (False, True))
    low, high = limits["low"], limits["high"]
    if math.isfinite(high - low):
        return low, high
    if not isinstance(value, int | float) or not value:
        return None
    near, far = sorted((value / _REACH, value * _REACH))
    low, high = max(low, near), min(high, far)
    return (math.ceil(low), math.floor(high)) if isinstance(value, int) else (low, high)


def _distribution(method: Method, name: str, span: Any) -> Any:
    """Take (low, high), or a list of choices."""
    optuna = require("optuna", extra="tune").distributions
    if (
        not isinstance(span, list | tuple)
        or not span
        or (isinstance(span, tuple) and len(span) != 2)
    ):
        raise InputError(
            f"The range of {name} must be (low, high) or a list of choices, not {quoted(span)}."
        )
    values = [getattr(dataclasses.replace(method, **{name: value}), name) for value in span]
    if isinstance(span, list) or not all(type(value) in (int, float) for value in values):
        return optuna.CategoricalDistribution(values)
    low, high = values
    if low > high:
        raise InputError(f"The range of {name} runs backwards, from {low} to {high}.")
    kind = optuna.FloatDistribution if float in kinds_of(method)[name] else optuna.IntDistribution
    return kind(low, high, log=0 < low * _WIDEST_LINEAR < high)
