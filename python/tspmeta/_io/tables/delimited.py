"""A table in a text whose cells a delimiter parts. Text is far smaller to keep than its cells."""

import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.tables.rows import REMARK_SIGNS, has_two_numbers, is_remark, without_remarks
from tspmeta._native import tables as native
from tspmeta._system.errors import InputError
from tspmeta._system.machine import available_memory, require_memory, thread_count
from tspmeta._tables.cells import is_number
from tspmeta._tables.headers import headed_columns
from tspmeta._tables.table import TOP_ROWS, Block, Cells, Table

_DELIMITERS = "\t;|, "  # Where two fit equally well, the earlier is taken.
_CELLS_SAMPLED = 12
_WINDOW = 1 << 18
_TWO_NUMBERS = re.compile(r"(.{0,99}\s)?[-+]?[\d.]{1,99}[\s;|]+[-+]?[\d.]+")
_BYTES_PER_ROW, _BYTES_PER_TEXT, _BYTES_PER_ODD_CELL = 40, 80, 400


@dataclass(frozen=True, eq=False, kw_only=True)
class TextTable(Table):
    """A row's key is the byte at which it starts."""

    def row(self, row: int) -> Cells:
        found = native.next_row(self.text, self.delimiter, int(self.keys[row]), 0)
        assert found is not None
        return found[0][1]

    def texts(self, column: int, rows: slice = slice(None)) -> list[str]:
        return native.texts(self.text, self.delimiter, self._starts(rows), column)

    def block(self, columns: Sequence[int], decimal: str) -> Block:
        values, marks = np.empty((len(self), len(columns))), (self.delimiter, decimal)
        limits = min(2**31, available_memory() // _BYTES_PER_ODD_CELL), thread_count(None)
        starts = np.ascontiguousarray(self.keys)
        return Block(values, *native.numbers(self.text, marks, starts, [*columns], *limits, values))

    def codes(self, columns: tuple[int, int]) -> tuple[NDArray[Any], list[Any]]:
        return native.codes(self.text, self.delimiter, self._starts(slice(None)), columns)

    def _starts(self, rows: slice) -> NDArray[np.uint32]:
        if len(starts := np.ascontiguousarray(self.keys[rows])) > TOP_ROWS:
            require_memory(_BYTES_PER_TEXT * len(starts), "reading this table")
        return starts


def text_table(text: str, rows: tuple[int, int] | None = None) -> Table:
    """Find the rows of a text. If the user chose some `rows`, those decide the delimiter."""
    text = unicodedata.normalize("NFC", text)
    # Counting takes time, and a row has two bytes at least.
    if _BYTES_PER_ROW * len(text) // 2 > available_memory():
        require_memory(_BYTES_PER_ROW * text.count("\n"), "reading this table")
    if declared := re.match(r'"?sep=([\t;|,])"?\n', text):  # Excel's way to name it.
        return _indexed(text[declared.end() - 1 :], declared[1])
    if rows is None:
        return _indexed(text, _delimiter(text))
    lines = text.split("\n", rows[1])[: rows[1]]
    delimiter = _delimiter(chosen := "\n".join(lines[rows[0] - 1 :]))
    with suppress(InputError):  # The lines above may be anything.
        return _indexed("\n".join(lines), delimiter)
    return _indexed("\n" * min(len(lines), rows[0] - 1) + chosen, delimiter)


def split_rows(text: str, delimiter: str) -> Iterator[tuple[int, Cells]]:
    """Yield the line and the cells of each row that has content, without empty cells at its end."""
    offset, line = 0, 1
    while found := native.next_row(text, delimiter, offset, line):
        row, offset, line = found
        yield row


def _indexed(text: str, delimiter: str) -> Table:
    keys, lines, widths, marked = native.index_rows(text, delimiter, REMARK_SIGNS)
    lines, widths = lines.view(np.int32), widths.view(np.int32)
    table = TextTable(keys=keys, lines=lines, widths=widths, text=text, delimiter=delimiter)
    require_memory(_BYTES_PER_ODD_CELL * len(marked), "reading these remarks")
    return without_remarks(table, marked.tolist())


def _delimiter(text: str) -> str:
    """Return the one that uncovers numbers. The end counts too, as the top may be all preamble."""
    head = text[: text.find("\n", _WINDOW) + 1 or len(text)]
    end = text[text.rfind("\n", 0, max(0, len(text) - _WINDOW)) + 1 :]
    tail = "\n".join(end.rstrip().split("\n")[-TOP_ROWS:])
    return max(_DELIMITERS, key=lambda delimiter: _fit(head, delimiter) + _fit(tail, delimiter))


def _fit(text: str, delimiter: str) -> int:
    """Score the top rows that `delimiter` splits into numbers, with none left stuck together."""
    fit, above, is_space = 0, Cells(), delimiter == " "
    with suppress(InputError):
        for _, cells in itertools.islice(split_rows(text, delimiter), TOP_ROWS):
            if is_remark(cells):
                continue
            if len(cells) > 20 * _CELLS_SAMPLED:
                cells = tuple(filter(None, cells))[:_CELLS_SAMPLED]
            is_stuck = any(_TWO_NUMBERS.fullmatch(cell) and not is_number(cell) for cell in cells)
            # Spaces also part the words and numbers of names, unless those are quoted.
            is_plain = len(cells) > 1 and (not is_space or any(" " in cell for cell in cells))
            is_data = has_two_numbers(cells) or (is_plain and any(map(is_number, cells)))
            fit += (len(cells) > 1) * (9 if is_space else 10)
            fit += is_data * (20 if is_stuck else 40 if is_space or len(cells) < 2 else 80)
            is_first = len(above) == len(cells) and not has_two_numbers(above)
            if is_first and has_two_numbers(cells) and headed_columns(above, None):
                fit += 200 * TOP_ROWS  # A header of coordinates outweighs any preamble.
            above = cells
    return fit
