"""Times as people write them, turned into seconds and back."""

from __future__ import annotations

import math
import numbers
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal
from typing import Any, Literal

import numpy as np

from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted

Kind = Literal["number", "timedelta", "time", "datetime", "zoned datetime"]
"""How a value was written. All but plain numbers have a unit, and are kept as seconds."""

Moment = int | float | time | datetime | timedelta

DAY = 86_400
_EPOCH = datetime(1970, 1, 1)
_NUMBER = r"(\d+(?:\.\d*)?|\.\d+)"
_SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
    **dict.fromkeys(("d", "day", "days"), DAY),
}
_KILOMETRES = {"km": 1.0, "m": 0.001, "mi": 1.609344}
_SPEED_NAMES = {"kmh": "km/h", "kph": "km/h", "mph": "mi/h"}
_CLOCK = re.compile(r"(\d{1,3})(?::([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)?\s*(?:([ap])\.?m\.?)?")


@dataclass(frozen=True)
class Clock:
    """Writes moments as the user wrote the windows. They count from `origin` on."""

    kind: Kind = "number"
    origin: float = 0
    zone: tzinfo | None = None

    def moment(self, value: int | float) -> Moment:
        """Return a moment in the user's own type. A `time` starts again at midnight."""
        if self.kind == "number":
            return value
        span = timedelta(seconds=self.origin + value)
        if self.kind == "zoned datetime":
            return (_EPOCH + span).replace(tzinfo=timezone.utc).astimezone(self.zone)
        if self.kind == "timedelta":
            return span
        return (_EPOCH + span).time() if self.kind == "time" else _EPOCH + span

    def past_midnight(self) -> Clock:
        """Return a clock whose times of day are spans, which do not start again at midnight."""
        return Clock("timedelta", self.origin) if self.kind == "time" else self

    def text(self, value: int | float) -> str:
        """Write a moment for people, to the second. Hours go on past 24."""
        if self.kind == "number":
            return f"{value:.10g}"
        if self.kind.endswith("datetime"):
            return str(self.moment(round(value)))
        minutes, seconds = divmod(round(value), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")

    def duration_text(self, value: int | float) -> str:
        """Write a duration for people, as in "1 h 5 min"."""
        if self.kind == "number":
            return f"{value:.10g}"
        minutes, seconds = divmod(math.ceil(round(value, 3)), 60)
        parts = {"h": minutes // 60, "min": minutes % 60, "s": seconds}
        return " ".join(f"{count} {unit}" for unit, count in parts.items() if count) or "0 min"


def is_unset(value: Any) -> bool:
    """Tell whether a value is None, NaN, NaT or pandas' NA."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(value, float | np.generic | Decimal) and bool(value != value)


def moment_of(value: Any, what: str) -> tuple[float, Kind]:
    """Return a number as it is, or a clock time as seconds since midnight or since 1970."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[us]").item()
    if isinstance(value, str):
        if (seconds := _time_of_day(value)) is not None:
            return seconds, "time"
        if re.match(r"\s*\d{4}-\d\d-\d\d[T ]\d", value):
            with suppress(ValueError):
                value = datetime.fromisoformat(value.strip().replace("Z", "+00:00"))
    if isinstance(value, datetime):
        if value.utcoffset() is None:
            return (value - _EPOCH).total_seconds(), "datetime"
        return value.timestamp(), "zoned datetime"
    if isinstance(value, time):
        return (
            3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 1e6,
            "time",
        )
    if isinstance(value, str | date) or (amount := _amount(value)) is None:
        raise InputError(
            f'{what} is {quoted(value)}, not a number or a time such as "08:30", "5 pm" or '
            '"2030-05-17 08:30".'
        )
    return amount


def duration_of(value: Any, what: str) -> tuple[float, Kind]:
    """Return a number as it is, or a duration with a unit as seconds."""
    amount = _written_duration(value) if isinstance(value, str) else _amount(value)
    if amount is None:
        raise InputError(
            f'{what} is {quoted(value)}, not a number, a timedelta or a duration such as "10 min".'
        )
    return amount


def number_of(value: Any, what: str) -> tuple[float, Kind]:
    """Return a plain number."""
    if (amount := _amount(value)) is None or amount[1] != "number":
        raise InputError(f"{what} is {quoted(value)}, not a number.")
    return amount


def speed_of(text: str, is_in_km: bool) -> float:
    """Return the cost that a speed such as "30 km/h" or "500/min" covers in a second."""
    parts = re.fullmatch(rf"\s*{_NUMBER}\s*(.*?)\s*", text.lower())
    length, _, per = (_SPEED_NAMES.get(parts[2], parts[2]) if parts else "").partition("/")
    length, per = length.strip(), per.strip()
    if not parts or per not in _SECONDS or length not in ("", *_KILOMETRES) or not float(parts[1]):
        raise InputError(
            f'speed is {quoted(text)}, not a positive number or a speed such as "30 km/h", or '
            '"500/min" in the unit of the costs.'
        )
    if length and not is_in_km:
        raise InputError(
            f"speed is {quoted(text)}, but the unit of the costs is not known. Give it in their "
            'own unit: 30 km/h is "30/h" for kilometres, and "30000/h" for metres.'
        )
    return float(parts[1]) * _KILOMETRES.get(length, 1) / _SECONDS[per]


def _amount(value: Any) -> tuple[float, Kind] | None:
    if isinstance(value, np.timedelta64):
        return float(value / np.timedelta64(1, "s")), "timedelta"
    if isinstance(value, timedelta):
        return value.total_seconds(), "timedelta"
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        with suppress(OverflowError):
            return float(value), "number"
    return None


def _time_of_day(text: str) -> float | None:
    parts = _CLOCK.fullmatch(text.strip().lower())
    if not parts or not (parts[2] or parts[4]):
        return None
    hours = int(parts[1])
    if parts[4]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (parts[4] == "p")
    return 3600 * hours + 60 * int(parts[2] or 0) + float(parts[3] or 0)


def _written_duration(text: str) -> tuple[float, Kind] | None:
    text, part = text.strip().lower(), rf"{_NUMBER}\s*([a-z]+)\s*"
    # "0:10" could be minutes or seconds, and "0:10:00" cannot.
    if re.fullmatch(r"\d+:\d\d:\d\d", text) and (seconds := _time_of_day(text)) is not None:
        return seconds, "timedelta"
    parts = re.findall(part, text)
    if not parts or re.sub(part, "", text) or any(unit not in _SECONDS for _, unit in parts):
        return None
    return sum(float(count) * _SECONDS[unit] for count, unit in parts), "timedelta"
