"""`tspmeta solve`: from a file to a route."""

import signal
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import tspmeta
from tspmeta._api.animate import Film, check_animation
from tspmeta._api.result import Interrupted, Result
from tspmeta._api.saving import PICTURES, check_output
from tspmeta._cli import loading
from tspmeta._cli.entrants import named_method, setting_pairs, source_file
from tspmeta._cli.outputs import check_apart
from tspmeta._cli.parser import Parser
from tspmeta._cli.report import json_report, text_report
from tspmeta._cli.terminal import say, shows_progress, tell
from tspmeta._driver.method import with_settings
from tspmeta._methods.registry import resolve
from tspmeta._model.problem import Problem, rules_in
from tspmeta._system.errors import InputError

_MOST_QUICKLY_PROVEN = 400
_LIMITS = ("time_limit", "iterations", "evaluations", "stall", "stall_seconds")


def parser() -> Parser:
    """Return the command's parser."""
    summary = "Find a short route. Ctrl-C stops the search and keeps the best route so far."
    parser = Parser("tspmeta solve", "FILE", summary)
    loading.declare_file(parser)
    parser.heading("search")
    parser.option(
        "--method -m", "NAME", "One of `tspmeta methods`, or module:name.", default="auto"
    )
    parser.option(
        "--set", "NAME=VALUE", "Set a parameter of the method; repeatable.", action="append"
    )
    parser.option("--seed", "N", "Repeats a search.", int)
    parser.option("--threads", "N", "All cores by default.", int)
    parser.option("--initial", "TOUR", "A tour to improve on.", Path)
    parser.heading("stop at the first of")
    parser.option("--time-limit -t", "SECONDS", "This long a search.", float)
    parser.option("--iterations", "N", "This many iterations.", int)
    parser.option("--evaluations", "N", "This many tours measured.", int)
    parser.option("--stall", "N", "This many iterations without improvement.", int)
    parser.option("--stall-seconds", "SECONDS", "This long without improvement.", float)
    parser.option("--target", "LENGTH", "A route this short.", float)
    loading.declare_route(parser)
    parser.heading("output")
    formats = "Save as .html .xlsx .csv .tour .json .geojson .gpx; repeatable."
    parser.option("--output -o", "FILE", formats, Path, action="append")
    parser.option("--plot", "FILE", "Draw the route as .png or .svg.", Path)
    parser.option("--animate", "FILE", "Draw the run as a .gif.", Path)
    parser.switch("--json", "Print the result as JSON.")
    parser.switch("--bound", "Prove how far from optimal it can be.")
    parser.switch("--quiet -q", "Show no progress bar.")
    loading.declare_reading(parser)
    return parser


def run(given: Namespace) -> None:
    """Read the problem, search, and deliver the route."""
    method = named_method(given.method)
    method = with_settings(resolve(method), setting_pairs(given.set)) if given.set else method
    problem, initial = loading.load_problem(given), given.initial
    paths = _checked_outputs(given, problem)
    warm_start = loading.load_route(initial, problem) if initial else None
    limits = {name: getattr(given, name) for name in _LIMITS}
    is_unlimited = set(limits.values()) == {None}
    if given.method == "exact" and len(problem) > _MOST_QUICKLY_PROVEN and is_unlimited:
        tell(
            f"A proof for {len(problem):,} cities may never finish. Ctrl-C or --time-limit ends "
            "it with the best route and a lower bound."
        )
    film = Film(problem) if given.animate else None
    try:
        result = (film.solve if film else partial(tspmeta.solve, problem))(
            method,
            seed=given.seed,
            threads=given.threads,
            initial=warm_start,
            target=given.target,
            progress=shows_progress() and not given.quiet,
            **limits,
        )
    except Interrupted as interruption:
        if interruption.result is not None:
            tell("Interrupted; this is the best route so far.")
            _deliver(interruption.result, paths, given.json, with_bound=False)
            if film:
                film.save(interruption.result, given.animate)
        raise SystemExit(130) from None
    _deliver(result, paths, given.json, given.bound)
    if film:
        film.save(result, given.animate)


def _checked_outputs(given: Namespace, problem: Problem) -> list[Path]:
    """Return the files to write, or refuse them before any time goes into the search."""
    if given.plot is not None and given.plot.suffix.lower() not in PICTURES:
        raise InputError(f"--plot {given.plot}: the name must end in {' or '.join(PICTURES)}.")
    paths: list[Path] = list(dict.fromkeys(filter(None, [*(given.output or []), given.plot])))
    # The same name for both asks for a tour to be improved in place.
    initial = None if given.initial in paths else given.initial
    check_apart(
        [*paths, given.animate], [*loading.files_read(given), initial, source_file(given.method)]
    )
    for path in paths:
        check_output(path, problem)
    if given.animate:
        check_animation(given.animate)
    return paths


def _deliver(result: Result, paths: list[Path], as_json: bool, with_bound: bool) -> None:
    """Save and print the result. Whichever part of that fails, the others are still done."""
    bound, saved = result.lower_bound if with_bound or not result.optimal else None, False
    failures = []
    try:
        with _ctrl_c_deferred():
            for path in paths:
                try:
                    result.save(path)
                    saved |= path.suffix.lower() not in PICTURES
                except InputError as error:
                    failures.append(str(error))
        if failures:
            raise InputError(" ".join(failures))
        if with_bound and (rules := rules_in(result.problem)) and rules.may_skip:
            if bound is None:
                tell("No bound is known where cities may be skipped; -m exact proves small ones.")
        elif with_bound and not result.optimal:
            held_karp = tspmeta.lower_bound(result.problem)
            bound = held_karp if bound is None else max(bound, held_karp)
    finally:
        with _ctrl_c_deferred():
            report = json_report(result, bound) if as_json else text_report(result, bound, saved)
            say(report, is_only_copy=not saved)


@contextmanager
def _ctrl_c_deferred() -> Iterator[None]:
    """Hold back Ctrl-C, so that an impatient second press does not lose the route."""
    presses: list[int] = []
    previous = signal.signal(signal.SIGINT, lambda number, _: presses.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
    if presses:
        raise SystemExit(130)
