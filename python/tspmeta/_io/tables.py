"""Work out what a table holds: places under a header, plain coordinates, or distances."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from tspmeta._io.cells import is_coordinate
from tspmeta._io.distances import parse_distances, parse_labelled
from tspmeta._io.places import (
    CHOOSE_COLUMNS,
    chosen_columns,
    headed_columns,
    only_candidates,
    parse_places,
)
from tspmeta._io.rows import (
    TOP_ROWS,
    Cells,
    Row,
    Table,
    count_numbers,
    is_remark,
    table_of,
    top_rows,
)
from tspmeta._model.errors import InputError
from tspmeta._model.machine import require_memory
from tspmeta._model.problem import Problem

_BYTES_PER_CELL = 90
_BYTES_PER_ROW = 100


def parse_table(
    text: str, metric: str | None, decimal: str | None, columns: Sequence[int | str] | None
) -> Problem:
    """Return the closed problem in `text`. The metric "explicit" insists on distances."""
    table = table_of(unicodedata.normalize("NFC", text))
    lines = text.count("\n")
    cells = lines + (text.count(table.delimiter) if table.delimiter != " " else len(text) // 8)
    require_memory(_BYTES_PER_ROW * lines + _BYTES_PER_CELL * cells, "reading this table")
    top = top_rows(table)
    if columns is None and metric in (None, "explicit") and (labels := _column_labels(top)):
        rows = list(replace(table, first_line=labels[0] + 1).rows())
        indent = min(_indent(cells) for _, cells in rows)
        header = (labels[0], labels[1][min(indent, _indent(labels[1])) :])
        return parse_labelled(header, _without(indent, rows), table.delimiter, decimal)
    if metric != "explicit" and (found := _coordinate_header(table, top, metric, columns)):
        line, titles = found
        table = replace(table, header=titles, first_line=line + 1)
        if columns is None:
            axes = only_candidates(headed_columns(titles, metric), found)
        else:
            axes = chosen_columns(columns, titles)
        return parse_places(table, axes, metric, decimal)
    table = _below_titles(table, top)
    if columns is not None:
        axes = chosen_columns(columns, table.header)
        return parse_places(table, axes, metric, decimal)
    return _parse_by_shape(table, metric, decimal)


def _indent(cells: Cells) -> int:
    return next(column for column, cell in enumerate(cells) if cell)


def _without(columns: int, rows: list[Row]) -> list[Row]:
    return [(line, cells[columns:]) for line, cells in rows] if columns else rows


def _column_labels(top: list[Row]) -> Row | None:
    """Find a row whose cells come again as the first cells of the rows below it."""
    rows = [row for row in top if not is_remark(row[1])]
    for position, (line, cells) in enumerate(rows[:-2]):
        labels = set(cells)
        firsts = {below[_indent(below)] for _, below in rows[position + 1 :][: len(cells)]}
        if count_numbers(cells[:TOP_ROWS]) < 2:
            if len(firsts & labels) >= max(2, len(firsts) / 2):
                return line, cells
            continue
        return (line, cells) if _numbers_are_labels(rows[position:]) else None
    return None


def _numbers_are_labels(rows: list[Row]) -> bool:
    """Tell labels that are numbers from a first row of distances, by the corner before them."""
    line, (corner, *labels) = rows[0]
    firsts = {cells[0] for _, cells in rows[1 : len(labels) + 1]}
    if is_coordinate(corner) or corner in firsts or len(firsts) < 2 or not firsts <= set(labels):
        return False
    if _counts_up(labels) or rows[1][1][1:2] != (corner,):
        return True
    if corner:
        return False  # The corner is the first cell of a diagonal of dashes.
    raise InputError(
        f"line {line} could hold labels or distances, as its first cell and the diagonal are both "
        "empty. Write 0 all along the diagonal."
    )


def _coordinate_header(
    table: Table, top: list[Row], metric: str | None, columns: Sequence[int | str] | None
) -> Row | None:
    """Find the header that names the coordinates. A title above it may use the same words."""
    titles = {column.casefold() for column in columns or () if isinstance(column, str)}
    found = None
    for line, cells in top:
        if (
            table.delimiter == " " and cells[0] == "#" and len(cells) > len(top[-1][1])
        ):  # As in "# x y".
            cells = cells[1:]
        elif found and is_remark(cells):
            continue
        if titles <= set(map(str.casefold, cells)) if titles else headed_columns(cells, metric):
            found = line, cells
            if any(count_numbers(below) >= 2 for number, below in top if number == line + 1):
                break
        elif found:
            break
    return found


def _below_titles(table: Table, top: list[Row]) -> Table:
    """Find the first row of numbers, and take a row as wide just above it for the header."""
    rows = [row for row in top if not is_remark(row[1])]
    first = next((i for i, (_, cells) in enumerate(rows) if count_numbers(cells) >= 2), None)
    if first is None:
        raise InputError(
            f"none of the first {TOP_ROWS} rows has two numbers. Expected a TSPLIB file, "
            "columns of x and y or of latitude and longitude, or a square table of distances."
        )
    # A damaged first city must be reported, not skipped as a title.
    while first and _resembles(rows[first - 1][1], rows[first][1]):
        first -= 1
    line, cells = rows[first]
    above = rows[first - 1][1] if first else ()
    return replace(table, header=above if len(above) == len(cells) else (), first_line=line)


def _resembles(above: Cells, city: Cells) -> bool:
    """Tell whether a row has a number where the city below it has one, and about its width."""
    shared = any(is_coordinate(a) and is_coordinate(b) for a, b in zip(above, city, strict=False))
    return shared and len(above) >= max(2, len(city) - 1)


def _parse_by_shape(table: Table, metric: str | None, decimal: str | None) -> Problem:
    """Tell coordinates from distances where no header does."""
    top = [cells for _, cells in islice(table.rows(), TOP_ROWS)]
    if not top:
        raise InputError(f"line {table.first_line}: expected a row of numbers.")
    # Enough rows to hold a square table, and to see that a long one is not square.
    rows = list(
        islice(table.rows(), None if metric == "explicit" else 2 * max(map(len, top)) + TOP_ROWS)
    )
    numeric = [
        column
        for column in range(max(map(len, top)))
        if 2 * sum(is_coordinate(cells[column]) for cells in top if column < len(cells)) >= len(top)
    ]
    if len(numeric) < 2:
        line = next((line for line, cells in rows if count_numbers(cells) < 2), rows[0][0])
        raise InputError(f"line {line}: expected two coordinates or a row of distances.")
    first, names = numeric[0], table.header[numeric[0] :] or None
    if metric in (None, "explicit"):
        numbered = len(rows) == len(numeric) + 1 > 3 and _counts_up(top[0][first:])
        body = rows[numbered:]
        if metric or (len(body) == len(numeric) and _is_square(_without(first, body))):
            if first and all(cells[first - 1 : first] > ("",) for _, cells in body):
                names = tuple(cells[first - 1] for _, cells in body)
            names = names if names and len(names) == len(body) else None
            return parse_distances(_without(first, body), names, table.delimiter, decimal)
    ids = [cells[first] if first < len(cells) else "" for cells in top]
    if len(numeric) > 2 and _counts_up(ids):
        numeric = numeric[1:]
    if len(numeric) > 2 and metric is None:
        raise InputError(
            f"line {rows[0][0]}: {len(numeric)} columns of numbers are neither "
            f"plain x and y nor clearly a square table of distances. {CHOOSE_COLUMNS}, or give "
            "--metric explicit for distances."
        )
    return parse_places(table, numeric, metric, decimal)


def _counts_up(cells: Sequence[str]) -> bool:
    digits = [cell.lstrip("0") or "0" for cell in cells]
    return any(digits == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def _is_square(rows: list[Row]) -> bool:
    """Tell distances from as many points as coordinates, by a diagonal that means nothing."""
    diagonal = {"".join(cells[i : i + 1]) for i, (_, cells) in enumerate(rows)}
    if len(rows) > 3 and len(diagonal) == 1:
        return True
    blank = all(not cell.strip("0.,eE+-") or cell.lower() in ("inf", "x") for cell in diagonal)
    return blank and (len(rows) > 2 or rows[0][1][1:] == rows[1][1][:1])
