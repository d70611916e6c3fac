"""What a solve returns, as plain data."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.cover import StreetStops
from tspmeta._model.graphs.network import Way
from tspmeta._model.graphs.places import PlaceStops
from tspmeta._model.outcome import skipped_by, timetable_of
from tspmeta._model.problem import Problem, degrees_of, rules_in, source_of
from tspmeta._model.rules.schedule import Schedule, Totals, Visit
from tspmeta._system.wording import length_text, quoted
from tspmeta._tables.systems import in_degrees

JSON_FORMAT = "tspmeta-result"
JSON_VERSION = 1
# In this one the tour may skip cities, and the best route need not be the shortest.
RULED_JSON_VERSION = 2
_CITIES_IN_REPR = 8


class Improvement(NamedTuple):
    """A moment at which the search found a better tour."""

    seconds: float
    iteration: int
    evaluations: int
    length: int | float


class RuledImprovement(Improvement):
    """An improvement under rules, where a better route may be longer. It unpacks as any other."""

    prize: int | float = 0
    lateness: int | float = 0

    def __repr__(self) -> str:
        """Show the prize and the lateness too."""
        return f"{super().__repr__()[:-1]}, prize={self.prize}, lateness={self.lateness})"


def ranked(step: Improvement, prize: int | float, lateness: int | float) -> RuledImprovement:
    """Return the improvement with its route's prize and lateness."""
    ruled = RuledImprovement(*step)
    ruled.prize, ruled.lateness = prize, lateness
    return ruled


def fields_of(step: Improvement) -> dict[str, Any]:
    """Return all that is known of an improvement."""
    return step._asdict() | (vars(step) if isinstance(step, RuledImprovement) else {})


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ResultData:
    """The fields of `tspmeta.Result`, which adds saving and drawing."""

    problem: Problem
    tour: NDArray[np.int32]
    length: int | float
    optimal: bool
    seed: int
    method: str
    seconds: float
    iterations: int
    evaluations: int
    stop_reason: str
    history: tuple[Improvement, ...]
    lower_bound: int | float | None = None

    @property
    def route(self) -> list[Any]:
        """The cities in visiting order: their labels or names, or else their indices."""
        stops = source_of(self.problem).stops
        if stops is not None and not isinstance(stops, PlaceStops):
            return stops.labels(self.tour)
        indices: list[int] = self.tour.tolist()
        names = self.problem.names
        return indices if names is None else [names[city] for city in indices]

    @property
    def walk(self) -> list[Any]:
        """Every node of a graph that is passed, or else the route; ending at home if closed."""
        if (stops := source_of(self.problem).stops) is None:
            route = self.route
            return [*route, route[0]] if self.problem.closed and len(route) > 1 else route
        return stops.walk(self._walked)

    @property
    def skipped(self) -> list[int]:
        """The indices of the cities that the rules let the route leave out."""
        return list(skipped_by(self.problem, self.tour).tolist())

    @property
    def prize(self) -> int | float:
        """The sum of the visited cities' prizes."""
        rules = rules_in(self.problem)
        return rules.prize_of(self.tour) if rules else 0

    @property
    def lateness(self) -> int | float:
        """The sum of the stops' lateness; in seconds beside clock times."""
        schedule = schedule_of(self.problem, self.tour)
        return schedule.lateness if schedule else 0

    @cached_property
    def schedule(self) -> tuple[Visit, ...] | None:
        """A visit for each city of `tour`; None if the rules have no times."""
        schedule = schedule_of(self.problem, self.tour)
        return schedule.visits() if schedule else None

    @property
    def totals(self) -> Totals | None:
        """The travel, waiting and service, and the departure and finish; None without times."""
        schedule = schedule_of(self.problem, self.tour)
        return schedule.totals() if schedule else None

    @cached_property
    def _walked(self) -> Way:
        stops = source_of(self.problem).stops
        assert stops is not None
        return stops.way(self.tour, self.problem.closed)

    def to_dict(self) -> dict[str, Any]:
        """Return the result as plain values: the object that a .json file holds."""
        walk = (
            {} if source_of(self.problem).stops is None else {"walk": list(map(_plain, self.walk))}
        )
        ruled = rule_fields(self)
        return {
            "format": JSON_FORMAT,
            "version": RULED_JSON_VERSION if ruled else JSON_VERSION,
            "name": self.problem.name,
            "metric": self.problem.metric,
            "closed": self.problem.closed,
            "length": self.length,
            "optimal": bool(self.optimal),
            "lower_bound": self.lower_bound,
            "method": self.method,
            "seed": int(self.seed),
            "seconds": self.seconds,
            "iterations": int(self.iterations),
            "evaluations": int(self.evaluations),
            "stop_reason": self.stop_reason,
            "tour": self.tour.tolist(),
            "route": None if self.problem.names is None else list(map(_plain, self.route)),
            **walk,
            **ruled,
            "history": list(map(fields_of, self.history)),
        }

    def __repr__(self) -> str:
        """Summarise the result, with the beginning of the route."""
        names = self.problem.names
        shown = [
            quoted(names[city]) if names else str(city) for city in self.tour[:_CITIES_IN_REPR]
        ]
        if len(self.tour) > _CITIES_IN_REPR:
            shown.append(f"... {len(self.tour) - _CITIES_IN_REPR:,} more")
        ranks = {"lateness": self.lateness, "prize": self.prize}
        facts = [f"{word} {length_text(value)}, " for word, value in ranks.items() if value]
        return (
            f"<Result: {''.join(facts)}length {length_text(self.length)}"
            f"{' (optimal)' if self.optimal else ''}, "
            f"{self.method} in {self.seconds:.3g} s, seed {self.seed}, route [{', '.join(shown)}]>"
        )


