"""The options that give a route rules, shared by `solve` and `check`."""

from argparse import Namespace
from contextlib import suppress
from typing import Any

from tspmeta._cli.parser import Parser
from tspmeta._model.problem import Problem, source_of, stated_rules
from tspmeta._model.rules.clock import moment_of
from tspmeta._model.rules.timing import lacks_speed, speed_example
from tspmeta._system.errors import InputError
from tspmeta._system.wording import advice


def declare_rules(parser: Parser) -> None:
    """Declare the options that take rules from columns, and those of the day."""
    parser.heading("rules")
    parser.switch("--rules", "Keep the rules in columns such as opens, closes, service and after.")
    text = "Name a rule's column instead, as in opens=From; repeatable."
    parser.option("--rule", "RULE=COLUMN", text, action="append")
    parser.option("--speed", "SPEED", "Such as '30 km/h', or 500/min in the costs' unit.", _number)
    parser.option("--depart", "TIME", "When the route begins, such as 08:00.", _number)
    parser.option("--return-by", "TIME", "When it must be back, or at its last stop.", _number)
    parser.option("--budget", "LENGTH", "The greatest length allowed.", _length)
    parser.switch("--allow-late", "If windows cannot all be kept, be least late.")


def with_given_rules(problem: Problem, given: Namespace) -> Problem:
    """Add the options' rules to those of the file."""
    windows: list[Any] | None = None
    day = {"--depart": given.depart, "--return-by": given.return_by}
    kinds = {moment_of(own, flag)[1] for flag, own in day.items() if own is not None}
    if kinds:
        if problem.start is None and not problem.closed:
            raise InputError("On an open route, --depart and --return-by need a --start.")
        windows = [None] * len(problem)
        windows[problem.start or 0] = tuple(day.values())
    speed, has_clock = given.speed, bool(kinds - {"number"})
    if speed is None and lacks_speed(stated_rules(problem), has_clock):
        if not source_of(problem).is_in_seconds:
            example = advice(speed=speed_example(problem))
            raise InputError(f"Clock times need a speed, such as {example}.")
        speed = "1/s"
    return problem.with_rules(
        windows=windows, speed=speed, budget=given.budget, allow_late=given.allow_late
    )


def _number(text: str) -> int | float | str:
    with suppress(ValueError):
        return _length(text)
    return text


def _length(text: str) -> int | float:
    return int(text) if text.isdecimal() and len(text) < 19 else float(text)
