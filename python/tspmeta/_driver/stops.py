"""When a search ends."""

import math
from dataclasses import dataclass

from tspmeta._system.numbers import checked_float, checked_integer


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
        stall_seconds: Seconds without a better tour, counted once the first iteration is over.
    """

    time_limit: float | None = None
    iterations: int | None = None
    evaluations: int | None = None
    stall: int | None = None
    target: float | None = None
    stall_seconds: float | None = None

    def __post_init__(self) -> None:
        """Refuse limits that mean nothing."""
        for name in ("time_limit", "stall_seconds"):
            if getattr(self, name) is not None:
                checked_float(getattr(self, name), name)
        if self.target is not None:
            checked_float(self.target, "target", low=-math.inf)
        for name, low in (("iterations", 0), ("evaluations", 1), ("stall", 1)):
            if getattr(self, name) is not None:
                checked_integer(getattr(self, name), name, low)


def is_bounded(stops: Stops) -> bool:
    """Return whether a search is sure to end. A target alone may never be reached."""
    limits = (
        stops.time_limit,
        stops.iterations,
        stops.evaluations,
        stops.stall,
        stops.stall_seconds,
    )
    return limits != (None,) * 5


UNBOUNDED = Stops()
"""No limit at all."""
