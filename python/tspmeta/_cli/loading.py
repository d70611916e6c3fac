"""The options that say how to read a problem, shared by `solve` and `check`."""

import csv
import re
from argparse import Namespace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tspmeta._cli.parser import Parser, one_of
from tspmeta._cli.rules import declare_rules, with_given_rules
from tspmeta._io.options import LAYOUTS, Options, checked_options
from tspmeta._io.problems import read_cities
from tspmeta._io.text.files import errors_naming, read_content
from tspmeta._io.tours import read_tour
from tspmeta._model.graphs.places import PlaceStops
from tspmeta._model.problem import Problem, checked_tour, cities_of, shape_of, source_of, with_shape
from tspmeta._model.shape import with_ends
from tspmeta._system.errors import InputError
from tspmeta._system.wording import printable, quoted

_NUMBER = re.compile("[0-9]{1,18}")


def declare_file(parser: Parser) -> None:
    """Declare the problem's file."""
    text = "Places, distances or edges: a table, TSPLIB, JSON, GPX or KML. "
    parser.argument(
        "file", text + "For places on streets, three: PLACES EDGES NODES.", Path, nargs="+"
    )


def declare_route(parser: Parser) -> None:
    """Declare the options that shape the route."""
    parser.heading("route")
    parser.switch("--open", "Do not return to the first city.")
    parser.option("--start", "CITY", "First city: a name, or a number from 1.")
    parser.option("--end", "CITY", "Last city; makes the route open.")
    declare_rules(parser)


def declare_reading(parser: Parser) -> None:
    """Declare the options that say how to read the file."""
    parser.heading("reading the file")
    parser.option(
        "--layout", "KIND", "What a table holds: places, matrix or edges.", one_of(*LAYOUTS)
    )
    parser.option("--rows", "FIRST-LAST", "The table's rows, as an editor counts them.")
    parser.option("--names", "COLUMN", "The cities' names: a header, or a number from 1.")
    parser.option(
        "--metric", "NAME", "euclidean, manhattan, cosine, haversine, explicit, EUC_2D..."
    )
    parser.option(
        "--columns", "A,B", "The coordinates, or an edge's cost: headers, or numbers from 1."
    )
    parser.option("--decimal", "MARK", "The decimal mark: . or ,")
    parser.option("--encoding", "NAME", "Text encoding, such as cp1251.")
    parser.toggle("--directed", "--undirected", "Whether edges hold one way or both.")
    parser.option(
        "--stops",
        "A,B",
        "Nodes to visit in a list of edges; @FILE has one a line.",
        action="append",
    )
    parser.option(
        "--missing",
        "VALUE",
        "What means no edge: 0, -1, blank, or none; repeatable.",
        action="append",
    )
    parser.option("--sheet", "NAME", "A workbook's sheet, or a part of a map's file.")


def load_problem(given: Namespace) -> Problem:
    """Read a problem. On the command line, cities and columns count from 1."""
    files, is_open, start, end = given.file, given.open, given.start, given.end
    options = checked_options(
        metric=given.metric,
        columns=None if given.columns is None else list(map(_column, given.columns.split(","))),
        decimal=given.decimal,
        encoding=given.encoding,
        directed=given.directed,
        stops=_labels(given.stops) if given.stops else None,
        missing=_values(given.missing) if given.missing else None,
        sheet=given.sheet,
        layout=given.layout,
        rows=None if given.rows is None else _rows(given.rows),
        names=None if given.names is None else _column(given.names),
        rules=_rule_columns(given.rule) if given.rule else given.rules,
        shape=(not is_open, start, end),
    )
    problem = _read(files, options)
    if not cities_of(problem).are_nodes:
        first, last = _city(problem, start, "--start"), _city(problem, end, "--end")
        shape = with_ends(shape_of(problem), False if is_open else None, first, last)
        problem = with_shape(problem, shape)
    return with_given_rules(problem, given)


