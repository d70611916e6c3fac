"""The time rules of a problem, all in one unit."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.cities import Cities
from tspmeta._model.lengths import Measurable, costs_between, data_of
from tspmeta._model.rules.amounts import Amounts, require
from tspmeta._model.rules.clock import DAY, Clock, speed_of
from tspmeta._model.rules.stated import Stated
from tspmeta._model.shape import Shape
from tspmeta._system.errors import InputError, warn
from tspmeta._tables.metrics import GEOGRAPHIC_METRICS

# A float time is late only beyond this share of the latest time stated, since 0.1 + 0.2 > 0.3.
_ROUNDING = 1e-10
_MOST_LIKELY_MINUTES = 60
# A close so many times later than any route ends stands for none, and would only blur the others.
_NO_LIMIT = 1e4
_STAND_IN = 1e15


@dataclass(frozen=True, eq=False)
class Timing:
    """When each city may be served, and how long that and the legs take.

    Attributes:
        opens: The earliest start of service. At the route's start, that is the departure.
        closes: The latest start that is not late, or inf. At a round trip's start, the return.
        times: The legs' times, if they are not their costs over `speed`.
        is_whole: Whether every time is a whole number.
        tolerance: The lateness that is only rounding.
    """

    clock: Clock
    opens: NDArray[np.float64]
    closes: NDArray[np.float64]
    service: NDArray[np.float64]
    times: NDArray[np.float64] | None
    speed: float
    is_whole: bool
    tolerance: float

    def aligned(self) -> Timing:
        """Return the same with arrays that kernels can read. A network buffer can misalign them."""
        arrays = {
            name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        fields: dict[str, Any] = {
            name: np.require(value, None, ["C", "A"]) for name, value in arrays.items()
        }
        return replace(self, **fields)

    def travel(self, problem: Measurable, tails: Any, heads: Any) -> NDArray[np.float64]:
        """Return the time of each leg."""
        if self.times is not None:
            return np.asarray(self.times[tails, heads])
        times: NDArray[np.float64] = costs_between(problem, tails, heads) / self.speed
        return times.round() if self.is_whole else times


def timing_of(stated: Stated, problem: Measurable, shape: Shape, cities: Cities) -> Timing:
    """Bring the stated times to one unit, and fill in those that were left out."""
    has_unit = _has_unit(stated)
    windows = stated.windows or Amounts(np.full((len(cities), 2), np.nan))
    opens, closes = np.where(np.isfinite(windows.values), windows.values, np.nan).T.copy()
    if windows.kind == "time":
        _pass_midnight(opens, closes, shape.start, cities)
    if windows.kind == "number" and has_unit and np.nan_to_num([opens, closes]).any():
        raise InputError(
            "The windows are plain numbers, but another time has a unit. Write them as clock "
            'times such as "08:30", or give every time as a number in one unit.'
        )
    clock = _clock(windows, has_unit, np.fmin(opens, closes))
    opens, closes = opens - clock.origin, np.nan_to_num(closes - clock.origin, nan=np.inf)
    earliest = np.fmin.reduce(np.minimum(np.nan_to_num(opens), closes), initial=0)
    opens = np.nan_to_num(opens, nan=earliest)
    service = np.nan_to_num(stated.service.values[:, 0]) if stated.service else np.zeros(len(opens))
    if shape.start is not None:
        service[shape.start], opens = 0, np.maximum(opens, opens[shape.start])
        if not shape.closed:
            closes = np.minimum(closes, closes[shape.start])
    times = stated.times.values if stated.times else None
    speed = _speed(stated, problem, has_unit)
    _check_travel(times, problem, cities)
    horizon = np.abs(opens).max() + service.sum() + len(opens) * _longest_leg(times, problem, speed)
    closes[closes > _NO_LIMIT * max(1, horizon)] = np.inf
    numbers = np.concatenate((opens, closes[np.isfinite(closes)], service))
    has_whole_legs = (
        problem.integral and (1 / speed).is_integer() if times is None else _whole(times)
    )
    is_whole = has_whole_legs and _whole(numbers)
    tolerance = 0 if is_whole else _ROUNDING * np.abs(numbers).max()
    return Timing(clock, opens, closes, service, times, speed, is_whole, float(tolerance))


def warn_of_plain_numbers(stated: Stated, problem: Measurable, is_in_seconds: bool) -> None:
    """Say where a number stands beside clock times, and may not be meant as seconds."""
    if not _has_unit(stated):
        return
    service = stated.service
    if (
        service
        and service.kind == "number"
        and 0 < np.nanmax(service.values) <= _MOST_LIKELY_MINUTES
    ):
        warn('service was taken as seconds. To give the unit, write "10 min" or a timedelta.')
    if lacks_speed(stated) and not is_in_seconds:
        warn(
            'The costs were taken as seconds of travel. To say so, pass speed="1/s"; if they are '
            'minutes, speed="1/min".'
        )
    if isinstance(stated.speed, float) and problem.metric not in GEOGRAPHIC_METRICS:
        warn(
            f'speed was taken as the cost covered in a second. To give the unit, write "'
            f'{stated.speed:g}/s", or /min or /h.'
        )


def lacks_speed(stated: Stated, has_clock: bool = False) -> bool:
    """Tell whether some times have a unit, but nothing says how long a leg takes."""
    return (has_clock or _has_unit(stated)) and stated.times is None and stated.speed is None


def speed_example(problem: Measurable) -> str:
    """Return a speed in a form that suits the problem's costs."""
    if problem.points is None:
        return "1/min"
    return "30 km/h" if problem.metric in GEOGRAPHIC_METRICS else "500/min"


