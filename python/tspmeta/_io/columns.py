"""A table's cells, column by column."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from tspmeta._io.rows import TOP_ROWS, Table, regular_cells
from tspmeta._model.errors import InputError


class Columns(NamedTuple):
    """Equally long columns of cells, and the line on which each row stands."""

    cells: list[list[str]]
    lines: Sequence[int]


def columns_of(table: Table) -> Columns:
    """Return the columns, refusing a row with a cell too many: its coordinates may have moved."""
    top = list(itertools.islice(table.rows(), TOP_ROWS))
    if not top:
        raise InputError(f"there are no cities below the header in line {table.first_line - 1}.")
    widths = [len(cells) for _, cells in top]
    width = len(table.header) or max(widths, key=widths.count)
    return _all_at_once(table, width, top[0][0]) or _row_by_row(table, width)


def _all_at_once(table: Table, width: int, first_line: int) -> Columns | None:
    """Read a table that has no row to skip or mend, with no Python code run per row."""
    if (flat := regular_cells(table, width, first_line)) is None:
        return None
    cells = [list(map(str.strip, flat[column::width])) for column in range(width)]
    if (
        all("" in column for column in cells)
        or "\0#" in "\0".join(cells[0])
        or (table.header and all(map(list.__contains__, cells, table.header)))
    ):
        return None  # There may be an empty row, a remark or a repeat of the header.
    return Columns(cells, range(first_line, first_line + len(cells[0])))


def _row_by_row(table: Table, width: int) -> Columns:
    lines, flat = [], list[str]()
    for line, cells in table.rows():
        if len(cells) > width:
            raise InputError(
                f"line {line} has {len(cells)} cells, but the table has {width} columns. Head "
                "every column, and quote a name or number that holds the delimiter."
            )
        lines.append(line)
        flat += cells + ("",) * (width - len(cells))
    return Columns([flat[column::width] for column in range(width)], lines)
