"""The options that say how to read a problem, shared by `solve` and `check`."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from tspmeta._io import read
from tspmeta._model.errors import InputError
from tspmeta._model.names import city_index, printable
from tspmeta._model.problem import Problem


def _route(flag: str, metavar: str | None, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Route")


def _reading(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Reading the file")


File = Annotated[
    Path, typer.Argument(metavar="FILE", help="A TSPLIB file, or a table of places or distances.")
]
Open = Annotated[bool, _route("--open", None, "Do not return to the first city.")]
Start = Annotated[str | None, _route("--start", "CITY", "First city: a name, or a number from 1.")]
End = Annotated[str | None, _route("--end", "CITY", "Last city; makes the route open.")]
Metric = Annotated[
    str | None,
    _reading("--metric", "NAME", "euclidean, manhattan, chebyshev, haversine, explicit, EUC_2D..."),
]
Columns = Annotated[
    str | None, _reading("--columns", "A,B", "Coordinate columns: headers, or numbers from 1.")
]
Decimal = Annotated[str | None, _reading("--decimal", "MARK", "The decimal mark: . or ,")]
Encoding = Annotated[str | None, _reading("--encoding", "NAME", "Text encoding, such as cp1251.")]

_NUMBER = re.compile("[0-9]{1,18}")


def load_problem(
    file: Path,
    is_open: bool,
    start: str | None,
    end: str | None,
    metric: str | None,
    columns: str | None,
    decimal: str | None,
    encoding: str | None,
) -> Problem:
    """Read a problem. On the command line, cities and columns count from 1."""
    chosen = None if columns is None else [_column(part.strip()) for part in columns.split(",")]
    problem = read(file, metric=metric, columns=chosen, decimal=decimal, encoding=encoding)
    first, last = _city(problem, start, "--start"), _city(problem, end, "--end")
    return problem._shaped(not is_open, first, last, problem.required)


def headline(problem: Problem) -> str:
    """Describe the problem in a line, so that the user sees how the file was understood."""
    costs = {"explicit": "table of costs", "haversine": "great-circle km"}
    return (
        f"{printable(problem.name)}: {len(problem):,} {'cities' if len(problem) > 1 else 'city'}, "
        f"{'' if problem.symmetric else 'asymmetric '}{costs.get(problem.metric, problem.metric)}, "
        f"{'closed tour' if problem.closed else 'open route'}"
    )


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
        return city_index(text, len(problem), problem.names, option)
    if not 1 <= int(text) <= len(problem):
        raise InputError(f"{option} is {text}, but cities are numbered 1 to {len(problem)}.")
    return int(text) - 1
