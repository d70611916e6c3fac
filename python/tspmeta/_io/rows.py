"""Split a table's text into rows of cells, whatever parts them."""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from tspmeta._io.cells import is_coordinate, is_number
from tspmeta._model.errors import InputError

Cells = tuple[str, ...]
Row = tuple[int, Cells]
"""A row's line number and its cells."""

TOP_ROWS = 60  # The header and the first cities are looked for in this many rows.
_DELIMITERS = "\t;|, "  # Where two fit equally well, the earlier is taken.
_CELLS_SAMPLED = 12
_TWO_NUMBERS = re.compile(r"[-+]?[\d.]+[\s;|]+[-+]?[\d.]+")
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/[AVD]|#NV")
_CHUNK = 1 << 16


@dataclass(frozen=True)
class Table:
    """Where the cities are in a file's text. Text is far smaller to keep than its cells."""

    text: str
    delimiter: str
    header: Cells = ()
    first_line: int = 1
    decimal: str = "."

    def rows(self) -> Iterator[Row]:
        """Yield the rows from `first_line` on, without remarks and repeats of the header."""
        header, first_line, spaced = self.header, self.first_line, self.delimiter == " "
        for line, cells in split_rows(self.text, self.delimiter):
            if line < first_line or cells == header or is_remark(cells):
                continue
            if spaced and len(cells) > max(2, len(header)):
                cells = _with_words_joined(cells)
            yield line, cells


def table_of(text: str) -> Table:
    """Find the delimiter: the one Excel's "sep=" line names, or the one that uncovers numbers."""
    if declared := re.match(r'"?sep=([\t;|,])"?\n', text):
        return Table(text[declared.end() - 1 :], declared[1])
    return Table(text, max(_DELIMITERS, key=lambda delimiter: _fit(text, delimiter)))


def top_rows(table: Table) -> list[Row]:
    """Return the first rows, remarks included, since a header may be written as one."""
    return list(itertools.islice(split_rows(table.text, table.delimiter), TOP_ROWS))


def split_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield each row that has content, its cells trimmed and empty ones at its end dropped."""
    reader = _reader(text, delimiter)
    line = 1
    try:
        for cells in reader:
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                yield line, tuple(map(str.strip, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"line {line}: a quotation mark is unclosed or misplaced, or a cell is huge ({error})."
        ) from None


def regular_cells(table: Table, width: int, first_line: int) -> list[str] | None:
    """Return all cells from `first_line` on, if each line is one row of `width` cells."""
    body = table.text.split("\n", first_line - 1)[-1].rstrip("\n")
    reader, cells = _reader(body, table.delimiter), list[str]()
    try:
        # Small batches are gone before the garbage collector would look through them.
        while batch := list(itertools.islice(reader, 256)):
            if set(map(len, batch)) != {width}:
                return None
            cells += itertools.chain.from_iterable(batch)
    except csv.Error:
        return None
    return cells if reader.line_num * width == len(cells) else None


def is_remark(cells: Cells) -> bool:
    """Tell a "# remark" from a place called "#1" and from a spreadsheet's "#N/A"."""
    first = cells[0]
    if first[:1] != "#" or _SPREADSHEET_ERROR.fullmatch(first):
        return False
    return first[:2] in ("#", "# ") or count_numbers(cells) == 0


def count_numbers(cells: Cells) -> int:
    """Count the cells that could be coordinates."""
    return sum(map(is_coordinate, cells))


def _reader(text: str, delimiter: str) -> Any:
    lines = itertools.chain.from_iterable(map(io.StringIO, _chunks(text, delimiter)))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def _chunks(text: str, delimiter: str) -> Iterator[str]:
    begin = 0
    while begin < len(text):
        end = text.find("\n", begin + _CHUNK) + 1 or len(text)
        chunk = text[begin:end]
        if delimiter == " ":
            chunk = chunk.replace("\t", " ").replace("\xa0", " ")
        elif '" ' in chunk:  # Padding after a closing quote is no mistake.
            chunk = re.sub(rf'" +(?=[{delimiter}\n]|$)', '"', chunk)
        yield chunk
        begin = end


def _fit(text: str, delimiter: str) -> int:
    """Count the top rows that `delimiter` splits into numbers, with none left stuck together."""
    fit = 0
    with suppress(InputError):
        for _, cells in itertools.islice(split_rows(text, delimiter), TOP_ROWS):
            if len(cells) > 20 * _CELLS_SAMPLED:
                cells = cells[:_CELLS_SAMPLED]
            stuck = any(_TWO_NUMBERS.fullmatch(cell) and not is_number(cell) for cell in cells)
            fit += (len(cells) > 1) + (count_numbers(cells) >= 2) * (2 if stuck else 4)
    return fit


def _with_words_joined(cells: Cells) -> Cells:
    """Make one cell of a name such as New York in columns that are parted by spaces."""
    joined: list[str] = []
    for numeric, run in itertools.groupby(cells, lambda cell: cell == "-" or is_coordinate(cell)):
        words = list(run)
        joined += words if numeric else [" ".join(words)]
    return tuple(joined)