def _has_unit(stated: Stated) -> bool:
    given = (stated.windows, stated.service, stated.times)
    return isinstance(stated.speed, str) or any(part and part.kind != "number" for part in given)


def _longest_leg(times: NDArray[np.float64] | None, problem: Measurable, speed: float) -> float:
    """Return a time that no leg exceeds, apart from stand-ins for no road."""
    if times is not None:
        legs = times
    elif problem.matrix is not None:
        legs = problem.matrix
    else:
        everyone = np.arange(len(data_of(problem)))
        legs = 4 * costs_between(problem, 0 * everyone, everyone)
    longest = legs.max(where=legs < _STAND_IN, initial=0) or legs.max(
        where=legs < np.inf, initial=0
    )
    return float(longest) / speed


def _whole(values: NDArray[np.float64]) -> bool:
    return bool((values == np.round(values)).all())


def _pass_midnight(
    opens: NDArray[np.float64], closes: NDArray[np.float64], start: int | None, cities: Cities
) -> None:
    """In a day that runs through midnight, move the small hours to the next morning."""
    if start is None or not (closes[start] < opens[start] or closes[start] > DAY):
        fault = 'closes before it opens. If that is after midnight, count on from "24:00"'
        require(~(closes < opens), cities, "The window", fault)
        return
    closes[closes < opens] += DAY
    is_tomorrow = closes < opens[start]
    is_tomorrow |= np.isnan(closes) & (opens + DAY <= closes[start])
    opens[is_tomorrow] += DAY
    closes[is_tomorrow] += DAY


def _clock(windows: Amounts, has_unit: bool, earliest: NDArray[np.float64]) -> Clock:
    if not windows.kind.endswith("datetime"):
        return Clock("timedelta" if has_unit and windows.kind == "number" else windows.kind)
    first = float(np.nanmin(earliest))
    moment: Any = Clock(windows.kind, first, windows.zone).moment(0)
    since_midnight = moment - moment.replace(hour=0, minute=0, second=0, microsecond=0)
    return Clock(windows.kind, round(first - since_midnight.total_seconds()), windows.zone)


def _speed(stated: Stated, problem: Measurable, has_unit: bool) -> float:
    is_in_km = problem.metric in GEOGRAPHIC_METRICS
    if isinstance(stated.speed, str):
        return speed_of(stated.speed, is_in_km)
    if stated.speed is not None:
        return stated.speed / 3600 if has_unit and is_in_km else stated.speed
    if has_unit and stated.times is None and problem.points is not None:
        example = speed_example(problem)
        raise InputError(
            f'Clock times need travel times, and distances are none. Give speed="{example}", or '
            "times= in seconds."
        )
    return 1.0


def _check_travel(times: NDArray[np.float64] | None, problem: Measurable, cities: Cities) -> None:
    matrix = problem.matrix
    if times is None:
        faults, fault = matrix is not None and matrix < 0, "has a negative cost. Give times="
    else:
        faults = np.isinf(times) & (matrix is None or np.isfinite(matrix))
        fault = "takes for ever, but has a cost. Mark a missing edge with inf in the costs"
    if np.any(faults):
        tail, head = divmod(int(np.argmax(faults)), len(cities))
        raise InputError(f"The leg from {cities.name(tail)} to {cities.name(head)} {fault}.")
