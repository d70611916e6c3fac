"""Find a table's header, or its first row where it has none, below titles and remarks."""

import re
from dataclasses import replace

from tspmeta._io.options import Options
from tspmeta._io.tables.rows import Cells, Row, Table, has_two_numbers, is_remark
from tspmeta._model.missing import is_blank
from tspmeta._system.errors import InputError
from tspmeta._tables.cells import counts_up, is_coordinate
from tspmeta._tables.headers import columns_for, edge_columns, headed_columns, is_automatic
from tspmeta._tables.pairs import split_pair
from tspmeta._tables.places import NEEDS_COORDINATES, are_addresses

_WIDE = 50
# In a header that spaces part, these belong to the word before them.
_SECOND_WORD = re.compile(
    r"(no|nr|number|id|name|time|date|coord|coordinate)\.?|[(\[].*", re.IGNORECASE
)


def coordinate_header(table: Table, top: list[Row], options: Options) -> Table | None:
    """Find the header that names the coordinates. A title above it may use the same words."""
    titles = {column.casefold() for column in options.columns or () if isinstance(column, str)}
    found = None
    for position, (line, cells) in enumerate(top):
        if found and is_remark(cells):
            continue
        below = [own for _, own in top[position + 1 : position + 9] if not is_remark(own)]
        if not titles and not _may_be_header(cells):
            if found:
                break
            continue
        if titles or headed_columns(cells, options.metric):
            cells = _fitted(table, cells, below)
        if (
            titles <= set(map(str.casefold, cells))
            if titles
            else _names_coordinates(cells, below, options.metric)
        ):
            found = replace(table, header=cells, first_line=line + 1)
            if below and has_two_numbers(below[0]):
                break
        elif found:
            break
    return found


def edge_header(table: Table, top: list[Row]) -> Table | None:
    """Find the header that names an edge's two ends."""
    for position, (line, cells) in enumerate(top):
        if _may_be_header(cells) and edge_columns(cells):
            below = [own for _, own in top[position + 1 : position + 9] if not is_remark(own)]
            return replace(table, header=_fitted(table, cells, below), first_line=line + 1)
    return None


def below_titles(table: Table, top: list[Row]) -> Table:
    """Find the first row of numbers, and take a row as wide just above it for the header."""
    rows = [cells for _, cells in top if not is_remark(cells)]
    lines = [line for line, cells in top if not is_remark(cells)]
    first = next(
        (
            i
            for i, cells in enumerate(rows)
            if has_two_numbers(cells) or _follows_pair_header(rows, i)
        ),
        None,
    )
    if first is None:
        if rows and are_addresses(rows[0], [[" ".join(cells) for cells in rows]]):
            raise InputError(NEEDS_COORDINATES)
        raise InputError(
            f"none of the first {len(top):,} rows has two numbers. Expected a TSPLIB file, "
            "columns of x and y or of latitude and longitude, a square table of distances, or "
            "edges headed from, to and cost."
        )
    if (
        rows[first][0] == ""
        and is_automatic(rows[first][1:])
        and rows[first + 1 : first + 2] > [("",)]
        and rows[first + 1][0]
    ):
        first += 1
    else:
        # A damaged first city must be reported, not skipped as a title.
        while first and _resembles(rows[first - 1], rows[first]):
            first -= 1
    above = _fitted(table, rows[first - 1], rows[first : first + 8]) if first else ()
    is_header = len(above) == len(rows[first]) or (
        len(above) > len(rows[first]) and table.delimiter != " "
    )
    return replace(table, header=above if is_header else (), first_line=lines[first])


def _may_be_header(cells: Cells) -> bool:
    """Spare the rows of a large matrix a search for words."""
    if len(cells) < _WIDE or not "".join(cells[1:]).encode().translate(None, b"0123456789.,-"):
        return len(cells) < _WIDE
    words = {cell for cell in cells[1:] if not cell[:1].isdigit()}
    return any(not is_coordinate(word) and not is_blank(word) and word != "-" for word in words)


def _follows_pair_header(rows: list[Cells], position: int) -> bool:
    """Tell whether a row has a pair such as "3, 4" under a header that speaks of a place."""
    pairs = zip(rows[position - 1], rows[position], strict=False) if position else ()
    return any(
        re.search("coord|pos|loc|point|xy", title.lower()) and split_pair(cell)
        for title, cell in pairs
    )


def _names_coordinates(cells: Cells, below: list[Cells], metric: str | None) -> bool:
    """Tell a header from a city whose cells happen to be such words as East and North."""
    axes = headed_columns(cells, metric)
    if not axes or not has_two_numbers(cells):
        return bool(axes)
    return bool(below) and all(
        any(is_coordinate("".join(below[0][i : i + 1])) for i in own) for own in axes
    )


def _fitted(table: Table, header: Cells, below: list[Cells]) -> Cells:
    """Mend a header that has more cells than the rows below it, or one fewer."""
    if not below:
        return header
    narrowest, widest = min(map(len, below)), max(map(len, below))
    if table.delimiter == " " and len(header) > narrowest:
        header = header[1:] if header[0] in ("#", "%", "//") else header
        if len(header) > widest:
            return _with_titles_joined(table, header, widest)
    # R gives the rows' names no title.
    if narrowest == widest == len(header) + 1:
        firsts = [cells[0] for cells in below]
        starts_with_numbers = is_automatic(header) or [0] in headed_columns(header, None)
        if (
            counts_up(firsts)
            and len(below) > 1
            and (table.delimiter == " " or f'"{firsts[0]}"' in table.text[:100_000])
        ) or (starts_with_numbers and not any(map(is_coordinate, firsts))):
            return (
                ("", *header)
                if not columns_for("name", header[:1]) or not is_coordinate(below[0][1])
                else header
            )
    return header


def _with_titles_joined(table: Table, header: Cells, width: int) -> Cells:
    """Put together titles such as READY TIME: by wider gaps around them, or else by their words."""
    written = re.search("[ \t]+".join(map(re.escape, header)), table.text[:1_000_000])
    by_gaps = tuple(re.split("\t[ \t]*| [ \t]+", written[0])) if written else ()
    by_words: list[str] = []
    for word in header:
        if by_words and _SECOND_WORD.fullmatch(word):
            by_words[-1] += f" {word}"
        else:
            by_words.append(word)
    return next((titles for titles in (by_gaps, tuple(by_words)) if len(titles) == width), header)


def _resembles(above: Cells, city: Cells) -> bool:
    """Tell whether a row has a number where the city below it has one, and about its width."""
    shared = any(is_coordinate(a) and is_coordinate(b) for a, b in zip(above, city, strict=False))
    return shared and len(above) >= max(2, len(city) - 1)
