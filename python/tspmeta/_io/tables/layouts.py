"""Work out what a table holds: distances, edges or places."""

import math
import unicodedata
from dataclasses import replace

from tspmeta._io.options import Options
from tspmeta._io.tables.body import Body, is_edge
from tspmeta._io.tables.distances import parse_distances
from tspmeta._io.tables.edges import are_edges, parse_edges
from tspmeta._io.tables.headings import below_titles, coordinate_header, edge_header
from tspmeta._io.tables.places import parse_places
from tspmeta._io.tables.rows import Row, Table, is_remark, table_of, top_rows
from tspmeta._io.tables.squares import labelled_square, plain_square, triangle
from tspmeta._model.problem import Problem
from tspmeta._system.errors import warn
from tspmeta._tables.cells import counts_up
from tspmeta._tables.headers import is_automatic


def parse_text(text: str, options: Options) -> Problem:
    """Return the problem in a delimited text."""
    options.refuse("sheet", "a text file")
    return parse_table(table_of(unicodedata.normalize("NFC", text)), options)


def parse_table(table: Table, options: Options) -> Problem:
    """Return the problem in a table whose header is not known yet."""
    top = top_rows(table)
    may_be_square = options.columns is None and options.metric in (None, "explicit")
    edges = edge_header(table, top)
    if may_be_square and not edges and (line := _first_named_edge(top)):
        return parse_edges(Body(replace(table, first_line=line)), options)
    # Below a header of edges, names that recur are nodes and not a matrix's labels.
    last_labels = edges.first_line - 1 if edges else math.inf
    if may_be_square and (square := labelled_square(table, top, last_labels)):
        return parse_distances(square, options)
    headed = None if options.metric == "explicit" else coordinate_header(table, top, options)
    if edges and are_edges(body := Body(edges), options, has_coordinates=headed is not None):
        return parse_edges(body, options)
    if headed:
        return parse_headed(Body(headed), options)
    if may_be_square and (square := triangle(table, top)):
        return parse_distances(square, options)
    body = Body(below_titles(table, top))
    if may_be_square and (square := plain_square(body, is_sure=options.metric == "explicit")):
        return parse_distances(square, options)
    if options.columns is None and not body.header:
        body = _without_counts(body)
    _check_count(body, top)
    return parse_headed(body, options)


def parse_headed(body: Body, options: Options) -> Problem:
    """Return the edges or the places below a header that is known, or known to be absent."""
    if options.directed is not None or options.stops is not None:
        return parse_edges(body, options)
    return parse_places(body, options)


def _first_named_edge(top: list[Row]) -> int | None:
    """Find rows of two names and a cost, where names from the first column recur in the second."""
    rows = [row for row in top if not is_remark(row[1])]
    edges = [row for row in rows if is_edge(row[1]) and len(row[1]) == len(rows[-1][1])]
    tails, heads = ({cells[side] for _, cells in edges if cells[0] != cells[1]} for side in (0, 1))
    return edges[0][0] if len(edges) >= len(rows) - 2 and tails & heads else None


def _without_counts(body: Body) -> Body:
    """Warn of a first row that counts the rows or numbers the columns, and drop it if it must."""
    first, *others = body.rows(8)
    if len(others) < 2 or not all(
        cell.isascii() and cell.isdigit() and len(cell) < 10 for cell in first
    ):
        return body
    is_count = int(first[0]) == len(body) - 1 and first[1:] == (str(len(others[0])),)
    is_title = is_automatic(first) and first[0] == "0"
    if len(first) > 2 and counts_up([cells[0] for cells in (first, *others)]):
        return body
    if len(first) == 2 < len(others[0]) and str(len(body) - 1) in first:
        return Body(replace(body.table, first_line=int(body.lines[1])))
    if not (is_count or is_title):
        return body
    other = "a count of the others" if is_count else "a header"
    what = f"line {body.lines[0]} could be a city, or {other}"
    if all(cell.lstrip("-").isdigit() for cells in others for cell in cells):
        warn(
            f"{what}, and was taken for a city. If it is none, delete it; if it is one, choose the "
            "--columns (columns= in Python)."
        )
        return body
    warn(
        f"{what}, and was skipped. If it is a city, choose the --columns (columns= in Python); if "
        "not, delete it."
    )
    return Body(replace(body.table, first_line=int(body.lines[1])))


def _check_count(body: Body, top: list[Row]) -> None:
    """Warn if a lone number above the rows is not their count."""
    above = [row for row in top if row[0] < body.lines[0] and not is_remark(row[1])]
    if (
        len(above) == 1
        and len(cells := above[0][1]) == 1
        and cells[0].isdigit()
        and cells[0] != str(len(body))
        and body.width == 2
    ):
        warn(
            f"line {above[0][0]} holds the count {cells[0][:20]}, but {len(body):,} rows follow. "
            "If the "
            "file is whole, correct or delete that line."
        )
