"""Reading problems and tours, and writing results."""

import os
from collections.abc import Iterable

from tspmeta._errors import InputError
from tspmeta._io.text import errors_naming, read_text
from tspmeta._io.tsplib import parse_tsplib
from tspmeta._metrics import checked_metric
from tspmeta._problem import City, Problem

__all__ = ["read"]


def read(
    path: str | os.PathLike[str],
    *,
    metric: str | None = None,
    closed: bool = True,
    start: City | None = None,
    end: City | None = None,
    required: Iterable[Iterable[City]] = (),
    encoding: str | None = None,
    decimal: str | None = None,
) -> Problem:
    """Read a problem from a TSPLIB file."""
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
    metric = None if metric is None else checked_metric(metric)
    with errors_naming(path) as file:
        problem = parse_tsplib(read_text(file, encoding).content, metric, decimal)
    problem = problem._with(name=problem.name or file.name.partition(".")[0])
    return problem._shaped(closed, start, end, [*required, *problem.required])
