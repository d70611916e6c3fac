"""`tspmeta solve`: from a file to a route."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import tspmeta
from tspmeta._api.result import Interrupted, Result
from tspmeta._api.saving import PICTURES, check_output
from tspmeta._cli import loading
from tspmeta._cli.declarations import Option
from tspmeta._cli.entrants import named_method, setting_pairs
from tspmeta._cli.report import json_report, text_report
from tspmeta._driver.method import with_settings
from tspmeta._io import read_tour
from tspmeta._methods.registry import resolve
from tspmeta._model.arrays import permutation
from tspmeta._system.errors import InputError

_MOST_QUICKLY_PROVEN = 400


def _search(text: str, *flags: str, metavar: str) -> Option:
    return Option(text, flags, metavar, "Search")


def _stop(text: str, *flags: str, metavar: str = "N") -> Option:
    return Option(text, flags, metavar, "Stop at the first of")


def _output(text: str, *flags: str, metavar: str | None = None) -> Option:
    return Option(text, flags, metavar, "Output")


def solve(
    file: loading.File,
    method: Annotated[
        str, _search("One of `tspmeta methods`, or module:name.", "--method", "-m", metavar="NAME")
    ] = "auto",
    settings: Annotated[
        list[str] | None,
        _search("Set a parameter of the method; repeatable.", "--set", metavar="NAME=VALUE"),
    ] = None,
    seed: Annotated[int | None, _search("Repeats a search.", metavar="N")] = None,
    threads: Annotated[int | None, _search("All cores by default.", metavar="N")] = None,
    initial: Annotated[Path | None, _search("A tour to improve on.", metavar="TOUR")] = None,
    time_limit: Annotated[
        float | None, _stop("This long a search.", "--time-limit", "-t", metavar="SECONDS")
    ] = None,
    iterations: Annotated[int | None, _stop("This many iterations.")] = None,
    evaluations: Annotated[int | None, _stop("This many tours measured.")] = None,
    stall: Annotated[int | None, _stop("This many iterations without improvement.")] = None,
    stall_seconds: Annotated[
        float | None, _stop("This long without improvement.", metavar="SECONDS")
    ] = None,
    target: Annotated[float | None, _stop("A route this short.", metavar="LENGTH")] = None,
    is_open: loading.Open = False,
    start: loading.Start = None,
    end: loading.End = None,
    outputs: Annotated[
        list[Path] | None,
        _output(
            "Save as .tour, .csv, .json, .geojson or .gpx; repeatable.",
            "--output",
            "-o",
            metavar="FILE",
        ),
    ] = None,
    plot: Annotated[Path | None, _output("Draw the route as .png or .svg.", metavar="FILE")] = None,
    as_json: Annotated[bool, _output("Print the result as JSON.", "--json")] = False,
    bound: Annotated[bool, _output("Prove how far from optimal it can be.", "--bound")] = False,
    quiet: Annotated[bool, _output("Show no progress bar.", "--quiet", "-q")] = False,
    metric: loading.Metric = None,
    columns: loading.Columns = None,
    decimal: loading.Decimal = None,
    encoding: loading.Encoding = None,
    directed: loading.Directed = None,
    stops: loading.Stops = None,
    missing: loading.Missing = None,
    sheet: loading.Sheet = None,
) -> None:
    """Find a short route. Ctrl-C stops the search and keeps the best route so far."""
    chosen = named_method(method)
    chosen = with_settings(resolve(chosen), setting_pairs(settings)) if settings else chosen
    problem = loading.load_problem(
        file,
        is_open,
        start,
        end,
        metric=metric,
        columns=columns,
        decimal=decimal,
        encoding=encoding,
        directed=directed,
        stops=stops,
        missing=missing,
        sheet=sheet,
    )
    if plot is not None and plot.suffix.lower() not in PICTURES:
        raise InputError(f"--plot {plot}: the name must end in {' or '.join(PICTURES)}.")
    paths = [*(outputs or []), *([plot] if plot else [])]
    for path in paths:
        if path.resolve() == file.resolve():
            raise InputError(f"Cannot write {path}: it is the input file.")
        check_output(path, problem)
    warm_start = permutation(read_tour(initial), len(problem), str(initial)) if initial else None
    limits = (time_limit, iterations, evaluations, stall, stall_seconds)
    if method == "exact" and len(problem) > _MOST_QUICKLY_PROVEN and limits == (None,) * 5:
        print(
            f"A proof for {len(problem):,} cities may never finish. Ctrl-C or --time-limit ends "
            "it with the best route and a lower bound.",
            file=sys.stderr,
        )
    try:
        result = tspmeta.solve(
            problem,
            chosen,
            seed=seed,
            threads=threads,
            initial=warm_start,
            time_limit=time_limit,
            iterations=iterations,
            evaluations=evaluations,
            stall=stall,
            stall_seconds=stall_seconds,
            target=target,
            progress=sys.stderr.isatty() and not quiet,
        )
    except Interrupted as interruption:
        if interruption.result is not None:
            print("Interrupted; this is the best route so far.", file=sys.stderr)
            _deliver(interruption.result, paths, as_json, with_bound=False)
        raise SystemExit(130) from None
    _deliver(result, paths, as_json, bound)


def _deliver(result: Result, paths: list[Path], as_json: bool, with_bound: bool) -> None:
    """Save and print the result. If a file or the bound fails, the route is still printed."""
    bound, saved = result.lower_bound if with_bound or not result.optimal else None, False
    try:
        with _ctrl_c_deferred():
            for path in paths:
                result.save(path)
                saved |= path.suffix.lower() not in PICTURES
        if with_bound and not result.optimal:
            held_karp = tspmeta.lower_bound(result.problem)
            bound = held_karp if bound is None else max(bound, held_karp)
    finally:
        with _ctrl_c_deferred():
            print(json_report(result, bound) if as_json else text_report(result, bound, saved))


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
