"""Whether an order of cities is a route of a problem."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.lengths import legs_of, length_of
from tspmeta._model.problem import Problem, cities_of, rules_in
from tspmeta._model.rules.obstacles import LATENESS_ADVICE
from tspmeta._model.rules.rules import Rules
from tspmeta._model.rules.schedule import Schedule
from tspmeta._system.wording import length_text

_MOST_NAMED = 10


def route_fault(problem: Problem, route: NDArray[Any], first: int = 0) -> str | None:
    """Say how a list of distinct cities fails to be a route, or None. They count from `first`."""

    def city(index: int) -> str:
        return cities_of(problem).name(int(index), first)

    if not problem.closed:
        for verb, wanted, found in (
            ("start", problem.start, route[0]),
            ("end", problem.end, route[-1]),
        ):
            if wanted not in (None, found):
                return f"must {verb} at {city(wanted)}, not at {city(found)}"
    following = np.full(len(problem), -1)
    following[route] = np.append(route[1:], route[0] if problem.closed else -1)
    for tail, head in problem.required:
        if following[tail] != head and not (problem.symmetric and following[head] == tail):
            return f"lacks the required edge from {city(tail)} to {city(head)}"
    if problem.matrix is not None and (missing := np.isinf(legs_of(problem, route))).any():
        tail = route[missing.argmax()]
        return f"uses the missing edge from {city(tail)} to {city(following[tail])}"
    if (rules := rules_in(problem)) is None:
        return None
    if problem.start is not None and route[0] != problem.start:
        if problem.start not in route:
            return f"must pass {city(problem.start)}"
        route = np.roll(route, -int(np.argmax(route == problem.start)))
    position = np.full(len(problem), -1)
    position[route] = np.arange(len(route))
    return (
        _visit_fault(rules, route, city)
        or _order_fault(rules, position, problem.closed, city)
        or _limit_fault(rules, problem, route, city)
    )


def misfits(problem: Problem, route: NDArray[Any]) -> str:
    """Say which stops did not fit into the best attempt at a route, and what might help."""
    rules, name = rules_in(problem), cities_of(problem).name
    assert rules is not None
    sentences, fault = [], route_fault(problem, route)
    is_made = np.isin(rules.choice, rules.choice[route])
    lacking = np.unique(rules.choice[rules.is_compulsory & ~is_made])
    if len(lacking):
        sentences.append(f"The best attempt has no place for {_named(lacking, name)}.")
    elif fault and not fault.startswith("is late"):
        sentences.append(f"The best attempt {fault}.")
    if rules.timing and rules.has_windows and not rules.stated.allow_late:
        schedule = Schedule(rules.timing, problem, route)
        if len(late := route[np.flatnonzero(schedule.delays) % len(route)]):
            total = rules.timing.clock.duration_text(schedule.lateness)
            subject = "It" if sentences else "The best attempt"
            sentences.append(f"{subject} is late at {_named(late, name)}, by {total} in all.")
        sentences.append(LATENESS_ADVICE)
    return " ".join(sentences)


def _named(cities: NDArray[Any], name: Callable[[int], str]) -> str:
    names = [name(city) for city in cities[:_MOST_NAMED].tolist()]
    if len(cities) > _MOST_NAMED:
        names.append(f"{len(cities) - _MOST_NAMED:,} more")
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _visit_fault(rules: Rules, route: NDArray[Any], city: Callable[[int], str]) -> str | None:
    visits = np.bincount(rules.choice[route], minlength=len(rules.choice))[rules.choice]
    if (is_double := visits[route] > 1).any():
        one, other = route[rules.choice[route] == rules.choice[route[is_double.argmax()]]][:2]
        return f"visits both {city(one)} and {city(other)}, of which it may have only one"
    if (is_lost := rules.is_compulsory & (visits == 0)).any():
        lost = int(is_lost.argmax())
        has_rivals = (rules.choice == lost).sum() > 1
        return f"lacks {city(lost)}{' or another of its one_of list' if has_rivals else ''}"
    return None


def _order_fault(
    rules: Rules, position: NDArray[Any], closed: bool, city: Callable[[int], str]
) -> str | None:
    earlier, later = position[rules.stated.before].T
    if (is_broken := (earlier > later) & (later >= 0)).any():
        wanted, found = rules.stated.before[is_broken.argmax()]
        return f"visits {city(found)} before {city(wanted)}, which must come first"
    if not rules.stated.together:
        return None
    members = np.concatenate(rules.stated.together)
    lists = np.repeat(np.arange(len(rules.stated.together)), list(map(len, rules.stated.together)))
    is_visited, count = position[members] >= 0, position.max() + 1
    members, lists = members[is_visited], lists[is_visited]
    behind = (position[members] - 1) % (count + (not closed))
    places = lists * (count + 1)
    is_entry = ~np.isin(places + behind, places + position[members])
    if (entries := np.bincount(lists[is_entry], minlength=1)).max() > 1:
        one, other = members[is_entry & (lists == entries.argmax())][:2]
        return f"visits {city(one)} and {city(other)} in two stretches, not together"
    return None


def _limit_fault(
    rules: Rules, problem: Problem, route: NDArray[Any], city: Callable[[int], str]
) -> str | None:
    if rules.stated.budget is not None and (length := length_of(problem, route)) > rules.longest:
        return f"is {length_text(length)} long, and the budget is {rules.stated.budget}"
    if rules.timing and not rules.stated.allow_late:
        delays = Schedule(rules.timing, problem, route).delays
        if delays.any():
            stop = int(np.argmax(delays > 0))
            late = rules.timing.clock.duration_text(delays[stop])
            return f"is late by {late} at {city(route[stop % len(route)])}"
    return None
