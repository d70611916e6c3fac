"""`tspmeta check`: is this a route of that problem, and how long is it?"""

from argparse import Namespace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tspmeta._cli import loading
from tspmeta._cli.parser import Parser
from tspmeta._cli.terminal import say
from tspmeta._model.lengths import length_of
from tspmeta._model.problem import Problem, rules_in
from tspmeta._model.result import schedule_of
from tspmeta._model.validity import route_fault
from tspmeta._system.errors import InputError
from tspmeta._system.wording import length_text


def parser() -> Parser:
    """Return the command's parser."""
    parser = Parser("tspmeta check", "FILE TOUR", "Check that a tour is valid, and measure it.")
    loading.declare_file(parser)
    parser.argument("tour", "A saved route, or a list of numbers.", Path)
    loading.declare_route(parser)
    loading.declare_reading(parser)
    return parser


def run(given: Namespace) -> None:
    """Print the tour's length, or refuse it."""
    problem, tour = loading.load_problem(given), given.tour
    order = loading.load_route(tour, problem)
    if fault := route_fault(problem, order, first=1):
        raise InputError(f"{tour}: the route {fault}.")
    say(loading.headline(problem))
    if problem.start is not None:
        order = np.roll(order, -int(np.argmax(order == problem.start)))
    facts = {"length": length_text(length_of(problem, order)), **_ranks(problem, order)}
    if skipped := len(problem) - len(order):
        facts["skipped"] = f"{skipped:,} of {len(problem):,}"
    say(", ".join(["valid", *(f"{key} {text}" for key, text in facts.items())]))


def _ranks(problem: Problem, route: NDArray[np.int32]) -> dict[str, str]:
    """Return what ranks a route before its length, as far as the problem has such rules."""
    rules, rows = rules_in(problem), {}
    if rules and rules.stated.prizes:
        rows["prize"] = length_text(rules.prize_of(route))
    if rules and rules.has_windows and (schedule := schedule_of(problem, route)):
        rows["lateness"] = schedule.timing.clock.duration_text(schedule.lateness)
    return rows
