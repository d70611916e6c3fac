"""The columns that an itinerary gains from rules: who is skipped, the times and the prizes."""

from collections.abc import Sequence

import numpy as np

from tspmeta._model.lengths import steps_of
from tspmeta._model.outcome import timetable_of
from tspmeta._model.result import ResultData, schedule_of
from tspmeta._model.rules.rules import Rules

Cell = str | int | float


def rule_columns(result: ResultData, rules: Rules) -> dict[str, Sequence[Cell]]:
    """Return a cell for each visited city. The last of a running column is the route's total."""
    tour, count = result.tour, len(result.tour)
    columns: dict[str, Sequence[Cell]] = {"status": ["visited"] * count}
    if schedule := schedule_of(result.problem, tour):
        visits, totals = timetable_of(schedule)
        for key in ("arrive", "start", "leave", "late"):
            columns[key] = [visit[key] for visit in visits]
        travel = schedule.timing.travel(result.problem, *steps_of(tour, result.problem.closed))
        spent = {
            "travel": np.pad(travel, (0, count - len(travel))),
            "waiting": (schedule.starts - schedule.arrivals)[:count],
            "service": schedule.timing.service[tour],
            "lateness": np.array(columns["late"]),
        }
        columns |= {f"running_{key}": np.cumsum(own).tolist() for key, own in spent.items()}
        latest, blanks = totals["latest_departure"], [""] * (count - 1)
        columns["latest_departure"] = ["" if latest is None else latest, *blanks]
        columns["finish"] = [*blanks, totals["finish"]]
    if rules.stated.prizes:
        columns["running_prize"] = np.cumsum(rules.prizes[tour]).tolist()
    return columns
