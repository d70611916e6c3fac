"""A route as CSV: the user's own rows in visiting order, with the distances."""

import csv
import io
from collections.abc import Sequence
from itertools import accumulate

from tspmeta._io.cells import is_coordinate
from tspmeta._io.rows import Table
from tspmeta._model.names import length_text
from tspmeta._model.problem import Problem
from tspmeta._model.result import ResultData

_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")


def itinerary_csv(result: ResultData) -> str:
    """Return a row for each city, with the leg that leaves it and the total after that leg."""
    problem = result.problem
    table: Table = problem._table or Table("", ",")
    header, rows = _source_rows(table) if problem._table else _made_rows(problem)
    legs = problem._legs(result.tour).tolist()
    legs = [int(leg) for leg in legs] if problem.integral else legs
    legs += [0] * (len(problem) - len(legs))
    output = io.StringIO()
    writer = csv.writer(output, delimiter=";" if table.delimiter == ";" else ",")
    writer.writerow(["order", *map(as_text, header), "leg_to_next", "running_distance"])
    steps = zip(result.tour.tolist(), legs, accumulate(legs), strict=True)
    for order, (city, leg, total) in enumerate(steps, 1):
        cells = [*map(as_text, rows[city]), *[""] * (len(header) - len(rows[city]))]
        distances = (length_text(value).replace(".", table.decimal) for value in (leg, total))
        writer.writerow([order, *cells, *distances])
    text = output.getvalue()
    return text if text.isascii() else "\ufeff" + text  # Excel needs the mark to assume UTF-8.


def _source_rows(table: Table) -> tuple[Sequence[str], Sequence[Sequence[str]]]:
    rows = [cells for _, cells in table.rows()]
    return table.header or [f"column_{i + 1}" for i in range(max(map(len, rows)))], rows


def _made_rows(problem: Problem) -> tuple[Sequence[str], Sequence[Sequence[str]]]:
    header = ["name" if problem.names else "city"]
    columns = [problem.names or [str(city + 1) for city in range(len(problem))]]
    if problem.points is not None:
        dimensions = problem.points.shape[1]
        if problem.metric == "haversine":
            header += ["latitude", "longitude"]
        else:
            header += (
                "xyz"[:dimensions] if dimensions <= 3 else map("x{}".format, range(dimensions))
            )
        columns += [list(map(repr, axis)) for axis in problem.points.T.tolist()]
    return header, list(zip(*columns, strict=True))


def as_text(cell: str) -> str:
    """Keep a spreadsheet from running a cell as a formula."""
    risky = cell.lstrip(" ").startswith(_FORMULA_SIGNS) and not is_coordinate(cell)
    return "'" + cell if risky else cell
