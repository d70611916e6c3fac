"""Read a problem from a file of any supported kind."""

import os
from collections.abc import Iterable, Sequence

from tspmeta._io.sections import is_tsplib
from tspmeta._io.text import errors_naming, read_text
from tspmeta._io.tsplib import parse_tsplib
from tspmeta._model.errors import InputError
from tspmeta._model.metrics import checked_metric
from tspmeta._model.names import quoted
from tspmeta._model.problem import City, Problem


def read(
    path: str | os.PathLike[str],
    *,
    metric: str | None = None,
    closed: bool = True,
    start: City | None = None,
    end: City | None = None,
    required: Iterable[Iterable[City]] = (),
    columns: Sequence[int | str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read a TSPLIB file, a table of places or a square table of distances, gzipped or not.

    The content decides which it is, not the file's name. Where a table is ambiguous, the
    InputError names the argument that settles it.

    Args:
        path: The file.
        metric: Replaces the file's own metric; "explicit" says that a table holds distances.
        closed: False for a route that does not return to its first city.
        start: The first city, by 0-based index or name.
        end: The last city, by 0-based index or name. It makes the route open.
        required: Pairs of cities that must be neighbours, besides the file's fixed edges.
        columns: A table's coordinate columns, by header or 0-based position.
        decimal: The decimal mark, "." or ",".
        encoding: The text encoding, such as "cp1251".
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {quoted(decimal)}.")
    if columns is not None:
        _check_columns(columns)
    if metric is not None:
        metric = "explicit" if str(metric).lower() == "explicit" else checked_metric(metric)
    with errors_naming(path) as file:
        text, doubt = read_text(file, encoding)
        if is_tsplib(text):
            if columns is not None:
                raise InputError("columns can be chosen in a table, but this is a TSPLIB file.")
            problem = parse_tsplib(text, metric, decimal)
        elif doubt:
            raise InputError(doubt)
        else:
            from tspmeta._io.tables import parse_table

            problem = parse_table(text, metric, decimal, columns)
    if not problem.name:
        problem = problem._with(name=os.path.splitext(file.name.removesuffix(".gz"))[0])
    if problem.required and isinstance(required, Iterable):
        required = [*required, *problem.required]
    return problem._shaped(closed, start, end, problem.required if required is None else required)


def _check_columns(columns: object) -> None:
    if (
        not isinstance(columns, list | tuple)
        or not all(isinstance(c, str) or (isinstance(c, int) and c >= 0) for c in columns)
        or not 0 < len(columns) == len(set(columns))
    ):
        raise InputError(
            f"columns must be a list of different headers or positions, not {quoted(columns)}."
        )
