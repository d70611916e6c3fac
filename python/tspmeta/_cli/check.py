"""`tspmeta check`: is this a route of that problem, and how long is it?"""

from pathlib import Path
from typing import Annotated

from tspmeta._cli import loading
from tspmeta._cli.declarations import Argument
from tspmeta._io import read_tour
from tspmeta._model.arrays import permutation
from tspmeta._model.lengths import length_of
from tspmeta._model.validity import route_fault
from tspmeta._system.errors import InputError
from tspmeta._system.wording import length_text


def check(
    file: loading.File,
    tour: Annotated[Path, Argument("A saved route, or a list of numbers.", "TOUR")],
    is_open: loading.Open = False,
    start: loading.Start = None,
    end: loading.End = None,
    metric: loading.Metric = None,
    columns: loading.Columns = None,
    decimal: loading.Decimal = None,
    encoding: loading.Encoding = None,
    directed: loading.Directed = None,
    stops: loading.Stops = None,
    missing: loading.Missing = None,
    sheet: loading.Sheet = None,
) -> None:
    """Check that a tour is valid, and measure it."""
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
    order = permutation(read_tour(tour), len(problem), str(tour))
    if fault := route_fault(problem, order, first=1):
        raise InputError(f"{tour}: the route {fault}.")
    print(loading.headline(problem))
    print(f"valid, length {length_text(length_of(problem, order))}")
