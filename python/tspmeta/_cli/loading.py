"""The options that say how to read a problem, shared by `solve` and `check`."""

import csv
import re
from pathlib import Path
from typing import Annotated, Any

from tspmeta._cli.declarations import Argument, Option
from tspmeta._io.options import checked_options
from tspmeta._io.problems import read_cities
from tspmeta._io.text.files import errors_naming, read_content
from tspmeta._model.problem import Problem, cities_of, source_of, with_shape
from tspmeta._model.shape import shape_between
from tspmeta._system.errors import InputError
from tspmeta._system.wording import printable


def _route(flag: str, metavar: str | None, text: str) -> Option:
    return Option(text, (flag,), metavar, "Route")


def _reading(flag: str, metavar: str | None, text: str) -> Option:
    return Option(text, (flag,), metavar, "Reading the file")


File = Annotated[
    Path,
    Argument("Places, distances or edges: a table, TSPLIB, JSON, GPX or KML.", "FILE"),
]
Open = Annotated[bool, _route("--open", None, "Do not return to the first city.")]
Start = Annotated[str | None, _route("--start", "CITY", "First city: a name, or a number from 1.")]
End = Annotated[str | None, _route("--end", "CITY", "Last city; makes the route open.")]
Metric = Annotated[
    str | None,
    _reading("--metric", "NAME", "euclidean, manhattan, cosine, haversine, explicit, EUC_2D..."),
]
Columns = Annotated[
    str | None,
    _reading("--columns", "A,B", "The coordinates, or an edge's cost: headers, or numbers from 1."),
]
Decimal = Annotated[str | None, _reading("--decimal", "MARK", "The decimal mark: . or ,")]
Encoding = Annotated[str | None, _reading("--encoding", "NAME", "Text encoding, such as cp1251.")]
Directed = Annotated[
    bool | None, _reading("--directed/--undirected", None, "Whether edges hold one way or both.")
]
Stops = Annotated[
    list[str] | None,
    _reading("--stops", "A,B", "Nodes to visit in a list of edges; @FILE has one a line."),
]
Missing = Annotated[
    list[str] | None,
    _reading("--missing", "VALUE", "What means no edge: 0, -1, blank, or none; repeatable."),
]
Sheet = Annotated[
    str | None, _reading("--sheet", "NAME", "A workbook's sheet, or a part of a map's file.")
]

_NUMBER = re.compile("[0-9]{1,18}")


def load_problem(
    file: Path,
    is_open: bool,
    start: str | None,
    end: str | None,
    *,
    columns: str | None,
    stops: list[str] | None,
    missing: list[str] | None,
    **others: Any,
) -> Problem:
    """Read a problem. On the command line, cities and columns count from 1."""
    chosen = None if columns is None else [_column(part.strip()) for part in columns.split(",")]
    options = checked_options(
        columns=chosen,
        stops=_labels(stops) if stops else None,
        missing=_values(missing) if missing else None,
        shape=(not is_open, start, end),
        **others,
    )
    problem = read_cities(file, options)
    if source_of(problem).stops is not None:
        return problem
    first, last = _city(problem, start, "--start"), _city(problem, end, "--end")
    return with_shape(problem, shape_between(not is_open, first, last, problem.required))


def headline(problem: Problem) -> str:
    """Describe the problem in a line, so that the user sees how the file was understood."""
    costs = {"explicit": "table of costs", "haversine": "great-circle km"}
    metric = costs.get(problem.metric, problem.metric)
    if (stops := source_of(problem).stops) is not None:
        metric = f"shortest paths among {len(stops.network.labels):,} nodes"
    return printable(
        f"{problem.name}: {len(problem):,} {'cities' if len(problem) > 1 else 'city'}, "
        f"{'' if problem.symmetric else 'asymmetric '}{metric}, "
        f"{'closed tour' if problem.closed else 'open route'}"
        + (f"; {source_of(problem).reading}" if source_of(problem).reading else "")
    )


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


def _column(text: str) -> int | str:
    if not _NUMBER.fullmatch(text):
        return text
    if int(text) == 0:
        raise InputError("--columns counts from 1.")
    return int(text) - 1


def _city(problem: Problem, text: str | None, option: str) -> int | None:
    if text is None:
        return None
    if text in (problem.names or ()) or not _NUMBER.fullmatch(text):
        return cities_of(problem).index(text, option)
    if not 1 <= int(text) <= len(problem):
        raise InputError(f"{option} is {text}, but cities are numbered 1 to {len(problem)}.")
    return int(text) - 1
