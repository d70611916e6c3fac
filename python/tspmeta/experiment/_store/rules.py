"""A problem's rules as a study keeps them: stored, renumbered and described for a hash."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta, timezone
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.rules.amounts import Amounts
from tspmeta._model.rules.stated import Lists, Stated

_AMOUNTS = ("windows", "service", "times", "prizes")
_LISTS = ("one_of", "together")
_SCALARS = ("speed", "budget", "allow_late")

Arrays = dict[str, NDArray[Any]]


def rules_as_parts(stated: Stated) -> tuple[dict[str, Any], Arrays]:
    """Return the rules as JSON values and arrays."""
    header = {name: getattr(stated, name) for name in (*_LISTS, *_SCALARS)}
    arrays: Arrays = {"before": stated.before}
    for name, amounts in _amounts_in(stated).items():
        header[name], arrays[name] = {"kind": amounts.kind, **_zone_of(amounts)}, amounts.values
    return header, arrays


def rules_from_parts(header: Mapping[str, Any], arrays: Arrays) -> Stated:
    """Return the rules that `rules_as_parts` was given."""
    fields = {name: header[name] for name in _SCALARS}
    fields |= {name: tuple(map(tuple, header[name])) for name in _LISTS}
    fields |= {name: _amounts(arrays[name], header[name]) for name in _AMOUNTS if name in header}
    return Stated(before=arrays["before"], **fields)


def renumbered(stated: Stated, order: NDArray[Any]) -> Stated:
    """Return the rules for the cities in this order, in one form however they were listed."""
    number = np.argsort(order).astype(np.int32)

    def lists(old: Lists) -> Lists:
        return tuple(sorted(tuple(sorted(number[list(own)].tolist())) for own in old))

    fields: dict[str, Any] = {name: lists(getattr(stated, name)) for name in _LISTS}
    for name, amounts in _amounts_in(stated).items():
        cells = np.ix_(order, order) if name == "times" else order
        fields[name] = replace(amounts, values=amounts.values[cells])
    return replace(stated, before=np.unique(number[stated.before], axis=0), **fields)


def _amounts_in(stated: Stated) -> dict[str, Amounts]:
    return {name: own for name in _AMOUNTS if (own := getattr(stated, name))}


def _zone_of(amounts: Amounts) -> dict[str, Any]:
    if amounts.zone is None or amounts.kind != "zoned datetime":
        return {}
    first = datetime.fromtimestamp(amounts.values[np.isfinite(amounts.values)].min(), amounts.zone)
    # zoneinfo and pytz name their zones differently.
    name = getattr(amounts.zone, "key", None) or getattr(amounts.zone, "zone", None)
    return {"zone": name, "offset": (first.utcoffset() or timedelta()).total_seconds()}


def _amounts(values: NDArray[np.float64], facts: Mapping[str, Any]) -> Amounts:
    if "offset" not in facts:
        return Amounts(values, facts["kind"])
    from zoneinfo import ZoneInfo

    try:
        return Amounts(values, facts["kind"], ZoneInfo(facts["zone"] or "?"))
    except (KeyError, ValueError, OSError):  # It has no name, or none that this machine knows.
        return Amounts(values, facts["kind"], timezone(timedelta(seconds=facts["offset"])))
