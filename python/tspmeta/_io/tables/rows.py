"""What a row looks like, and which rows hold no data."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from tspmeta._model.missing import is_blank
from tspmeta._system.errors import InputError
from tspmeta._tables.arrays import table_of_rows
from tspmeta._tables.cells import SPREADSHEET_ERROR, is_coordinate
from tspmeta._tables.pairs import is_sure_pair
from tspmeta._tables.table import TOP_ROWS, Cells, Table

REMARK_SIGNS = "#%/"

_NUMBERED_NAME = re.compile(r"# \d+\W+[^\W\d]")


def is_remark(cells: Cells) -> bool:
    """Tell a "# remark" from places called "#1" and "# 3 Dock", and from a spreadsheet's "#N/A"."""
    first = cells[0]
    if not first.startswith(("#", "%", "//")) or SPREADSHEET_ERROR.fullmatch(first):
        return False
    if _NUMBERED_NAME.match(first) and has_two_numbers(cells):
        return False
    return first.lstrip(REMARK_SIGNS)[:1] in ("", " ") or not (
        any(map(is_coordinate, cells)) or has_two_numbers(cells)
    )


def has_two_numbers(cells: Iterable[str]) -> bool:
    """Tell whether a row could hold a place: in two cells, or as a pair in one."""
    count = 0
    for cell in cells:
        count += 1 if is_coordinate(cell) else 2 * is_sure_pair(cell) if cell else 0
        if count >= 2:
            return True
    return False


def is_value(cell: str) -> bool:
    """Tell a number, or a sign that there is none, from a name."""
    return cell == "-" or is_coordinate(cell) or is_blank(cell)


def is_idle(cell: str) -> bool:
    """Tell whether a cell is what people put on a diagonal."""
    is_zero = not cell.strip("0.,eE+-\u2013\u2014") and cell.lower() != "e"
    return is_zero or cell.lower() in ("inf", "x", "*") or is_blank(cell)


def is_text(cells: Sequence[str]) -> bool:
    """Tell whether most of the cells that are not blank are neither numbers nor idle."""
    own = [is_idle(cell) or is_coordinate(cell) for cell in cells[:TOP_ROWS] if not is_blank(cell)]
    return 2 * sum(own) < len(own)


def indent_of(cells: Cells) -> int:
    """Return the number of empty cells before the first that is not."""
    return next((i for i, cell in enumerate(cells) if cell), 0)


def column_of(rows: Iterable[Cells], column: int) -> list[str]:
    """Return the cells of those rows that reach a column."""
    return [cells[column] for cells in rows if column < len(cells)]


def is_edge(cells: Cells) -> bool:
    """Tell whether a row is two names, and perhaps numbers."""
    return len(cells) > 1 and not any(map(is_value, cells[:2])) and all(map(is_value, cells[2:9]))


def is_size(cells: Cells) -> bool:
    """Tell whether a row could give the table's size, once or twice."""
    return len(cells) < 3 and all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells)


def grid_table(rows: Sequence[Sequence[str]]) -> Table:
    """Return the table of a workbook's or a list's rows, without the empty ones and remarks."""
    table = table_of_rows(rows, unit="row")
    table = table.part(table.widths > 0)
    firsts = enumerate(table.texts(0))
    return without_remarks(table, [i for i, cell in firsts if cell and cell[0] in REMARK_SIGNS])


def without_remarks(table: Table, suspects: Iterable[int]) -> Table:
    """Set aside those of the suspected rows that are remarks."""
    found = {row: cells for row in suspects if is_remark(cells := table.row(row))}
    remarks = tuple((int(table.lines[row]), cells) for row, cells in found.items())
    return without(table, list(found)).part(slice(None), remarks=remarks)


def without(table: Table, rows: list[int]) -> Table:
    """Return the other rows."""
    return table.part(np.delete(np.arange(len(table)), rows)) if rows else table


def cropped(table: Table, rows: tuple[int, int] | None) -> Table:
    """Keep the rows that the user chose. Their header may stand above them."""
    if rows is None:
        return table
    first, end = np.searchsorted(table.lines, [rows[0], rows[1] + 1]).tolist()
    if first == end:
        raise InputError(f"there is nothing from {table.unit} {rows[0]} to {table.unit} {rows[1]}.")
    gaps = table.gaps()
    top = int(gaps[gaps < first].max(initial=0))
    above = [(int(table.lines[row]), table.row(row)) for row in range(top, first)[:TOP_ROWS]]
    remarks = sorted([*above, *(own for own in table.remarks if own[0] <= rows[1])])
    return table.part(slice(first, end), remarks=tuple(remarks))
