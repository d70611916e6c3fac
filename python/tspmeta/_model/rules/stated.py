"""The rules as the user stated them, checked one by one, with cities as indices."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.arrays import as_floats, as_grid
from tspmeta._model.cities import Cities
from tspmeta._model.rules.amounts import Amounts, amounts_of, require
from tspmeta._model.rules.clock import duration_of, moment_of, number_of
from tspmeta._model.shape import city_pairs
from tspmeta._system.errors import InputError
from tspmeta._system.numbers import checked_float
from tspmeta._system.wording import quoted

Lists = tuple[tuple[int, ...], ...]

_LARGEST = 1e100  # Sums and products of such values stay finite.


@dataclass(frozen=True, eq=False)
class Stated:
    """The arguments of `Problem.with_rules`. They hold whatever shape the route is given."""

    before: NDArray[np.int32] = field(default_factory=lambda: np.empty((0, 2), np.int32))
    one_of: Lists = ()
    together: Lists = ()
    windows: Amounts | None = None
    service: Amounts | None = None
    times: Amounts | None = None
    speed: float | str | None = None
    prizes: Amounts | None = None
    budget: int | float | None = None
    allow_late: bool = False

    @property
    def has_time(self) -> bool:
        """Whether a route has a schedule."""
        return (self.windows, self.service, self.times, self.speed) != (None,) * 4

    @property
    def is_empty(self) -> bool:
        """Whether every route keeps these rules, and they add nothing to its result."""
        has_lists = len(self.before) or self.one_of or self.together
        return not (has_lists or self.has_time or self.prizes) and self.budget is None


def with_lists(stated: Stated, cities: Cities, before: Any, one_of: Any, together: Any) -> Stated:
    """Add precedences, choices and stretches."""
    pairs = np.array(list(city_pairs(cities, before, "before")), np.int32).reshape(-1, 2)
    if (loops := pairs[:, 0] == pairs[:, 1]).any():
        place = int(loops.argmax())
        raise InputError(f"before[{place}] puts {cities.name(pairs[place, 0])} before itself.")
    groups = tuple(dict.fromkeys(stated.one_of + _lists(cities, one_of, "one_of")))
    if () in groups:
        raise InputError("one_of holds an empty list, of which no city can be visited.")
    counts = np.bincount([city for group in groups for city in group], minlength=len(cities))
    require(counts < 2, cities, "one_of: the choice", "is in two lists, and may be in one only")
    stretches = dict.fromkeys(stated.together + _lists(cities, together, "together"))
    return replace(
        stated,
        before=np.concatenate((stated.before, pairs)),
        one_of=groups,
        together=tuple(stretch for stretch in stretches if len(stretch) > 1),
    )


def with_times(stated: Stated, cities: Cities, windows: Any, service: Any) -> Stated:
    """Add or replace some cities' windows and service times."""
    if windows is not None and (given := amounts_of(windows, cities, "windows", moment_of, 2)):
        opens, closes = given.values.T
        is_sane = (np.abs(given.values) <= _LARGEST) | (given.values == [-np.inf, np.inf])
        require((is_sane | np.isnan(given.values)).all(axis=1), cities, "The window", "never opens")
        if given.kind != "time":  # A time of day may lie after midnight.
            require(~(closes < opens), cities, "The window", "closes before it opens")
        stated = replace(stated, windows=given.over(stated.windows, "windows"))
    if isinstance(service, str) or not (service is None or np.iterable(service)):
        amount, kind = duration_of(service, "service")
        checked_float(amount, "service", high=_LARGEST)
        spent = Amounts(np.full((len(cities), 1), amount), kind) if amount else None
        return replace(stated, service=spent or stated.service)
    if service is not None and (spent := amounts_of(service, cities, "service", duration_of, 1)):
        _require_amounts(spent, cities, "The service time")
        return replace(stated, service=spent.over(stated.service, "service"))
    return stated


def with_travel(stated: Stated, cities: Cities, times: Any, speed: Any) -> Stated:
    """Replace how long the legs take."""
    if times is not None and speed is not None:
        raise InputError("Give times or speed, not both.")
    if times is not None:
        return replace(stated, times=_travel_times(times, cities), speed=None)
    if speed is None:
        return stated
    if not isinstance(speed, str):
        if not checked_float(speed, "speed", high=_LARGEST) >= 1 / _LARGEST:
            raise InputError(f"speed must be above 0, not {quoted(speed)}.")
        speed = float(speed)
    return replace(stated, times=None, speed=speed)


def with_goals(stated: Stated, cities: Cities, prizes: Any, budget: Any, allow_late: Any) -> Stated:
    """Add or replace prizes, the budget, and leave to be late."""
    if prizes is not None and (given := amounts_of(prizes, cities, "prizes", number_of, 1)):
        _require_amounts(given, cities, "The prize")
        stated = replace(stated, prizes=given.over(stated.prizes, "prizes"))
    if budget is not None:
        limit, _ = number_of(budget, "budget")
        if not limit > -np.inf:
            raise InputError(f"budget must be a length, not {quoted(budget)}.")
        exact = int(budget) if isinstance(budget, int | np.integer) else limit
        stated = replace(stated, budget=None if limit == np.inf else exact)
    if not isinstance(allow_late, bool | np.bool_):
        raise InputError(f"allow_late must be True or False, not {quoted(allow_late)}.")
    return replace(stated, allow_late=stated.allow_late or bool(allow_late))


def _require_amounts(amounts: Amounts, cities: Cities, what: str) -> None:
    values = np.nan_to_num(amounts.values[:, 0], posinf=np.inf)
    require((values >= 0) & (values <= _LARGEST), cities, what, "is negative or infinite")


def _lists(cities: Cities, given: Any, what: str) -> Lists:
    if given is None:
        return ()
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list of lists of cities, not {quoted(given)}.")
    lists = []
    for position, members in enumerate(given):
        place = f"{what}[{position}]"
        if isinstance(members, str) or not np.iterable(members):
            raise InputError(
                f"{place} is {quoted(members)}, not a list of cities. For one list, write [[a, b]]."
            )
        lists.append(tuple(sorted({cities.index(city, place) for city in members})))
    return tuple(lists)


def _travel_times(times: Any, cities: Cities) -> Amounts:
    if hasattr(times, "iloc") and times.ndim == 2 and times.index.dtype.kind not in "iu":
        rows, columns = ([cities.index(key, "times") for key in axis] for axis in times.axes)
        if sorted(rows) == sorted(columns) == list(range(len(cities))):
            times = times.iloc[np.argsort(rows), np.argsort(columns)]
    if hasattr(times, "iloc"):
        times = times.to_numpy()
    has_unit = getattr(getattr(times, "dtype", None), "kind", "") == "m"
    grid = as_grid(times / np.timedelta64(1, "s") if has_unit else times, "times")
    if grid.shape != (len(cities),) * 2:
        raise InputError(f"times has the shape {grid.shape}, but there are {len(cities)} cities.")
    if grid.dtype.kind == "O" and hasattr(grid[0, -1], "total_seconds"):
        grid, has_unit = np.vectorize(lambda leg: duration_of(leg, "A leg of times")[0])(grid), True
    values = as_floats(grid, "times")
    np.fill_diagonal(values, 0)
    if not (is_valid := values >= 0).all():
        row, column = divmod(int(is_valid.argmin()), len(values))
        raise InputError(f"times[{row}, {column}] is {values[row, column]}, not a travel time.")
    return Amounts(values, "timedelta" if has_unit else "number")
