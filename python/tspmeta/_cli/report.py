"""What `tspmeta solve` prints."""

import json
import math

from tspmeta._api.result import Result
from tspmeta._cli.loading import headline
from tspmeta._model.problem import source_of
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
    rows = {"length": length_text(result.length) + " (optimal)" * result.optimal}
    if bound is not None:
        rows["bound"] = length_text(bound)
        if (gap := _gap(result, bound)) is not None:
            rounded_up = math.ceil(gap * 100) / 100
            rows["bound"] += f", so this route is at most {rounded_up:.2f}% above optimal"
    rows["method"] = (
        f"{result.method}, seed {result.seed}, {result.seconds:.2f} s, "
        f"{result.iterations:,} iterations, stop: {result.stop_reason}"
    )
    shown = result.tour[: _CITIES_SHOWN_IF_SAVED if saved else None].tolist()
    if names := result.problem.names:
        rows["tour"] = " -> ".join(printable(names[city]) for city in shown)
    else:
        rows["tour"] = " ".join(str(city + 1) for city in shown)
    if len(shown) < len(result.tour):
        rows["tour"] += f" ... and {len(result.tour) - len(shown):,} more"
    if source_of(result.problem).stops is not None:
        walk = result.walk
        passed = walk[: _CITIES_SHOWN_IF_SAVED if saved else None]
        rows["walk"] = printable(
            " -> ".join(map(str, passed))
        ) + f" ... and {len(walk) - len(passed):,} more" * (len(passed) < len(walk))
    return "\n".join([headline(result.problem), *(f"{key:8}{text}" for key, text in rows.items())])


def _gap(result: Result, bound: int | float) -> float | None:
    return 0.0 if result.optimal else percent_above(result.length, bound)
