"""Weigh what a table holds: distances, places or edges."""

from tspmeta._io.options import Options
from tspmeta._io.tables.delimited import text_table
from tspmeta._io.tables.edges import claim_edges
from tspmeta._io.tables.headings import Sheet
from tspmeta._io.tables.places import claim_places
from tspmeta._io.tables.rows import cropped, is_edge
from tspmeta._io.tables.squares import claim_matrix
from tspmeta._model.problem import Problem
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import advice
from tspmeta._tables.axes import NEEDS_COORDINATES, are_addresses
from tspmeta._tables.table import Table

# Of equal claims, the earlier is taken.
_LAYOUTS = {
    "matrix": (claim_matrix, "a table of distances"),
    "places": (claim_places, "a table of places"),
    "edges": (claim_edges, "a list of edges"),
}


def parse_text(text: str, options: Options) -> Problem:
    """Return the problem in a delimited text."""
    options.refuse("sheet", "a text file")
    return parse_table(text_table(text, options.rows), options)


def parse_table(table: Table, options: Options) -> Problem:
    """Read a table in the layout that has the best evidence, and tell of a close call."""
    sheet = Sheet(cropped(table, options.rows), options)
    layouts = [options.layout] if options.layout else _LAYOUTS
    claims = [(name, claim) for name in layouts if (claim := _LAYOUTS[name][0](sheet))]
    if not claims:
        raise _refusal(sheet)
    (layout, best), *others = sorted(claims, key=lambda own: -own[1].evidence)
    if not others or best.evidence - others[0][1].evidence > 1:
        return best.read()
    rival = others[0][0]
    doubt = f"was taken for {_LAYOUTS[layout][1]}, but could be {_LAYOUTS[rival][1]}"
    try:
        problem = best.read()
    except InputError as error:
        raise InputError(f"{error} It {doubt}; for that, give {advice(layout=rival)}.") from None
    warn(f"this {doubt}. Settle that with {advice(layout=layout)} or {advice(layout=rival)}.")
    return problem


def _refusal(sheet: Sheet) -> InputError:
    rows, layout = sheet.rows, sheet.options.layout
    if rows and are_addresses(sheet.table.header or rows[0], [list(map(" ".join, rows))]):
        return InputError(NEEDS_COORDINATES)
    if layout:
        return InputError(f"none of the first {len(rows):,} rows fits {_LAYOUTS[layout][1]}.")
    way = "Point at a table further down with --rows (rows= in Python)"
    if any(map(is_edge, rows)):
        way = f"If each row is an edge, give {advice(layout='edges')}"
    return InputError(
        f"none of the first {len(rows):,} rows has two numbers. Expected a TSPLIB file, columns "
        "of x and y or of latitude and longitude, a square table of distances, or edges headed "
        f"from, to and cost. {way}."
    )
