"""A number or a time for each city, from one value, a dict or an array."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import dataclass, replace
from datetime import tzinfo
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.cities import Cities
from tspmeta._model.rules.clock import Kind, is_unset
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted

Parser = Callable[[Any, str], tuple[float, Kind]]


@dataclass(frozen=True, eq=False)
class Amounts:
    """Values in a row for each city, with NaN where none was given."""

    values: NDArray[np.float64]
    kind: Kind = "number"
    zone: tzinfo | None = None

    def over(self, earlier: Amounts | None, what: str) -> Amounts:
        """Fill the gaps from values that were given before."""
        if earlier is None:
            return self
        kind = _common_kind({earlier.kind: f"the earlier {what}", self.kind: what})
        values = np.where(np.isnan(self.values), earlier.values, self.values)
        return replace(self, values=values, kind=kind)


def amounts_of(given: Any, cities: Cities, what: str, parse: Parser, width: int) -> Amounts | None:
    """Read `width` values for some or all cities. None if there is no value at all."""
    values = np.full((len(cities), width), np.nan)
    if isinstance(given, Mapping) or _is_labelled(given, cities):
        rows = _rows_by_city(given, cities, what)
    else:
        shape = values.shape if width > 1 else values.shape[:1]
        array = _checked_array(given, shape, what)
        if array.dtype.kind in "iuf":
            values[:] = array.reshape(values.shape)
            return None if np.isnan(values).all() else Amounts(values)
        rows = [(city, f"{what}[{city}]", row) for city, row in enumerate(array)]
    kinds: dict[Kind, str] = {}
    zone = None
    for city, place, row in rows:
        for column, value in enumerate(_cells(row, place, width)):
            if not is_unset(value):
                amount, kind = parse(value, place)
                values[city, column] = amount
                zone = zone or getattr(value, "tzinfo", None)
                # Zero and infinity are the same in any unit.
                if kind != "number" or (amount and np.isfinite(amount)):
                    kinds.setdefault(kind, place)
    return None if np.isnan(values).all() else Amounts(values, _common_kind(kinds), zone)


def require(holds: NDArray[np.bool_], cities: Cities, what: str, fault: str) -> None:
    """Name the first city at which a condition fails."""
    if not holds.all():
        raise InputError(f"{what} of {cities.name(int(holds.argmin()))} {fault}.")


def _is_labelled(given: Any, cities: Cities) -> bool:
    """Tell whether a pandas index names cities. A filtered frame's leftover numbers do not."""
    if not hasattr(given, "iloc") or type(given.index).__name__ == "RangeIndex":
        return False
    return given.index.dtype.kind not in "iu" or cities.are_nodes or len(given) != len(cities)


def _rows_by_city(given: Any, cities: Cities, what: str) -> list[tuple[int, str, Any]]:
    items = given.iterrows() if hasattr(given, "iterrows") else given.items()
    rows: dict[int, tuple[int, str, Any]] = {}
    for key, row in items:
        city = cities.index(key, what)
        if city in rows:
            raise InputError(f"{what} has two entries for {cities.name(city)}.")
        rows[city] = (city, f"{what}[{quoted(key)}]", row)
    return list(rows.values())


def _checked_array(given: Any, shape: tuple[int, ...], what: str) -> NDArray[Any]:
    if isinstance(given, np.ma.MaskedArray):
        given = np.where(np.ma.getmaskarray(given), np.nan, given.data)
    if isinstance(given, list | tuple) and len(given) == shape[0]:
        # NumPy would turn numbers beside text into text, and refuse None in place of a pair.
        return np.fromiter(given, dtype=object, count=len(given))
    array = np.asarray(given) if hasattr(given, "__array__") or isinstance(given, range) else None
    if array is None or array.shape != shape:
        found = quoted(given) if array is None else f"an array of shape {array.shape}"
        raise InputError(
            f"{what} must be a dict by city or an array of shape {shape}, not {found}."
        )
    return array


def _cells(row: Any, place: str, width: int) -> Iterable[Any]:
    if width == 1 or is_unset(row):
        return [row]
    is_row = isinstance(row, Sized) and not isinstance(row, str | Mapping | set)
    if not is_row or len(row) != width:
        raise InputError(f"{place} is {quoted(row)}, not a pair of an opening and a closing time.")
    return list(row)


def _common_kind(places: dict[Kind, str]) -> Kind:
    if places.keys() == {"time", "timedelta"}:
        return "time"
    if len(places) > 1:
        (kind, place), (other_kind, other_place), *_ = places.items()
        raise InputError(
            f"{place} holds a {kind}, but {other_place} a {other_kind}. Write them in one way."
        )
    return next(iter(places), "number")
