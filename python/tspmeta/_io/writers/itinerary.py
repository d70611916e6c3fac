"""A route as CSV: the user's own rows in visiting order, with the distances."""

import csv
import io
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from tspmeta._io.writers.rule_columns import Cell, rule_columns
from tspmeta._model.graphs.places import PlaceStops
from tspmeta._model.lengths import legs_of
from tspmeta._model.problem import Problem, rules_in, source_of
from tspmeta._model.result import ResultData, skipped_stops, way_of
from tspmeta._system.wording import length_text, printable
from tspmeta._tables.cells import is_coordinate
from tspmeta._tables.table import Table

CITY_NUMBER = "city_number"
"""The column that gives each city's place in the problem, from 1."""

_FORMULA_SIGNS = ("=", "+", "-", "@")


class _Itinerary(NamedTuple):
    """Rows in visiting order. `numbers` is None if the rows give the cities' numbers already."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    legs: list[int | float]
    numbers: list[str] | None
    skipped: Sequence[Sequence[str]]


def itinerary_csv(result: ResultData) -> str:
    """Return a row for each city, with the leg that leaves it and the total after that leg.

    Skipped cities come last. They have no order and no number, so no reader takes them for stops.
    """
    problem = result.problem
    table = source_of(problem).table
    delimiter, decimal = (table.delimiter, table.decimal) if table else (",", ".")
    stops = source_of(problem).stops
    lists_nodes = stops is not None and not isinstance(stops, PlaceStops)
    header, rows, legs, numbers, skipped = _whole_way(result) if lists_nodes else _stops(result)
    legs = [int(leg) for leg in legs] if problem.integral else legs
    legs += [0] * (len(rows) - len(legs))
    rules = rules_in(problem)
    columns = rule_columns(result, rules) if rules else {}
    visits = zip(*columns.values(), strict=True)

    def own_cells(row: Sequence[str]) -> list[str]:
        return [*map(as_text, row), *[""] * (len(header) - len(row))]

    def written(cell: Cell) -> str:
        return cell if isinstance(cell, str) else length_text(cell).replace(".", decimal)

    output = io.StringIO()
    writer = csv.writer(output, delimiter=";" if delimiter == ";" else ",")
    writer.writerow(
        [
            "order",
            *map(as_text, header),
            "leg_to_next",
            "running_distance",
            *columns,
            *[CITY_NUMBER] * bool(numbers),
        ]
    )
    for step, (row, leg, total) in enumerate(zip(rows, legs, accumulate(legs), strict=True)):
        number = (numbers or [])[step : step + 1]
        visit = next(visits) if columns and any(number) else [""] * len(columns)
        writer.writerow([step + 1, *own_cells(row), *map(written, (leg, total, *visit)), *number])
    for row in skipped:
        writer.writerow(["", *own_cells(row), "", "", "skipped", *[""] * len(columns)])
    text = output.getvalue()
    return text if text.isascii() else "\ufeff" + text  # Excel needs the mark to assume UTF-8.


def _stops(result: ResultData) -> _Itinerary:
    problem, tour = result.problem, result.tour.tolist()
    table = source_of(problem).table
    header, rows = _source_rows(table) if table else _made_rows(problem)
    has_numbers = table or problem.names or rules_in(problem)
    numbers = [str(city + 1) for city in tour] if has_numbers else None
    return _Itinerary(
        header,
        [rows[city] for city in tour],
        legs_of(problem, result.tour).tolist(),
        numbers,
        [rows[city] for city in result.skipped],
    )


def _whole_way(result: ResultData) -> _Itinerary:
    """Return a row for each node passed. Only the stops have a city's number, each once."""
    stops = source_of(result.problem).stops
    assert stops is not None
    network, way = stops.network, way_of(result)
    numbers = [""] * len(way.nodes)
    for place, city in zip(way.stops.tolist(), result.tour.tolist(), strict=False):
        numbers[place] = str(city + 1)
    nodes = [*way.nodes.tolist(), *stops.nodes[skipped_stops(result)].tolist()]
    header, columns = ["node"], [[str(network.labels[node]) for node in nodes]]
    if network.positions is not None:
        x, y = (list(map(repr, axis)) for axis in network.positions[nodes].T.tolist())
        header += ["latitude", "longitude"] if network.is_on_map else ["x", "y"]
        columns += [y, x] if network.is_on_map else [x, y]
    rows, passed = list(zip(*columns, strict=True)), len(way.nodes)
    return _Itinerary(
        header, rows[:passed], network.costs[way.arcs].tolist(), numbers, rows[passed:]
    )


def _source_rows(table: Table) -> tuple[Sequence[str], Sequence[Sequence[str]]]:
    rows = list(table.rows())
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
    """Keep a spreadsheet from running a cell as a formula, and control characters out of it."""
    text = printable(cell)
    risky = text.lstrip(" ").startswith(_FORMULA_SIGNS) and not is_coordinate(text)
    return "'" + text if risky else text
