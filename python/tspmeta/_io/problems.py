"""Read a problem from a file of any supported kind."""

import os
from collections.abc import Iterable, Sequence

from tspmeta._io.formats import parse
from tspmeta._io.options import Options, checked_options
from tspmeta._io.text.files import errors_naming, read_content
from tspmeta._model.cities import City
from tspmeta._model.problem import Problem, changed, with_stated_shape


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
    directed: bool | None = None,
    stops: Iterable[int | str] | None = None,
    missing: object = None,
    sheet: int | str | None = None,
) -> Problem:
    """Read places, distances or a network's edges from a file, gzipped or not.

    It may be TSPLIB, delimited text, a workbook, JSON, GeoJSON, GPX, KML, KMZ, or a matrix from
    OSRM or Valhalla. The content decides which it is, not the file's name. Where that takes a
    guess, an InputError or an InputWarning names the argument that settles it.

    Args:
        path: The file.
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
        shape=(closed, start, end),
    )
    return with_stated_shape(read_cities(path, options), closed, start, end, required)


def read_cities(path: str | os.PathLike[str], options: Options) -> Problem:
    """Return the file's problem, whose route is yet to be given its shape."""
    with errors_naming(path) as file:
        problem = parse(read_content(file, options.encoding), options)
    return changed(problem, name=problem.name or os.path.splitext(file.name.removesuffix(".gz"))[0])
