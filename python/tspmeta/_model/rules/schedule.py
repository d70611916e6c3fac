"""When a route reaches each of its stops, on the user's own numbers."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.lengths import Measurable, steps_of
from tspmeta._model.rules.clock import Moment
from tspmeta._model.rules.timing import Timing


class Visit(NamedTuple):
    """One stop of a schedule. Moments have the type that the windows were given in.

    Attributes:
        city: The city's index.
        arrive: When the traveller gets there.
        start: When service starts, after any waiting.
        leave: When it ends.
        late: How long after the window's close it starts; in seconds beside clock times. For the
            start of a round trip, how late the return is.
    """

    city: int
    arrive: Moment
    start: Moment
    leave: Moment
    late: int | float


class Totals(NamedTuple):
    """How a route's time is spent. Durations are in seconds beside clock times.

    Attributes:
        travel: The time on the way.
        waiting: The time before windows open.
        service: The time at the stops.
        departure: When the route begins.
        latest_departure: The latest beginning that makes no stop later than it may be; None if
            no window ever closes.
        finish: When a round trip is back, or a one-way route's last service ends.
    """

    travel: int | float
    waiting: int | float
    service: int | float
    departure: Moment
    latest_departure: Moment | None
    finish: Moment


class Schedule:
    """The times of one route, as arrays with an entry for each stop and for the return.

    Attributes:
        count: The number of stops, without the return.
        arrivals, starts, leaves, delays: The moments, as the timing counts them, and the lateness.
    """

    def __init__(self, timing: Timing, problem: Measurable, route: NDArray[Any]) -> None:
        self.timing, self._route, self.count = timing, route, len(route)
        tails, heads = steps_of(route, problem.closed)
        self._stops = np.concatenate((route[:1], heads))
        self._travel = timing.travel(problem, tails, heads)
        legs = timing.service[tails] + self._travel
        self._driven = np.concatenate(([0], np.cumsum(legs)))
        opens = timing.opens[self._stops]
        leaving = (np.maximum.accumulate(opens - self._driven) + self._driven)[:-1]
        self.arrivals = np.concatenate((opens[:1], leaving + legs))
        self.starts = np.maximum(self.arrivals, opens)
        self.leaves = self.starts + timing.service[self._stops]
        over = self.starts - timing.closes[self._stops]
        self.delays = np.where(over > timing.tolerance, over, 0)

    @property
    def lateness(self) -> int | float:
        """The sum of all delays."""
        return self._plain(self.delays.sum())

    def visits(self) -> tuple[Visit, ...]:
        """Return a visit for each city of the route."""
        count = len(self._route)
        delays = self.delays[:count].copy()
        delays[0] += self.delays[count:].sum()
        columns = (
            map(self._moment, times.tolist()) for times in (self.arrivals, self.starts, self.leaves)
        )
        return tuple(map(Visit, self._route.tolist(), *columns, map(self._plain, delays.tolist())))

    def ends(self) -> tuple[float, float, float]:
        """Return the departure, the latest one or inf, and the finish, as the timing counts."""
        latest = (np.maximum(self.timing.closes[self._stops], self.starts) - self._driven).min()
        finish = self.leaves[-1] if len(self._stops) == self.count else self.starts[-1]
        return self.starts[0], max(latest, self.starts[0]), finish

    def totals(self) -> Totals:
        """Return the sums, and the moments at both ends."""
        timing, (departure, latest, finish) = self.timing, self.ends()
        return Totals(
            travel=self._plain(self._travel.sum()),
            waiting=self._plain((self.starts - self.arrivals).sum()),
            service=self._plain(timing.service[self._route].sum()),
            departure=self._moment(departure),
            latest_departure=self._moment(latest) if latest < np.inf else None,
            finish=self._moment(finish),
        )

    def summary(self) -> str:
        """Return how the day is spent, in a line."""
        clock, totals = self.timing.clock, self.totals()
        spent = {"travel": totals.travel, "waiting": totals.waiting, "service": totals.service}
        first, latest, last = self.ends()
        text = f"{clock.text(first)} to {clock.text(last)}: "
        text += ", ".join(f"{clock.duration_text(time)} {word}" for word, time in spent.items())
        if self.lateness:
            text += f"; {clock.duration_text(self.lateness)} late in all"
        if first < latest < float("inf"):
            text += f"; leaving by {clock.text(latest)} does as well"
        return text

    def _plain(self, value: float) -> int | float:
        return round(value) if self.timing.is_whole and value < np.inf else float(value)

    def _moment(self, value: float) -> Moment:
        return self.timing.clock.moment(self._plain(value))