def load_route(path: Path, problem: Problem) -> NDArray[np.int32]:
    """Read a list of the problem's cities: all, unless its rules let some be skipped."""
    return checked_tour(problem, read_tour(path) + 1, str(path), first=1)


def files_read(given: Namespace) -> list[str | Path]:
    """Return the files that `load_problem` opens."""
    return [*given.file, *(text[1:] for text in given.stops or () if text.startswith("@"))]


def headline(problem: Problem) -> str:
    """Describe the problem in a line, so that the user sees how the file was understood."""
    costs = {"explicit": "table of costs", "haversine": "great-circle km"}
    metric = costs.get(problem.metric, problem.metric)
    if (stops := source_of(problem).stops) is not None:
        nodes = stops.own_nodes if isinstance(stops, PlaceStops) else len(stops.network.labels)
        metric = f"shortest paths among {nodes:,} nodes"
    return printable(
        f"{problem.name}: {len(problem):,} {'cities' if len(problem) > 1 else 'city'}, "
        f"{'' if problem.symmetric else 'asymmetric '}{metric}, "
        f"{'closed tour' if problem.closed else 'open route'}"
        + (f"; {source_of(problem).reading}" if source_of(problem).reading else "")
    )


def _read(files: list[Path], options: Options) -> Problem:
    if len(files) == 1:
        return read_cities(files[0], options)
    if len(files) != 3:
        raise InputError(
            f"{quoted(str(files[1 if len(files) == 2 else 3]))} is one argument too many. Give one "
            "file, or three: places, edges and nodes."
        )
    from tspmeta._io.streets import read_places_on_streets

    return read_places_on_streets(files[0], files[1], files[2], options)


def _labels(texts: list[str]) -> list[str]:
    labels = []
    for text in texts:
        if text.startswith("@"):
            with errors_naming(text[1:]) as path:
                if isinstance(content := read_content(path), bytes):
                    raise InputError("the stops must be text, with one on each line.")
            labels += content.content.split("\n")
        else:
            labels += next(csv.reader([printable(text)], skipinitialspace=True), [])
    return [label.strip() for label in labels if label.strip()]


def _values(texts: list[str]) -> list[object]:
    values: list[object] = []
    for text in (part.strip() for own in texts for part in own.split(",")):
        if text.lower() not in ("none", "()"):
            try:
                values.append(int(text) if _NUMBER.fullmatch(text.lstrip("-")) else float(text))
            except ValueError:
                values.append(text)
    return values


def _rule_columns(texts: list[str]) -> dict[str, int | str]:
    pairs = [text.partition("=") for text in texts if text != "none"]
    if wrong := next((rule for rule, equals, _ in pairs if not equals), None):
        raise InputError(
            f"--rule takes a rule and its column, as in opens=From, not {quoted(wrong)}."
        )
    return {rule: _column(column) for rule, _, column in pairs}


def _rows(text: str) -> tuple[int, int | None]:
    if not (ends := re.fullmatch(r" ?([0-9]{0,18}) ?(?:[-:,]|\.\.) ?([0-9]{0,18}) ?", text)):
        raise InputError(
            f"--rows takes the first and the last, as in 3-20 or 3-, not {quoted(text)}."
        )
    return int(ends[1] or 1), int(ends[2]) if ends[2] else None


def _column(word: str) -> int | str:
    text = word.strip()
    if not _NUMBER.fullmatch(text):
        return text
    if int(text) == 0:
        raise InputError("columns count from 1.")
    return int(text) - 1


def _city(problem: Problem, text: str | None, option: str) -> int | None:
    if text is None:
        return None
    if text in (problem.names or ()) or not _NUMBER.fullmatch(text):
        return cities_of(problem).index(text, option)
    if not 1 <= int(text) <= len(problem):
        raise InputError(f"{option} is {text}, but cities are numbered 1 to {len(problem)}.")
    return int(text) - 1
