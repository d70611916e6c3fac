"""Recognise a table of distances: by its labels, as a triangle, or by its diagonal."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.tables.claims import Claim, Evidence
from tspmeta._io.tables.distances import Square, parse_distances
from tspmeta._io.tables.headings import Sheet
from tspmeta._io.tables.labels import MOST_LABELS, labelled_square
from tspmeta._io.tables.rows import column_of, has_two_numbers, indent_of, is_idle, is_text
from tspmeta._tables.cells import counts_up, is_coordinate
from tspmeta._tables.table import TOP_ROWS, Cells, Table


def claim_matrix(sheet: Sheet) -> Claim | None:
    """Go by labels, or else by the shape, unless a header says otherwise."""
    options, square, evidence = sheet.options, None, Evidence.LABELS
    if not options.layout and (options.columns or options.metric not in (None, "explicit")):
        return None
    is_told = bool(options.layout or options.metric)
    if not options.columns and not (square := labelled_square(sheet)):
        square = _by_shape(sheet) if is_told or not sheet.headed else None
        evidence = Evidence.SHAPE
    if is_told and not square:
        square, evidence = _as_told(sheet), Evidence.POSSIBLE
    return Claim(evidence, partial(parse_distances, sheet, square)) if square else None


def _by_shape(sheet: Sheet) -> Square | None:
    """Try each corner near the first costs: sizes may stand above it, and labels beside it."""
    if (anchor := sheet.first(_has_costs)) is None:
        return None
    whole = sheet.body_from(anchor)
    # The first rows of a lower triangle have too few numbers to show.
    for start in range(max(0, anchor - 2), min(anchor + 4, len(sheet.rows) - 1)):
        table, offset = (whole, anchor) if start >= anchor else (sheet.table, 0)
        rows = list((table := table.part(slice(start - offset, None))).rows(TOP_ROWS))
        if len(rows) < 2:
            break
        if start < anchor and 1 in table.gaps()[:1]:
            continue  # A title, and not the first city.
        labels = _label_count(rows[: min(*table.gaps()[:1], MOST_LABELS, len(rows))])
        is_size = len(set(rows[0])) == 1 and len(rows[0]) < 3 and not is_idle(rows[0][0])
        for first in range(labels, labels + MOST_LABELS):
            if is_text((cells := [own[first:] for own in rows])[0][:-1]):
                continue
            count = cities = _triangle(table.widths, first, cells)
            if not count and start >= anchor and not is_size:
                count, cities = _square(table, first, cells, bool(sheet.options.rows))
            if count > 3 or _is_alone(table, count, sheet.rows[anchor:start], range(labels, first)):
                return _headed(sheet, table.part(slice(count)), start, range(first, first + cities))
    return None


def _is_alone(table: Table, count: int, above: list[Cells], beside: range) -> bool:
    """Three rows have an idle diagonal by chance too often to leave other numbers out for them."""
    codes = (table.texts(column, slice(count)) for column in beside)
    if count < 2 + sum(any(cells) and not counts_up(cells) for cells in codes):
        return False
    ends = count == len(table) or (count > 2 and (count in table.gaps() or table.widths[count] < 3))
    return bool(ends) and all(len(own) < count or counts_up(own[beside.stop :]) for own in above)


def _triangle(widths: NDArray[Any], first: int, rows: list[Cells]) -> int:
    """Count the rows, if each row has one cell more, or one fewer, than the last."""
    size, step = int(widths[0]) - first, int(widths[1]) - int(widths[0])
    if abs(step) != 1 or size < 0:
        return 0
    count = 1 + int(np.append(np.diff(widths) != step, True).argmax())
    ends = [cells[-1 if step > 0 else 0] for cells in rows[:count] if cells]
    has_diagonal = (
        all(map(is_idle, ends))
        or (step > 0 and is_text(ends))
        or (len(set(ends)) == 1 and count > 3)
    )
    count = count if step > 0 else min(count, size + (first > 0 and not has_diagonal))
    shortest = min(size, size + step * (count - 1))
    # Without labels, the city that has no costs of its own has no row either.
    return count if count > 2 and shortest == (has_diagonal or first == 0) else 0


def _square(table: Table, first: int, rows: list[Cells], is_whole: bool) -> tuple[int, int]:
    """Count the rows and columns, if the diagonal means nothing. `is_whole`: no row is missing."""
    end = int(min(table.gaps(), default=len(table)))
    widest = int(table.widths[:end].max()) - first
    # An upper triangle may have neither a diagonal nor a last row.
    indents = list(map(indent_of, rows[:end]))
    is_stair = 2 < end == widest - indents[0] and indents[0] < 2 and set(np.diff(indents)) == {1}
    if is_stair and not is_idle("".join(rows[0][indents[0] :][:1])):
        return end, widest
    has_notes = end < widest and any(rows[0][:1]) and (is_whole or is_text(column_of(rows, end)))
    for cities in (widest, len(rows[0]), end)[: 3 if has_notes else 2]:
        diagonal = {"".join(cells[i : i + 1]) for i, cells in enumerate(rows[:cities])}
        others = {cell for cells in rows[: min(cities, 4)] for cell in cells[:cities]} - diagonal
        is_even = all(map(is_idle, diagonal)) or (cities > 3 and len(diagonal) == 1 and others)
        is_filled = any(map(is_coordinate, others)) or cities == len(table) >= first
        is_mirrored = cities > 2 or (cities == 2 and rows[0][1:] == rows[1][:1])
        if is_even and is_filled and is_mirrored and cities <= len(table) and any(rows):
            return cities, cities
    return 0, 0


def _as_told(sheet: Sheet) -> Square | None:
    """Take the user's word for it: the chosen columns, or else all but the labels."""
    start = sheet.first(_has_costs)
    start = sheet.first(lambda cells: any(map(is_coordinate, cells))) if start is None else start
    if start is None:
        return None
    if chosen := sheet.options.columns:
        table = sheet.headed or sheet.body_from(start)
        return Square(table, list(map(table.position, chosen)))
    table = sheet.body_from(start)
    first, width = _label_count(list(table.rows(TOP_ROWS))), int(table.widths.max())
    while first < width - len(table) and (counts_up(own := table.texts(first)) or not any(own)):
        first += 1
    if len(table) == width - first + 1 > 1 and counts_up(table.row(0)[first:]):
        table = table.part(slice(1, None))
    return _headed(sheet, table, start, range(first, max(width, first + 1)))


def _headed(sheet: Sheet, table: Table, start: int, columns: range) -> Square:
    """Take the row above for the header, if it has a title for each city."""
    line, titles, *_ = sheet.heading_above(start)
    if not len(columns) <= len(titles) <= max(table.widths.max(), columns.stop + 1):
        line, titles = 0, ()
    header = ("",) * (columns.stop - len(titles)) + titles if titles else ()
    return Square(table.part(slice(None), header=header, header_line=line), columns)


def _label_count(rows: list[Cells]) -> int:
    """Return the number of columns up to the last of text, or of a running number, before costs."""
    count, numeric = int(len(rows) > 3 and rows[0][0] == "1" and counts_up(column_of(rows, 0))), 0
    for column in range(max(map(len, rows))):
        cells = column_of(rows, column)
        if is_text(cells) and 2 * len(cells) > len(rows):
            count = column + 1
        elif (numeric := numeric + any(cells)) > (len(rows) > 2):
            break
    return count


def _has_costs(cells: Cells) -> bool:
    own = [cell for cell in cells[:TOP_ROWS] if cell]
    return has_two_numbers(cells) or (
        len(own) > 1
        and any(map(is_coordinate, own))
        and any(is_idle(cell) and not is_coordinate(cell) for cell in own)
    )
