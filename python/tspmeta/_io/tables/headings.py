"""Find where a table begins below titles and remarks, and the row that heads it."""

import itertools
import re
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tspmeta._io.options import Options
from tspmeta._io.tables.rows import has_two_numbers, is_edge, is_remark, is_size, is_value, without
from tspmeta._system.errors import InputError, warn
from tspmeta._tables.arrays import table_of_rows
from tspmeta._tables.cells import counts_up, is_coordinate
from tspmeta._tables.headers import columns_for, edge_columns, headed_columns, is_automatic
from tspmeta._tables.table import TOP_ROWS, Cells, Table

_LONGEST_PREAMBLE = 2_000
_WIDE = 50
_ROWS_COMPARED = 8
_WORDS_SAMPLED = 12
# In a header that spaces part, these belong to the word before them.
_SECOND_WORD = re.compile(
    r"(no|nr|number|id|name|time|date|coord|coordinate)\.?|[(\[].*", re.IGNORECASE
)


class Heading(NamedTuple):
    """A row or a remark that could be the header of the rows from `start` on."""

    line: int
    cells: Cells
    start: int
    is_row: bool = True


class Sheet:
    """A table whose beginning is not known yet, and its first `rows`."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options, self.rows = table, options, list[Cells]()
        self._bodies: dict[int, Table] = {}
        filled = 0
        for cells in table.rows(_LONGEST_PREAMBLE):
            self.rows.append(cells)
            filled += has_two_numbers(cells) or (len(cells) > 2 and is_edge(cells))
            is_steady = filled >= TOP_ROWS and len(cells) == len(self.rows[-TOP_ROWS])
            if is_steady or filled > 2 * TOP_ROWS:
                break
        lines = table.lines[: len(self.rows)].tolist()
        own = [
            Heading(*row, start) for start, row in enumerate(zip(lines, self.rows, strict=True), 1)
        ]
        for line, cells in table.remarks[:_LONGEST_PREAMBLE]:
            own.append(Heading(line, cells, int(np.searchsorted(lines, line)), is_row=False))
        self.headings = [Heading(0, table.header, 0)] if table.header else sorted(own)

    @cached_property
    def headed(self) -> Table | None:
        """The rows below the header that names their columns. A title may use the same words."""
        found = None
        for heading in self.headings:
            if found and found.is_row and not heading.is_row:
                continue
            if header := self._as_header(heading):
                found = heading._replace(cells=header)
                if heading.is_row and any(map(has_two_numbers, self.below(heading, 1))):
                    break
            elif found and heading.is_row:
                break
        return self.body(found) if found else None

    def below(self, heading: Heading, count: int = _ROWS_COMPARED) -> list[Cells]:
        """Return the first rows under a heading."""
        return self.rows[heading.start : heading.start + count]

    def first(self, is_data: Callable[[Cells], bool]) -> int | None:
        """Return the first row of data, if there is one."""
        start = next((row for row, cells in enumerate(self.rows) if is_data(cells)), None)
        if self.table.header or start is None:
            return start and 0
        corner, *titles = self.rows[start]
        if (
            not corner
            and is_automatic(titles)
            and any(own[0] for own in self.rows[start + 1 :][:1])
        ):
            return start + 1  # As pandas heads an array.
        # A damaged first row must be reported, not skipped as a title.
        while start and _resembles(self.rows[start - 1], self.rows[start]):
            start -= 1
        return start

    def heading_above(self, start: int) -> Heading:
        """Return the row above `start`, or an empty one."""
        above = max(
            (own for own in self.headings if own.start == start and not is_remark(own.cells)),
            default=None,
        )
        # Above the rows that the user chose, numbers are data that was left out.
        is_header = above and (above.is_row or not has_two_numbers(above.cells))
        return above if above and is_header else Heading(0, (), start)

    def body_from(self, start: int) -> Table:
        """Return the rows from `start` on. A row as wide just above them is their header."""
        if start not in self._bodies:
            heading = self.heading_above(start)
            header, width = self._fitted(heading), len(self.rows[start])
            fits = len(header) == width or (len(header) > width and self.table.delimiter != " ")
            heading = heading._replace(cells=header) if fits else Heading(0, (), start)
            self._bodies[start] = self.table if self.table.header else self.body(heading)
        return self._bodies[start]

    def body(self, heading: Heading) -> Table:
        """Return the rows below a heading, without its repeats."""
        line, header, start, _ = heading
        table = self.table.part(slice(start, None), header=header, header_line=line)
        title = max(header, key=len, default="")
        if line and title and not has_two_numbers(header) and table.text.count(title) != 1:
            cells = enumerate(table.texts(header.index(title)))
            table = without(
                table, [i for i, cell in cells if cell == title and table.row(i) == header]
            )
        if not len(table):
            raise InputError(f"there are no cities below the header in {table.unit} {line}.")
        return _with_names_joined(table) if table.delimiter == " " else table

    def check_size(self, body: Table, cities: int | None) -> None:
        """Warn if a lone number above a table is not the number of its cities."""
        above = self.rows[: np.searchsorted(self.table.lines, body.lines.min())]
        is_count = cities and len(above) == 1 and is_size(above[0]) and not body.header
        if is_count and not {str(cities), str(len(body))} & set(above[0]):
            warn(
                f"{self.table.where(0)} holds the count {above[0][0]}, but {len(body):,} rows "
                f"follow. If the file is whole, give {body.ending(len(body))}."
            )

    def _as_header(self, heading: Heading) -> Cells | None:
        """Return a heading's titles, if they name the user's columns, coordinates or edges."""
        chosen = {own.casefold() for own in self.options.columns or () if isinstance(own, str)}
        if not chosen and not _has_words(heading.cells):
            return None
        header, below = self._fitted(heading), self.below(heading, 1)
        first = below[0] if below else ()
        if not heading.is_row and self.table.delimiter == " " and len(header) > len(first):
            return None  # A sentence.
        if chosen and chosen <= set(map(str.casefold, header)):
            return header
        if (ends := edge_columns(header)) and len(first) > max(ends):
            return header
        axes = headed_columns(header, self.options.metric)
        # The cells of a city may be such words as East and North.
        is_sure = heading.is_row and not has_two_numbers(header)
        has_values = all(any(has_two_numbers(first[i : i + 1] * 2) for i in own) for own in axes)
        return header if axes and (is_sure or has_values) else None

    def _fitted(self, heading: Heading) -> Cells:
        """Mend a header that has more cells than the rows below it, or one fewer."""
        table, header, below = self.table, heading.cells, self.below(heading)
        if not below or not header:
            return header
        narrowest, widest = min(map(len, below)), max(map(len, below))
        if table.delimiter == " " and len(header) > narrowest:
            header = header[1:] if header[0] in ("#", "%", "//") else header
            if len(header) > widest:
                return _with_titles_joined(table.text, header, widest)
        if not narrowest == widest == len(header) + 1:
            return header
        # R gives the rows' names no title.
        firsts = [cells[0] for cells in below]
        is_quoted = table.delimiter == " " or f'"{firsts[0]}"' in table.text[:100_000]
        starts_with_numbers = is_automatic(header) or [0] in headed_columns(header, None)
        are_names = (counts_up(firsts) and len(below) > 1 and is_quoted) or (
            starts_with_numbers and not any(map(is_coordinate, firsts))
        )
        is_titled = columns_for("name", header[:1]) and is_coordinate(below[0][1])
        return ("", *header) if are_names and not is_titled else header


def _has_words(cells: Cells) -> bool:
    """Spare the rows of a large matrix a search for words."""
    if len(cells) < _WIDE or not "".join(cells[1:]).encode().translate(None, b"0123456789.,-"):
        return len(cells) < _WIDE
    return not all(map(is_value, {cell for cell in cells[1:] if not cell[:1].isdigit()}))


def _resembles(above: Cells, city: Cells) -> bool:
    """Tell whether a row has a number where the city below it has one, and about its width."""
    shared = any(is_coordinate(a) and is_coordinate(b) for a, b in zip(above, city, strict=False))
    return shared and len(above) >= max(2, len(city) - 1)


def _with_titles_joined(text: str, header: Cells, width: int) -> Cells:
    """Put together titles such as READY TIME: by wider gaps around them, or else by their words."""
    by_words: list[str] = []
    for word in header:
        if by_words and _SECOND_WORD.fullmatch(word):
            by_words[-1] += f" {word}"
        else:
            by_words.append(word)
    written = re.search("[ \t]+".join(map(re.escape, header[:_WIDE])) + ".*", text[:1_000_000])
    by_gaps = tuple(re.split("\t[ \t]*| [ \t]+", written[0].strip())) if written else ()
    return next((titles for titles in (by_gaps, tuple(by_words)) if len(titles) == width), header)


def _with_names_joined(table: Table) -> Table:
    """Make one cell of a name such as New York, where spaces part the cells."""
    header = table.header

    def joined(cells: Cells) -> Cells:
        if len(cells) <= max(2, len(header)) or (not header and len(cells) == 3 and is_edge(cells)):
            return cells
        runs = ((are_values, [*run]) for are_values, run in itertools.groupby(cells, is_value))
        return tuple(
            own for are_values, run in runs for own in (run if are_values else [" ".join(run)])
        )

    unusual = np.flatnonzero(table.widths != np.median(table.widths)).tolist()
    rows = map(table.row, itertools.chain(range(len(table))[:TOP_ROWS], unusual))
    starts = (cells[: max(_WORDS_SAMPLED, 2 * len(header))] for cells in rows)
    if all(joined(cells) == cells for cells in starts):
        return table
    facts = {name: getattr(table, name) for name in ("lines", "header", "header_line")}
    return table_of_rows(list(map(joined, table.rows())), **facts)
