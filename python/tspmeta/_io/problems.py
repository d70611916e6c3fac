"""Read a problem from a file of any supported kind."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from tspmeta._io.formats import parse
from tspmeta._io.options import Options, checked_options
from tspmeta._io.text.files import File, errors_naming, name_of, read_content
from tspmeta._model.cities import City
from tspmeta._model.lengths import data_of
from tspmeta._model.problem import (
    Problem,
    changed,
    source_of,
    with_stated_shape,
    with_waiting_rules,
)
from tspmeta._model.shape import USUALLY_CLOSED
from tspmeta._system.errors import warn
from tspmeta._system.wording import advice
from tspmeta._tables.doubts import warn_of_rounding


def read(
    path: File,
    *,
    metric: str | None = None,
    closed: bool = USUALLY_CLOSED,
    start: City | None = None,
    end: City | None = None,
    required: Iterable[Iterable[City]] = (),
    columns: Sequence[int | str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    directed: bool | None = None,
    stops: Iterable[int | str] | None = None,
    missing: object = None,
    sheet: int | str | None = None,
    layout: str | None = None,
    rows: tuple[int, int | None] | None = None,
    names: int | str | None = None,
    rules: bool | Mapping[str, Any] = False,
) -> Problem:
    """Read places, distances or a network's edges from a file, gzipped or not.

    It may be TSPLIB, delimited text, a workbook, JSON, GeoJSON, GPX, KML, KMZ, a NumPy array or
    a router's matrix. The content decides which it is, not the file's name. Where that takes a
    guess, an InputError or an InputWarning names the argument that settles it.

    Benchmark files with precedences, groups, prizes or time windows come with those rules, and
    with their own ends unless `closed`, `start` or `end` is given.

    Args:
        path: The file's path, or the file open for reading, as text or as bytes.
        metric: Replaces the file's own metric; "explicit" says that a table holds distances.
        closed: False for a route that does not return to its first city.
        start: The first city, by 0-based index or name. In a list of edges, always by label.
        end: The last city, likewise. It makes the route open, unless it is `start`.
        required: Pairs of cities that must be neighbours, besides the file's fixed edges.
        columns: By header or 0-based position: a table's coordinates; an edge list's from, to and
            cost, or its cost alone; or ["distance"] for a router's distances.
        decimal: The decimal mark, "." or ",".
        encoding: The text encoding, such as "cp1251".
        directed: False if each edge or distance holds both ways, and True if not.
        stops: The labels of the nodes to visit in a list of edges; all by default.
        missing: The values that mean no edge in a table of distances, such as 0, -1, or "" for
            blank cells; () if all are real costs.
        sheet: A workbook's sheet, by name or 0-based position, or the part of a map's file.
        layout: What a table holds: "places", "matrix" or "edges".
        rows: The table's first and last row, counted from 1 as an editor does; None for the end.
        names: The column of the cities' names, by header or 0-based position.
        rules: True takes opening hours, visit lengths, order, groups and priorities from columns
            with their usual headers. A dict names the columns, as in {"opens": "From"}. Clock
            times also need a speed, which `Problem.with_rules` adds.
    """
    options = checked_options(
        metric=metric,
        columns=columns,
        decimal=decimal,
        encoding=encoding,
        directed=directed,
        stops=stops,
        missing=missing,
        sheet=sheet,
        layout=layout,
        rows=rows,
        names=names,
        rules=rules,
        shape=(closed is USUALLY_CLOSED or closed, start, end),
    )
    problem = with_stated_shape(read_cities(path, options), closed, start, end, required)
    return with_waiting_rules(problem)


def read_cities(path: File, options: Options) -> Problem:
    """Return the file's problem, whose route is yet to be given its shape."""
    stem, suffix = os.path.splitext(os.path.basename(name_of(path)).removesuffix(".gz"))
    options = replace(options, suffix=suffix.lower())
    with errors_naming(path) as file:
        problem = parse(read_content(file, options.encoding), options)
        if problem.points is not None and options.metric is None:
            warn_of_rounding(problem.points, problem.metric)
        is_free = problem.matrix is not None and len(problem) > 1 and not problem.matrix[0].any()
        if (
            is_free
            and not data_of(problem).any()
            and options.missing is None
            and source_of(problem).stops is None
        ):
            warn(
                "all costs are zero, so every route is as short as any other. If that is meant, "
                f"give {advice(missing=())}."
            )
    return changed(problem, name=problem.name or stem)
