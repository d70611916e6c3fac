"""Split a table's text into rows of cells, whatever parts them."""

import itertools
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from tspmeta._native import tables as native
from tspmeta._system.errors import InputError
from tspmeta._tables.cells import is_coordinate, is_number
from tspmeta._tables.columns import TOP_ROWS
from tspmeta._tables.headers import headed_columns
from tspmeta._tables.pairs import is_sure_pair

Cells = tuple[str, ...]
Row = tuple[int, Cells]
"""A row's line number and its cells."""

LONGEST_PREAMBLE = 2_000
REMARK_SIGNS = "#%/"

_DELIMITERS = "\t;|, "  # Where two fit equally well, the earlier is taken.
_CELLS_SAMPLED = 12
_WINDOW = 1 << 18
_TWO_NUMBERS = re.compile(r"[-+]?[\d.]{1,99}[\s;|]+[-+]?[\d.]+")
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/[AVD]|#NV")
_NUMBERED_NAME = re.compile(r"# \d+\W+[^\W\d]")


@dataclass(frozen=True)
class Table:
    """Where the cities are in a file's text. Text is far smaller to keep than its cells."""

    text: str
    delimiter: str
    header: Cells = ()
    first_line: int = 1
    decimal: str = "."
    has_remarks: bool = True


def table_of(text: str) -> Table:
    """Find the delimiter: the one Excel's "sep=" line names, or the one that uncovers numbers."""
    if declared := re.match(r'"?sep=([\t;|,])"?\n', text):
        return Table(text[declared.end() - 1 :], declared[1])
    # The end counts too, since the top may be all preamble.
    head = text[: text.find("\n", _WINDOW) + 1 or len(text)]
    tail = "\n".join(
        text[text.rfind("\n", 0, max(0, len(text) - _WINDOW)) + 1 :]
        .rstrip()
        .split("\n")[-TOP_ROWS:]
    )
    return Table(
        text, max(_DELIMITERS, key=lambda delimiter: _fit(head, delimiter) + _fit(tail, delimiter))
    )


def top_rows(table: Table) -> list[Row]:
    """Return the preamble and the first cities; remarks too, as a header may be written as one."""
    top, cities = [], 0
    for row in itertools.islice(split_rows(table.text, table.delimiter), LONGEST_PREAMBLE):
        top.append(row)
        cities += has_two_numbers(row[1]) and not is_remark(row[1])
        if (cities >= TOP_ROWS and len(row[1]) == len(top[-TOP_ROWS][1])) or cities > 2 * TOP_ROWS:
            break
    return top


def split_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield each row that has content, its cells trimmed and empty ones at its end dropped."""
    offset, line = 0, 1
    while found := native.next_row(text, delimiter, offset, line):
        row, offset, line = found
        yield row


def is_remark(cells: Cells) -> bool:
    """Tell a "# remark" from places called "#1" and "# 3 Dock", and from a spreadsheet's "#N/A"."""
    first = cells[0]
    if not first.startswith(("#", "%", "//")) or _SPREADSHEET_ERROR.fullmatch(first):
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


def _fit(text: str, delimiter: str) -> int:
    """Count the top rows that `delimiter` splits into numbers, with none left stuck together."""
    fit, above = 0, Cells()
    with suppress(InputError):
        for _, cells in itertools.islice(split_rows(text, delimiter), TOP_ROWS):
            if is_remark(cells):
                continue
            if len(cells) > 20 * _CELLS_SAMPLED:
                cells = tuple(filter(None, cells))[:_CELLS_SAMPLED]
            stuck = any(_TWO_NUMBERS.fullmatch(cell) and not is_number(cell) for cell in cells)
            fit += (len(cells) > 1) + has_two_numbers(cells) * (2 if stuck else 4)
            is_first = len(above) == len(cells) and not has_two_numbers(above)
            if is_first and has_two_numbers(cells) and headed_columns(above, None):
                fit += 10 * TOP_ROWS  # A header of coordinates outweighs any preamble.
            above = cells
    return fit
