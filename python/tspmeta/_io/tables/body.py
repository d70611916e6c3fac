"""The rows below a table's header, indexed so that columns are read without Python's loops."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.tables.rows import REMARK_SIGNS, Cells, Table, has_two_numbers, is_remark
from tspmeta._model.missing import is_blank
from tspmeta._native import tables as native
from tspmeta._system.errors import InputError
from tspmeta._system.machine import available_memory, require_memory, thread_count
from tspmeta._system.wording import printable, quoted
from tspmeta._tables.cells import is_coordinate
from tspmeta._tables.columns import TOP_ROWS, Columns

_BYTES_PER_ROW = 40
_BYTES_PER_TEXT = 80
_BYTES_PER_ODD_CELL = 400
_WORDS_SAMPLED = 12


class Body(Columns):
    """A table's rows, without remarks and repeats of the header.

    Attributes:
        lines: The line on which each row begins.
        widths: The number of cells in each row, up to its last that is not empty.
        remarks: The lines of the remarks that could have been rows.
    """

    remedy = "Choose the coordinates with --columns (columns= in Python)"

    def __init__(self, table: Table) -> None:
        # Counting takes time, and a row has two bytes at least.
        if _BYTES_PER_ROW * len(table.text) // 2 > available_memory():
            require_memory(_BYTES_PER_ROW * table.text.count("\n"), "reading this table")
        self.header, self.remarks = table.header, list[int]()
        self._index(table)
        if not len(self):
            raise InputError(
                f"there are no cities below the header in line {table.first_line - 1}."
            )
        if table.delimiter == " " and self._has_names_with_spaces():
            rows = zip(self.lines.tolist(), map(self._with_words_joined, self.rows()), strict=True)
            self._index(replace(table, text=text_of_rows(rows), delimiter="\t"))
        widths = self.widths[:TOP_ROWS].tolist()
        self.width = len(self.header) or max(widths, key=widths.count)

    def __len__(self) -> int:
        """Return the number of rows."""
        return len(self.lines)

    def row(self, row: int) -> Cells:
        """Return one row's cells."""
        found = native.next_row(self.table.text, self.delimiter, int(self._starts[row]), 0)
        assert found is not None
        return found[0][1]

    def rows(self, count: int | None = None) -> Iterator[Cells]:
        """Yield the first rows, or all."""
        return map(self.row, range(len(self))[:count])

    def refuse_wide_rows(self) -> None:
        """Refuse a row with a cell too many: its coordinates may have moved."""
        if (is_wide := self.widths > self.width).any():
            row = is_wide.argmax()
            raise InputError(
                f"line {self.lines[row]} has {self.widths[row]} cells, but the table has "
                f"{self.width} columns. Head "
                "every column, and quote a name or number that holds the delimiter."
            )

    @cached_property
    def top(self) -> list[list[str]]:
        """The first cells of each column."""
        padded = ((cells + ("",) * self.width)[: self.width] for cells in self.rows(TOP_ROWS))
        return list(map(list, zip(*padded, strict=True)))

    def texts(self, column: int, rows: slice = slice(None)) -> list[str]:
        """Return cells as text."""
        starts = np.ascontiguousarray(self._starts[rows])
        require_memory(_BYTES_PER_TEXT * len(starts), "reading this table")
        return native.texts(self.table.text, self.delimiter, starts, column)

    def numbers(self, column: int, decimal: str) -> tuple[NDArray[np.float64], bool] | None:
        """Return a column and whether it is written in whole numbers, if every cell is plain."""
        try:
            values, _, is_whole = self.block(column, 1, decimal, most_odd=1)
        except MemoryError:
            return None  # More than the empty cell is odd.
        return None if np.isnan(values).any() else (values[:, 0], is_whole)

    def block(
        self, first: int, width: int, decimal: str, most_odd: int = 0
    ) -> tuple[NDArray[np.float64], list[str], bool]:
        """Return columns as floats, the cells that are not plain, and whether the rest are whole.

        A cell that is not plain is a NaN whose low 32 bits are its place in the list.
        """
        values = np.empty((len(self), width))
        most_odd = most_odd or min(2**31, available_memory() // _BYTES_PER_ODD_CELL)
        marks, threads = (self.delimiter, decimal), thread_count(None)
        return values, *native.numbers(
            self.table.text, marks, self._starts, first, most_odd, threads, values
        )

    def codes(self, columns: tuple[int, int]) -> tuple[NDArray[np.uint32], list[str]]:
        """Return a number for each cell of two columns, row by row, and the text of each number."""
        require_memory(_BYTES_PER_TEXT * len(self), "reading these edges")
        return native.codes(self.table.text, self.delimiter, self._starts, columns)

    def place(self, row: int, column: int) -> str:
        """Name a cell by its line and its column."""
        return f"line {self.lines[row]}, column {quoted(self.title(column))}"

    def _index(self, table: Table) -> None:
        self.table, self.delimiter = table, table.delimiter
        title = next((own for own in enumerate(table.header) if own[1]), (0, ""))
        index = native.index_rows(
            table.text, table.delimiter, table.first_line, title, REMARK_SIGNS
        )
        self._starts, self.lines, self.widths, marked = index
        skipped = []
        for row in marked.tolist() if table.has_remarks else ():
            if (cells := self.row(row)) == table.header or is_remark(cells):
                skipped.append(row)
                if table.delimiter != " " and has_two_numbers(cells[1:]) and cells != table.header:
                    self.remarks.append(int(self.lines[row]))
        if skipped:
            self._starts, self.lines, self.widths = (np.delete(own, skipped) for own in index[:3])

    def _has_names_with_spaces(self) -> bool:
        usual = np.median(self.widths)
        rows = itertools.chain(
            range(min(len(self), TOP_ROWS)), np.flatnonzero(self.widths != usual).tolist()
        )
        starts = (self.row(row)[: max(_WORDS_SAMPLED, 2 * len(self.header))] for row in rows)
        return any(self._with_words_joined(cells) != cells for cells in starts)

    def _with_words_joined(self, cells: Cells) -> Cells:
        """Make one cell of a name such as New York."""
        if len(cells) <= max(2, len(self.header)) or (
            not self.header and len(cells) == 3 and is_edge(cells)
        ):
            return cells
        joined: list[str] = []
        for numeric, run in itertools.groupby(cells, _is_value):
            words = list(run)
            joined += words if numeric else [" ".join(words)]
        return tuple(joined)


def is_edge(cells: Cells) -> bool:
    """Tell whether a row is two names, and perhaps a cost."""
    return (
        len(cells) in (2, 3)
        and not any(map(_is_value, cells[:2]))
        and all(map(is_coordinate, cells[2:]))
    )


def text_of_rows(rows: Iterable[tuple[int, Iterable[str]]]) -> str:
    """Write rows with tabs between their cells, each on the line that is given with it."""
    parts, last = [], 1
    for line, cells in rows:
        plain = map(printable, cells)
        quoted_cells = (
            '"' + cell.replace('"', '""') + '"' if '"' in cell else cell for cell in plain
        )
        parts += ["\n" * (line - last), "\t".join(quoted_cells)]
        last = line
    return "".join(parts)


def _is_value(cell: str) -> bool:
    return cell == "-" or is_coordinate(cell) or is_blank(cell)
