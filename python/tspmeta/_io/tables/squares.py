"""Recognise a table of distances: by its labels, as a triangle, or by its shape and diagonal."""

from dataclasses import replace
from typing import NamedTuple

from tspmeta._io.tables.body import Body
from tspmeta._io.tables.rows import Cells, Row, Table, has_two_numbers, is_remark
from tspmeta._model.missing import is_blank
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted
from tspmeta._tables.cells import counts_up, is_coordinate
from tspmeta._tables.columns import TOP_ROWS
from tspmeta._tables.headers import is_automatic


class Square(NamedTuple):
    """Where a table's distances are.

    Attributes:
        first: The column at which they begin.
        names: The cities' names, if any.
        order: The row of each city, if the rows are not in the columns' order.
    """

    body: Body
    first: int
    names: Cells | None
    order: list[int] | None = None


def labelled_square(table: Table, top: list[Row], last_line: float) -> Square | None:
    """Find a table whose rows and columns have the same labels, in any order."""
    if (labels := _column_labels(top)) is None or labels[0] > last_line:
        return None
    line, titles = labels
    body = Body(replace(table, first_line=line + 1))
    indent = min(map(_indent, body.rows(TOP_ROWS)))
    titles, names = titles[min(indent, _indent(titles)) :], tuple(body.texts(indent))
    if titles[0] not in names or titles[1:] == names:
        titles = titles[1:]  # The corner.
    if is_automatic(titles) and len(names) > len(titles) and titles[0] == "0":
        return None  # Points, as pandas writes an array.
    known = set(titles)
    for row, name in enumerate(names):
        if name not in known:
            raise InputError(
                f"line {body.lines[row]}: the row label {quoted(name)} heads no column in line "
                f"{line}."
            )
    if len(titles) != len(names):
        raise InputError(
            f"line {body.lines[-1]}: a table of distances must be square, "
            f"but this has {len(titles)} columns and {len(names)} rows."
        )
    if titles == names:
        return Square(body, indent + 1, titles)
    if len(set(names)) < len(names):
        raise InputError(f"line {line}: labels repeat, and the rows are in another order.")
    rows = {name: row for row, name in enumerate(names)}
    return Square(body, indent + 1, titles, [rows[title] for title in titles])


def triangle(table: Table, top: list[Row]) -> Square | None:
    """Find rows that each have one number more, or one fewer, than the row above."""
    rows = [(line, tuple(filter(None, cells))) for line, cells in top if not is_remark(cells)]
    if len(rows) < 3 or abs(step := len(rows[-1][1]) - len(rows[-2][1])) != 1:
        return None
    first = int(not is_coordinate(rows[-2][1][0]) and rows[-2][1][0] not in ("-", "x"))
    start = len(rows) - 2
    while start and len(rows[start][1]) - len(rows[start - 1][1]) == step:
        above = rows[start - 1][1]
        is_name_alone = (
            first
            and len(above) == 1
            and not is_coordinate(above[0])
            and not all(_is_trivial(cells[-1]) for _, cells in rows[start:])
        )
        if not (
            is_name_alone
            or any(map(is_coordinate, above[first:]))
            or above[first:] in (("-",), ("x",))
        ):
            break
        start -= 1
    if len(rows) - start < 3 or any(has_two_numbers(cells) for _, cells in rows[:start]):
        return None
    body = Body(replace(table, first_line=rows[start][0]))
    if (
        (len(rows[start][1]) - first > 1)
        if step > 0
        else len(rows[start][1]) - first not in (len(body) - 1, len(body))
    ):
        return None
    header = rows[start - 1][1] if start else ()
    return Square(
        body, first, tuple(body.texts(0)) if first else header if len(header) > 2 else None
    )


def plain_square(body: Body, is_sure: bool) -> Square | None:
    """Tell distances from coordinates where no labels do."""
    top = list(body.rows(TOP_ROWS))
    width = int(body.widths.max())
    first = next((i for i in range(width) if _holds_costs(top, i)), width)
    names = body.header[first:] or None
    if len(body) == width - first + 1 > 3 and counts_up(top[0][first:]):
        body, top = Body(replace(body.table, first_line=int(body.lines[1]))), top[1:]
    elif len(body) == width - first - 1 > 3 and counts_up(
        [cells[first] for cells in top if len(cells) > first]
    ):
        first, names = (
            first + 1,
            None if is_automatic(body.header[1:]) else body.header[first + 1 :],
        )
    if not is_sure and (
        len(body) != width - first
        or len(body) < 2
        or not _is_square([cells[first:] for cells in top])
    ):
        return None
    if first and all(labels := body.texts(first - 1)) and not counts_up(labels):
        names = tuple(labels)
    return Square(body, first, names if names and len(names) == len(body) else None)


def _holds_costs(top: list[Cells], column: int) -> bool:
    cells = [cells[column] for cells in top if column < len(cells) and not is_blank(cells[column])]
    return bool(cells) and 2 * sum(
        is_coordinate(cell) or _is_trivial(cell) for cell in cells
    ) >= len(cells)


def _is_trivial(cell: str) -> bool:
    """Tell whether a cell is what people put on a diagonal."""
    return (
        (not cell.strip("0.,eE+-") and cell.lower() != "e")
        or cell.lower() in ("inf", "x")
        or is_blank(cell)
    )


def _is_square(rows: list[Cells]) -> bool:
    """Tell distances from as many points as coordinates, by a diagonal that means nothing."""
    diagonal = {"".join(cells[i : i + 1]) for i, cells in enumerate(rows)}
    if len(rows) > 3 and len(diagonal) == 1:
        return True
    return all(map(_is_trivial, diagonal)) and (len(rows) > 2 or rows[0][1:] == rows[1][:1])


def _indent(cells: Cells) -> int:
    return next(column for column, cell in enumerate(cells) if cell)


def _column_labels(top: list[Row]) -> Row | None:
    """Find a row whose cells come again as the first cells of the rows below it."""
    rows = [row for row in top if not is_remark(row[1])]
    for position, (line, cells) in enumerate(rows[:-2]):
        labels = set(cells)
        firsts = {
            below[_indent(below)] for _, below in rows[position + 1 : position + 1 + len(cells)]
        }
        if not has_two_numbers(cells[:TOP_ROWS]):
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
    if counts_up(labels) or rows[1][1][1:2] != (corner,):
        return True
    if corner:
        return False  # The corner is the first cell of a diagonal of dashes.
    raise InputError(
        f"line {line} could hold labels or distances, as its first cell and the diagonal are both "
        "empty. Write 0 all along the diagonal."
    )
