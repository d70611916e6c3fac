"""A table whose cells are apart already: those of a workbook, of JSON, of a map or of a frame."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._native import tables as native
from tspmeta._system.machine import require_memory
from tspmeta._system.wording import printable
from tspmeta._tables.table import Block, Cells, Table


@dataclass(frozen=True, eq=False, kw_only=True)
class ArrayTable(Table):
    """Columns of numbers, or of objects with "" for an empty cell."""

    columns: Sequence[NDArray[Any]]

    @classmethod
    def of_columns(cls, columns: Sequence[NDArray[Any]], **facts: Any) -> "ArrayTable":
        """Return the table of equally long columns, counting rows from 1 by default."""
        keys = np.arange(len(columns[0]))
        facts = {"lines": keys + 1, "widths": np.full(len(keys), len(columns)), **facts}
        return cls(keys=keys, columns=columns, **facts)

    def row(self, row: int) -> Cells:
        key = self.keys[row]
        return tuple(_text(column[key]) for column in self.columns[: self.widths[row]])

    def texts(self, column: int, rows: slice = slice(None)) -> list[str]:
        return list(map(_text, self._cells(column, rows).tolist()))

    def block(self, columns: Sequence[int], decimal: str) -> Block:
        values, cells = np.empty((len(self), len(columns))), list(map(self._cells, columns))
        kinds = {own.dtype.kind for own in cells}
        if kinds <= set("biuf"):
            np.stack(cells, axis=1, out=values)
            if "f" in kinds or np.abs(values).max() < 2**53:
                values[np.isnan(values)] = np.nan  # With the code of an empty cell.
                return Block(values, [""], "f" not in kinds)
        texts = [_cleaned(cell) for column in columns for cell in self.texts(column)]
        return Block(values, *native.cell_numbers(texts, decimal, values))

    def codes(self, columns: tuple[int, int]) -> tuple[NDArray[Any], list[Any]]:
        known: dict[Any, int] = {}
        pairs = zip(*(self._cells(column).tolist() for column in columns), strict=True)
        codes = [known.setdefault(label, len(known)) for pair in pairs for label in pair]
        return np.array(codes), list(known)

    def _cells(self, column: int, rows: slice = slice(None)) -> NDArray[Any]:
        keys = self.keys[rows]
        cells: NDArray[Any] = (
            self.columns[column][keys] if column < len(self.columns) else np.full(len(keys), "")
        )
        return cells


def table_of_rows(rows: Sequence[Sequence[str]], **facts: Any) -> Table:
    """Return the table of rows of text, which are cleaned as a text file's would be."""
    require_memory(20 * len(rows) * max(map(len, rows)), "reading this table")
    columns = [
        np.array(list(map(_cleaned, cells)), dtype=object)
        for cells in itertools.zip_longest(*rows, fillvalue="")
    ] or [np.full(len(rows), "", dtype=object)]
    widths = np.zeros(len(rows), int)
    for width, cells in enumerate(columns, 1):
        widths[cells != ""] = width
    return ArrayTable.of_columns(columns, widths=widths, **facts)


def table_of_records(records: Sequence[dict[str, str]], **facts: Any) -> Table:
    """Return the table whose header is the records' keys."""
    keys = list({key: None for record in records for key in record}) or [""]
    require_memory(30 * len(records) * len(keys), "reading these records")
    rows = [[record.get(key, "") for key in keys] for record in records]
    return table_of_rows(rows, header=tuple(map(_cleaned, keys)), **facts)


def _cleaned(cell: str) -> str:
    return printable(cell).strip().replace("\u2212", "-")


def _text(value: Any) -> str:
    return value if type(value) is str else "" if value != value else str(value)
