"""The table that every format yields: rows of cells that know their place."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError
from tspmeta._system.wording import advice, quoted, suggestion
from tspmeta._tables.cells import is_coordinate

TOP_ROWS = 60
"""What a column holds is judged by so many rows."""

Cells = tuple[str, ...]


class Block(NamedTuple):
    """Columns as floats. Any other cell is a NaN whose low 32 bits are its place in `odd`."""

    values: NDArray[np.float64]
    odd: list[str]
    is_whole: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Table(ABC):
    """The rows that have any content.

    Attributes:
        keys: What finds each row in the store.
        lines: Each row's number, as the user counts it, and `unit` the word for such a row.
        widths: The number of cells in each row, up to its last that is not empty.
        header: The columns' titles, once they are known, and `header_line` their place.
        remarks: The lines and cells of rows that hold no data, though one may be the header.
        text: The file as it was written, if it is delimited text.
    """

    keys: NDArray[Any]
    lines: NDArray[Any]
    widths: NDArray[Any]
    unit: str = "line"
    header: Cells = ()
    header_line: int = 0
    remarks: tuple[tuple[int, Cells], ...] = ()
    text: str = ""
    delimiter: str = "\t"
    decimal: str = "."

    @abstractmethod
    def row(self, row: int) -> Cells:
        """Return one row's cells."""

    @abstractmethod
    def texts(self, column: int, rows: slice = slice(None)) -> list[str]:
        """Return a column's cells."""

    @abstractmethod
    def block(self, columns: Sequence[int], decimal: str) -> Block:
        """Convert the cells of some columns that are plain numbers."""

    @abstractmethod
    def codes(self, columns: tuple[int, int]) -> tuple[NDArray[Any], list[Any]]:
        """Return a number for each cell of two columns, row by row, and each number's label."""

    def __len__(self) -> int:
        return len(self.keys)

    def rows(self, count: int | None = None) -> Iterator[Cells]:
        """Yield the first rows, or all."""
        return map(self.row, range(len(self))[:count])

    def part(self, rows: Any, **changes: Any) -> "Table":
        """Return the rows that a slice, a mask or a list picks."""
        keys, lines, widths = self.keys[rows], self.lines[rows], self.widths[rows]
        return replace(self, keys=keys, lines=lines, widths=widths, **changes)

    @cached_property
    def width(self) -> int:
        """The number of titles, or else the usual number of cells."""
        widths = self.widths[:TOP_ROWS].tolist()
        return len(self.header) or int(max(widths, key=widths.count))

    @cached_property
    def top(self) -> list[Cells]:
        """The first cells of each column."""
        padded = ((cells + ("",) * self.width)[: self.width] for cells in self.rows(TOP_ROWS))
        return list(zip(*padded, strict=True))

    @cached_property
    def numeric(self) -> list[int]:
        """The columns whose first cells are mostly numbers."""
        return [i for i, top in enumerate(self.top) if _are_numbers(top)]

    def is_numeric(self, column: int) -> bool:
        """Tell whether a column's first cells are mostly numbers."""
        return _are_numbers(self.texts(column, slice(TOP_ROWS)))

    def title(self, column: int) -> str | int:
        """Return what to call a column: its header, or else its number from 1."""
        return "".join(self.header[column : column + 1]) or column + 1

    def titles(self, columns: Sequence[int]) -> list[str | int]:
        """Return what to call some columns."""
        return list(map(self.title, columns))

    def position(self, column: int | str) -> int:
        """Return the column that the user chose by title or 0-based position."""
        if isinstance(column, int):
            if column >= max(self.width, self.widths.max()):
                raise InputError(f"the table has only {self.width} columns.")
            return column
        found = [i for i, title in enumerate(self.header) if title.casefold() == column.casefold()]
        if not found:
            hint = suggestion(column, self.header)
            raise InputError(f"no column is headed {quoted(column)}.{hint}")
        if len(found) > 1:
            raise InputError(f"several columns are headed {quoted(column)}; choose by position.")
        return found[0]

    def where(self, row: int) -> str:
        """Name a row in a message."""
        return f"{self.unit} {self.lines[row]}"

    def place(self, row: int, column: int) -> str:
        """Name a cell in a message."""
        return f"{self.where(row)}, column {quoted(self.title(column))}"

    def fault(self, row: int, message: str) -> InputError:
        """Return the refusal of a row, with the way round it if it may be none of the table's."""
        if row == 0 < len(self) - 1:
            rows = int(self.lines[1]), int(self.lines[-1])
            return InputError(f"{message} To begin below it, give {self.advice(rows=rows)}.")
        gaps = self.gaps()
        end = max(gaps[(row - 3 < gaps) & (gaps <= row)], default=row)
        if row and (row == len(self) - 1 or self.widths[row] != self.widths[0] or end in gaps):
            ending = f"If the table ends above {self.where(end)}, give {self.ending(end)}."
            return InputError(f"{message} {ending}")
        return InputError(f"{message} Correct or delete that {self.unit}.")

    def gaps(self) -> NDArray[np.intp]:
        """Return the rows that have more empty lines above them than is usual."""
        steps = np.diff(self.lines)
        return 1 + np.flatnonzero(steps > steps[:TOP_ROWS].min(initial=2**31 - 1))

    def ending(self, row: int) -> str:
        """Return the option that ends the table above a row."""
        return self.advice(rows=(self.header_line or int(self.lines[0]), int(self.lines[row - 1])))

    def refuse_wide_rows(self) -> None:
        """Refuse a row with a cell too many: its coordinates may have moved."""
        if (is_wide := self.widths > self.width).any():
            row = int(is_wide.argmax())
            raise self.fault(
                row,
                f"{self.where(row)} has {self.widths[row]} cells, but the table has {self.width} "
                "columns. Head every column, and quote a name or number that holds the delimiter.",
            )

    def advice(self, **options: Any) -> str:
        """Write options for the command and for Python. Columns are given by position."""
        if "columns" in options:
            options["columns"] = list(map(self.as_option, options["columns"]))
        return advice(**options)

    def as_option(self, column: int | str) -> int | str:
        """Return a column's title if an option can name it so, and else its position."""
        if isinstance(column, str):
            return column
        title = str(self.title(column))
        is_unique = [own.casefold() for own in self.header].count(title.casefold()) == 1
        return title if is_unique and re.fullmatch(r"[^\W\d][^,]*", title) else column


def _are_numbers(cells: Sequence[str]) -> bool:
    return 2 * sum(map(is_coordinate, cells)) >= len(cells)
