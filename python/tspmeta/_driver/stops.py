"""When a search ends."""

import math
from dataclasses import dataclass

from tspmeta._model.numbers import checked_float, checked_integer


class Stop(BaseException):
    """Unwinds a method when a limit is reached. A method's `except Exception` must not catch it."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


@dataclass(frozen=True, kw_only=True)
class Stops:
    """Limits on a search; the first one reached ends it.

    Attributes:
        time_limit: Seconds, set-up included.
        iterations: Iterations of the method.
        evaluations: Tours measured.
        stall: Iterations in a row without a better tour.
        target: A length that is good enough.
    """

    time_limit: float | None = None
    iterations: int | None = None
    evaluations: int | None = None
    stall: int | None = None
    target: float | None = None

    def __post_init__(self) -> None:
        """Refuse limits that mean nothing."""
        if self.time_limit is not None:
            checked_float(self.time_limit, "time_limit")
        if self.target is not None:
            checked_float(self.target, "target", low=-math.inf)
        for name, low in (("iterations", 0), ("evaluations", 1), ("stall", 1)):
            if getattr(self, name) is not None:
                checked_integer(getattr(self, name), name, low)


def is_bounded(stops: Stops) -> bool:
    """Return whether a search is sure to end. A target alone may never be reached."""
    return (stops.time_limit, stops.iterations, stops.evaluations, stops.stall) != (None,) * 4
