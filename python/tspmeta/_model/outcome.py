"""What a route achieves under rules, as the plain values that files hold."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.problem import Problem, rules_in
from tspmeta._model.rules.schedule import Schedule


class Timetable(NamedTuple):
    """A schedule whose moments are numbers, or text such as "08:30" beside clock times."""

    visits: list[dict[str, Any]]
    totals: dict[str, Any]


def skipped_by(problem: Problem, route: NDArray[Any]) -> NDArray[np.intp]:
    """Return the cities that are not on a route."""
    return np.flatnonzero(np.bincount(route, minlength=len(problem)) == 0)


def prize_and_lateness(problem: Problem, route: NDArray[Any]) -> tuple[int | float, int | float]:
    """Return what ranks a lawful route before its length."""
    if (rules := rules_in(problem)) is None:
        return 0, 0
    prize = rules.prize_of(route) if rules.stated.prizes else 0
    timing = rules.timing if rules.stated.allow_late else None
    return prize, Schedule(timing, problem, route).lateness if timing else 0


def timetable_of(schedule: Schedule) -> Timetable:
    """Write a schedule down. Unlike a `time`, the text counts its hours on past midnight."""
    visits, totals = [own._asdict() for own in schedule.visits()], schedule.totals()._asdict()
    if (clock := schedule.timing.clock).kind == "number":
        return Timetable(visits, totals)
    moments = {"arrive": schedule.arrivals, "start": schedule.starts, "leave": schedule.leaves}
    for key, values in moments.items():
        for visit, value in zip(visits, values.tolist(), strict=False):
            visit[key] = clock.text(value)
    for key, value in zip(
        ("departure", "latest_departure", "finish"), schedule.ends(), strict=True
    ):
        totals[key] = clock.text(value) if value < np.inf else None
    return Timetable(visits, totals)