def schedule_of(problem: Problem, route: NDArray[Any]) -> Schedule | None:
    """Return the times of a route, if the problem has any."""
    rules = rules_in(problem)
    return Schedule(rules.timing, problem, route) if rules and rules.timing else None


def rule_fields(result: ResultData) -> dict[str, Any]:
    """Return what rules add to a saved result; nothing for a plain problem."""
    if rules_in(result.problem) is None:
        return {}
    schedule = schedule_of(result.problem, result.tour)
    visits, totals = timetable_of(schedule) if schedule else (None, None)
    return {
        "skipped": result.skipped,
        "prize": result.prize,
        "lateness": result.lateness,
        "schedule": visits,
        "totals": totals,
    }


def way_of(result: ResultData) -> Way:
    """Return the nodes and arcs that a route in a network passes."""
    return result._walked


def skipped_stops(result: ResultData) -> list[int]:
    """Return the skipped cities to show. The other way along a driven street is none."""
    rules = rules_in(result.problem)
    if rules is None or not isinstance(source_of(result.problem).stops, StreetStops):
        return result.skipped
    return list(np.flatnonzero(~np.isin(rules.choice, rules.choice[result.tour])).tolist())


def visited_degrees(result: ResultData) -> NDArray[np.float64]:
    """Return the longitude and latitude of each stop of a route on a map."""
    source = source_of(result.problem)
    if isinstance(source.stops, StreetStops):  # Only the route says where a free start lies.
        way, positions = way_of(result), source.stops.network.positions
        assert positions is not None
        return in_degrees(positions[way.nodes[way.stops[: len(result.tour)]]], source.projection)
    degrees = degrees_of(result.problem)
    assert degrees is not None
    return degrees[result.tour]


def _plain(label: Any) -> Any:
    """Return a node's label as JSON can hold it."""
    if isinstance(label, tuple):
        return list(map(_plain, label))
    label = label.item() if isinstance(label, np.number) else label
    return (
        label
        if isinstance(label, str | int) or (isinstance(label, float) and math.isfinite(label))
        else str(label)
    )
