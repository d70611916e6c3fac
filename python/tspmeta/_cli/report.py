"""What `tspmeta solve` prints."""

import json
import math
from collections.abc import Sequence

from tspmeta._api.result import Result
from tspmeta._cli.loading import headline
from tspmeta._cli.schedule import timetable
from tspmeta._io.writers.plan import legs_after
from tspmeta._model.problem import cities_of, rules_in
from tspmeta._model.result import schedule_of
from tspmeta._model.units import with_unit
from tspmeta._system.numbers import percent_above
from tspmeta._system.wording import length_text, printable

_CITIES_SHOWN_IF_SAVED = 100


def json_report(result: Result, bound: int | float | None) -> str:
    """Return the result's fields as one JSON object."""
    fields = result.to_dict()
    if bound is not None:
        fields |= {"lower_bound": bound, "gap_at_most": _gap(result, bound)}
    return json.dumps(fields)


def text_report(result: Result, bound: int | float | None, saved: bool) -> str:
    """Return a summary and the route, which is cut short only if it is `saved` in a file."""
    rows = {"length": with_unit(result.problem, length_text(result.length))}
    if result.optimal:
        rows["length"] += " (optimal)"
    if bound is not None:
        rows["bound"] = with_unit(result.problem, length_text(bound))
        if (gap := _gap(result, bound)) is not None:
            rounded_up = math.ceil(gap * 100) / 100
            rows["bound"] += f", so this route is at most {rounded_up:.2f}% above optimal"
    rows["method"] = (
        f"{result.method}, seed {result.seed}, {result.seconds:.2f} s, "
        f"{result.iterations:,} iterations, stop: {result.stop_reason}"
    )
    most = _CITIES_SHOWN_IF_SAVED if saved else None
    names, separator = result.problem.names, " -> " if result.problem.names else " "
    labels = names or [str(city + 1) for city in range(len(result.problem))]
    stops = [labels[city] for city in result.tour.tolist()]
    if result.problem.closed and len(stops) > 1:
        leg = with_unit(result.problem, length_text(legs_after(result)[-1]))
        rows["home"] = printable(f"{stops[-1]} -> {stops[0]}, {leg}")
    rows["tour"] = _joined(stops, separator, most)
    if skipped := result.skipped:
        rows["skipped"] = _joined([labels[city] for city in skipped], ", ", most)
    if result.prize:
        rows["prize"] = length_text(result.prize)
    if cities_of(result.problem).are_nodes:
        rows["walk"] = _joined(result.walk, " -> ", most)
    table = []
    if schedule := schedule_of(result.problem, result.tour):
        rows["time"] = schedule.summary()
        table = ["", *timetable(schedule, (stops + stops[:1])[:most])]
    lines = (f"{key:8}{text}" for key, text in rows.items())
    return "\n".join([headline(result.problem), *lines, *table])


def _joined(labels: Sequence[object], separator: str, most: int | None) -> str:
    text = printable(separator.join(map(str, labels[:most])))
    if most is None or len(labels) <= most:
        return text
    return f"{text} ... and {len(labels) - most:,} more"


def _gap(result: Result, bound: int | float) -> float | None:
    rules = rules_in(result.problem)
    if rules and not result.optimal and (rules.stated.prizes or result.lateness):
        return None  # A better route may be longer.
    return 0.0 if result.optimal else percent_above(result.length, bound)
