"""A route's times, as `solve` and `check` print them."""

from collections.abc import Sequence

from tspmeta._model.rules.schedule import Schedule
from tspmeta._system.wording import printable


def timetable(schedule: Schedule, names: Sequence[str]) -> list[str]:
    """Return a line for each stop that has one of these names, and for the return if it has."""
    clock, rows = schedule.timing.clock, [["stop", "arrive", "start", "leave", "late"]]
    times = schedule.arrivals, schedule.starts, schedule.leaves, schedule.delays
    for step, (name, *moments, delay) in enumerate(zip(names, *times, strict=False)):
        arrive, start, leave = map(clock.text, moments)
        cells = ["", "", leave] if step == 0 else [arrive, start, leave]
        cells = [arrive, "", ""] if step == schedule.count else cells
        rows.append([printable(name), *cells, clock.duration_text(delay) if delay else ""])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    widths = widths if schedule.lateness else widths[:-1]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
