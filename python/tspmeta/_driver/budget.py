"""The one owner of a run's clock and counts: what it may spend, and what it has spent."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import Protocol, runtime_checkable

from tspmeta._driver.stops import Stop, Stops
from tspmeta._native import Context
from tspmeta._system.errors import InputError
from tspmeta._system.numbers import checked_float
from tspmeta._system.wording import quoted

# To leave a kernel, and to turn its tour into a measured route.
_ENDING_SECONDS_PER_POINT = 5e-7


@runtime_checkable
class Event(Protocol):
    """A `threading.Event`, or anything else that can say whether to stop."""

    def is_set(self) -> bool: ...


def checked_limits(timeout: object, cancel: object) -> tuple[float | None, Event | None]:
    """Check the two limits that no method plans to use up."""
    if not (cancel is None or isinstance(cancel, Event)):
        raise InputError(f"cancel must be a threading.Event, not {quoted(cancel)}.")
    return None if timeout is None else checked_float(timeout, "timeout"), cancel


def now() -> float:
    """Read the clock."""
    return perf_counter()


class Budget:
    """The limits of a run, and how much of each is used.

    Attributes:
        stops: The limits that the method knows of, and may plan to use up.
        iteration: The completed iterations.
        evaluations: The tours measured.
        context: The threads and the stop signal for this run's kernels.
    """

    def __init__(
        self,
        stops: Stops,
        started: float,
        *,
        threads: int = 1,
        horizon: int | None = None,
        timeout: float | None = None,
        cancel: Event | None = None,
        points: int = 0,
    ) -> None:
        """`horizon` is the iterations that schedules plan for; `points` make ending slower."""
        self.stops, self.iteration, self.evaluations = stops, 0, 0
        self._started, self._horizon, self._cancel = started, horizon, cancel
        self._gain_iteration, self._gain_seconds = 0, math.inf
        limits = {"time_limit": stops.time_limit, "timeout": timeout}
        limit, self._clock_reason = min(
            (math.inf if seconds is None else seconds, name) for name, seconds in limits.items()
        )
        # The method stops early if ending would take more than the limit may be overrun by.
        self._deadline = limit - max(0.0, _ENDING_SECONDS_PER_POINT * points - limit / 20 - 0.02)
        self._end_of_share = math.inf
        self.context = Context(
            threads, self.seconds_left, None if cancel is None else cancel.is_set
        )

    @property
    def seconds(self) -> float:
        """The time since the run began."""
        return now() - self._started

    @property
    def seconds_left(self) -> float:
        """The time that a method can count on, even without a better tour; inf if unlimited."""
        return min(self._deadline, self._end_of_stall, self._end_of_share) - self.seconds

    @property
    def evaluations_left(self) -> float:
        """The evaluations that may still be spent; inf without a limit."""
        limit = self.stops.evaluations
        return math.inf if limit is None else limit - self.evaluations

    @property
    def progress(self) -> float:
        """The largest share that is used of any limit."""
        stops = self.stops
        used = [(self.iteration, self._horizon), (self.evaluations, stops.evaluations)]
        shares = [amount / limit for amount, limit in used if limit]
        if stops.time_limit:
            shares.append(self.seconds / stops.time_limit)
        return min(1.0, max(shares, default=0.0))

    @property
    def kernel_stop_reason(self) -> str:
        """Why the context cut a kernel short."""
        is_late = self._cancel is None or self.seconds >= self._deadline
        return self._clock_reason if is_late else "cancelled"

    @contextmanager
    def share(self, seconds: float) -> Iterator[None]:
        """Let one phase of a method plan as if only so many seconds were left. It stops nothing."""
        outer = self._end_of_share
        self._end_of_share = min(outer, self.seconds + seconds)
        try:
            yield
        finally:
            self._end_of_share = outer

    def afford(self, count: int, each: int = 1) -> int:
        """Return how many of `count` steps are paid for, and stop if that is none."""
        left = self.evaluations_left
        if count * each <= left:
            return count
        if left < each:
            raise Stop("evaluations")
        return int(left) // each

    def note_gain(self) -> None:
        """End a stall."""
        self._gain_iteration = self.iteration + 1
        if self.iteration:
            self._gain_seconds = self.seconds

    def end_iteration(self) -> None:
        """Count an iteration. A stall can begin after the first, so that set-up is none."""
        if not self.iteration:
            self._gain_seconds = self.seconds
        self.iteration += 1

    def restart_clock(self) -> None:
        """Leave what was done so far out of the run's time."""
        self._started = now()

    def check(self) -> None:
        """Stop if the run is cancelled, or its evaluations or its time are used up."""
        if self._cancel is not None and self._cancel.is_set():
            raise Stop("cancelled")
        if self.evaluations_left <= 0:
            raise Stop("evaluations")
        if (seconds := self.seconds) >= self._deadline:
            raise Stop(self._clock_reason)
        if seconds >= self._end_of_stall:
            raise Stop("stall_seconds")

    def check_next_iteration(self) -> None:
        """Stop if no further iteration may begin."""
        stops = self.stops
        if stops.iterations is not None and self.iteration >= stops.iterations:
            raise Stop("iterations")
        if stops.stall is not None and self.iteration - self._gain_iteration >= stops.stall:
            raise Stop("stall")
        self.check()

    @property
    def _end_of_stall(self) -> float:
        limit = self.stops.stall_seconds
        return math.inf if limit is None else self._gain_seconds + limit
