"""A route stop by stop, as pages, workbooks and frames list it."""

from itertools import accumulate, pairwise
from typing import Any

from tspmeta._io.writers.own_columns import beside, own_columns
from tspmeta._model.graphs.places import PlaceStops
from tspmeta._model.lengths import legs_of
from tspmeta._model.problem import Problem, places_of, rules_in, source_of
from tspmeta._model.result import ResultData, schedule_of, skipped_stops, way_of
from tspmeta._model.rules.schedule import Schedule


def name_of(problem: Problem, city: int) -> str:
    """Return a city's name, or else its number from 1."""
    return problem.names[city] if problem.names else str(city + 1)


def legs_after(result: ResultData) -> list[int | float]:
    """Return the cost of leaving each stop: home from a round trip's last, and else 0 there."""
    legs = legs_of(result.problem, result.tour).tolist()
    legs = list(map(int, legs)) if result.problem.integral else legs
    return [*legs, *[0] * (len(result.tour) - len(legs))]


def nodes_between(result: ResultData) -> list[str] | None:
    """Return the labels of the nodes passed after each stop, if the stops are a graph's own."""
    stops = source_of(result.problem).stops
    if stops is None or isinstance(stops, PlaceStops):
        return None
    way = way_of(result)
    labels = list(map(str, stops.walk(way)))
    legs = [" → ".join(labels[begin + 1 : end]) for begin, end in pairwise(way.stops.tolist())]
    return [*legs, ""][: len(result.tour)]


def times_at(schedule: Schedule, step: int) -> list[tuple[str, str]]:
    """Return in words the times that matter at a stop, or at the return after the last."""
    clock = schedule.timing.clock
    arrive, start, leave = (
        clock.text(times[step]) for times in (schedule.arrivals, schedule.starts, schedule.leaves)
    )
    times = [("arrive", arrive)] if step else []
    if step < schedule.count:
        times += [("start", start)] * (start != arrive) + [("leave", leave)]
    if delay := schedule.delays[step]:
        times.append(("late", clock.duration_text(delay)))
    return times


def plan_columns(result: ResultData, *, past_midnight: bool = False) -> dict[str, list[Any]]:
    """Return a row for each stop, then for each skipped city, with None for an empty cell.

    With `past_midnight`, times of day are spans since the first midnight.
    """
    problem, tour, legs = result.problem, result.tour.tolist(), legs_after(result)
    skipped = skipped_stops(result)
    cities = tour + skipped
    first: dict[str, list[Any]] = {
        "order": list(range(1, len(tour) + 1)),
        "name": [name_of(problem, city) for city in cities],
    }
    last: dict[str, list[Any]] = {}
    if schedule := schedule_of(problem, result.tour):
        clock = schedule.timing.clock.past_midnight() if past_midnight else schedule.timing.clock
        moments = {"arrive": schedule.arrivals, "start": schedule.starts, "leave": schedule.leaves}
        for title, times in moments.items():
            first[title] = list(map(clock.moment, times[: len(tour)].tolist()))
        first["late"] = [visit.late for visit in schedule.visits()]
    last |= {"leg_to_next": legs, "running_distance": list(accumulate(legs))}
    if (between := nodes_between(result)) is not None:
        last["via"] = [nodes or None for nodes in between]
    if rules := rules_in(problem):
        last["status"] = ["visited"] * len(tour) + ["skipped"] * len(skipped)
        if rules.stated.prizes:
            last["running_prize"] = list(accumulate(rules.prizes[result.tour].tolist()))
    if source_of(problem).table is None:
        last |= _coordinates(problem, cities)
    last["city_number"] = [city + 1 for city in cities]
    own = beside(own_columns(problem), [*first, *last])
    middle = {title: [column.values[city] for city in cities] for title, column in own.items()}
    columns = first | middle | last
    return {title: cells + [None] * (len(cities) - len(cells)) for title, cells in columns.items()}


def _coordinates(problem: Problem, cities: list[int]) -> dict[str, list[Any]]:
    if (places := places_of(problem)) is not None:
        return {"latitude": places[cities, 1].tolist(), "longitude": places[cities, 0].tolist()}
    points = source_of(problem).positions if problem.points is None else problem.points
    if points is None:
        return {}
    titles = "xyz" if points.shape[1] <= 3 else map("x{}".format, range(points.shape[1]))
    return dict(zip(titles, points[cities].T.tolist(), strict=False))
