"""The layout with a row for each place."""

import itertools
import re
from dataclasses import replace
from functools import partial

from tspmeta._io.options import Options
from tspmeta._io.tables.claims import Claim, Evidence
from tspmeta._io.tables.headings import Sheet
from tspmeta._io.tables.rows import has_two_numbers, is_remark, is_size
from tspmeta._io.tables.rules import rule_columns, with_table_rules
from tspmeta._model.problem import Problem, changed, of_points, with_source
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import quoted
from tspmeta._tables.arrays import table_of_rows
from tspmeta._tables.axes import Axes, chosen_axes, find_axes, named
from tspmeta._tables.cells import counts_up, is_coordinate
from tspmeta._tables.headers import headed_columns, is_automatic
from tspmeta._tables.pairs import speaks_of_place, split_pair
from tspmeta._tables.places import Places, checked_names, read_places
from tspmeta._tables.table import TOP_ROWS, Table

_MOST_ATTRIBUTES = 6


def claim_places(sheet: Sheet) -> Claim | None:
    """Go by a header of coordinates, or else by rows with two numbers."""
    options = sheet.options
    has_edges = options.directed is not None or options.stops is not None
    if (has_edges or options.metric == "explicit") and not options.layout:
        return None
    if (table := sheet.headed or _transposed(sheet) or _unheaded(sheet)) is None:
        return None
    axes = [set(own) & set(table.numeric) for own in headed_columns(table.header, options.metric)]
    # An edge may have the coordinates of both its ends.
    is_headed = axes and all(len(own) < 2 for own in axes)
    has_places = axes or any(map(_may_be_place, table.rows(TOP_ROWS)))
    if not (has_places or options.layout or options.columns):
        return None
    evidence = Evidence.HEADER if is_headed else Evidence.POSSIBLE
    return Claim(evidence, partial(_parse_places, sheet, table))


def places_problem(table: Table, places: Places, options: Options, reading: str) -> Problem:
    """Return the problem whose cities are a table's rows. `reading` says where the points were."""
    table = replace(table, decimal=places.decimal)
    problem = of_points(places.points, places.metric, partial(places.place, table))
    rules = rule_columns(table, places.used, options)
    used = places.used + [own.column for own in rules.values()]
    naming = checked_names(table, places._replace(used=used), options.names)
    naming = naming.unless_counting() if options.names is None else naming
    if naming.column is not None:
        reading += f", names from column {quoted(table.title(naming.column))}"
    facts = {"table": table, "naming": naming, "reading": reading, "projection": places.projection}
    problem = with_source(changed(problem, names=naming.names()), **facts)
    return with_table_rules(problem, table, rules, is_guess=options.rules is True)


def _may_be_place(cells: tuple[str, ...]) -> bool:
    return has_two_numbers(cells) or any(map(split_pair, cells))


def _transposed(sheet: Sheet) -> Table | None:
    """Take a place from each column, if rows begin with such titles as x and y, or are just two."""
    rows, options = sheet.rows, sheet.options
    if not 1 < len(sheet.table) < _MOST_ATTRIBUTES or min(map(len, rows)) < 4:
        return None
    titles = tuple(cells[0] for cells in rows)
    is_titled = bool(headed_columns(titles, options.metric))
    is_told = options.layout and len(rows) == 2 and not (options.metric or options.columns)
    if not is_titled and not (is_told and all(map(is_coordinate, titles))):
        return None
    columns = list(itertools.zip_longest(*rows, fillvalue=""))
    table = table_of_rows(columns, unit="column", header=titles if is_titled else ())
    return table.part(slice(int(is_titled), None))


def _unheaded(sheet: Sheet) -> Table | None:
    for heading in sheet.headings:  # Under such a title, even "3, 4" is a pair.
        if has_two_numbers(heading.cells):
            break
        pairs = zip(heading.cells, *sheet.below(heading, 1), strict=False) if heading.is_row else ()
        if any(own[1:] and speaks_of_place(own[0]) and split_pair(own[1]) for own in pairs):
            return sheet.body_from(heading.start)
    start = sheet.first(has_two_numbers)
    return None if start is None else sheet.body_from(start)


def _parse_places(sheet: Sheet, table: Table) -> Problem:
    options = sheet.options
    options.refuse("missing directed stops", "a table of places")
    if options.metric == "explicit":
        raise InputError("this is a table of places, so the metric cannot be explicit.")
    if options.columns is None and not table.header:
        table = _without_count(table)
    table.refuse_wide_rows()
    widest = table.widths.max()
    if table.delimiter == " " and widest < len(table.header) and options.columns is None:
        rows = int(table.lines[0]), int(table.lines[-1])
        raise InputError(
            f"line {table.header_line} has {len(table.header)} words for {widest} columns. Quote "
            "the titles that hold spaces, or choose the coordinates by position, as with "
            f"{table.advice(rows=rows, columns=range(widest)[-2:])}."
        )
    places = read_places(table, _axes(table, options), options.metric, options.decimal)
    reading = f"coordinates from {named(table, places.columns)}"
    problem = places_problem(table, places, options, reading)
    sheet.check_size(table, len(table) if table.width == 2 else None)
    for line, cells in table.remarks if table.delimiter != " " else ():
        is_inside = line > (table.header_line or table.lines[0] - 2) and cells != table.header
        if is_inside and is_remark(cells) and has_two_numbers(cells[1:]):
            warn(
                f"{table.unit} {line} was skipped as a remark, but could be a city. If it is one, "
                "take the sign off its start; if not, delete it."
            )
            break
    return problem


def _without_count(table: Table) -> Table:
    """Warn of a first row that counts the rows or numbers the columns, and drop it if it must."""
    first, *others = table.rows(8)
    if len(others) < 2 or not all(is_size((cell,)) for cell in first):
        return table
    if len(first) == 2 < len(others[0]) and str(len(table) - 1) in first:
        return table.part(slice(1, None))
    is_count = first == (str(len(table) - 1), str(len(others[0])))
    is_numbered = len(first) > 2 and counts_up([cells[0] for cells in (first, *others)])
    if is_numbered or not (is_count or (is_automatic(first) and first[0] == "0")):
        return table
    is_city = all(cell.lstrip("-").isdigit() for cells in others for cell in cells)
    other = "a count of the others" if is_count else "a header"
    warn(
        f"{table.where(0)} could be a city, or {other}, and was "
        f"{'taken for a city' if is_city else 'skipped'}. If it is none, give "
        f"{table.advice(rows=(int(table.lines[1]), int(table.lines[-1])))}; if it is one, "
        f"{table.advice(columns=range(len(first)))}."
    )
    return table if is_city else table.part(slice(1, None))


def _axes(table: Table, options: Options) -> Axes:
    if options.columns is not None:
        return chosen_axes(table, options.columns)
    axes = find_axes(table, options.metric)
    columns, count = axes.columns, len(axes.columns)
    if axes.reason == "numeric" and count < 2:
        rows = enumerate(table.rows(TOP_ROWS))
        row = next((row for row, cells in rows if not has_two_numbers(cells)), 0)
        raise table.fault(row, f"{table.where(row)}: expected two coordinates or a row of costs.")
    if axes.reason == "numeric" and count > 2 and options.metric is None:
        ways = _ways(table, columns, is_open=not options.layout)
        raise InputError(
            f"{table.where(0)}: {len(table):,} rows of {count} numbers are neither plain x and y "
            "nor clearly a square table of distances. Give "
            f"{'; or '.join(f'{way} {aim}' for aim, way in ways.items())}."
        )
    return axes


def _ways(table: Table, columns: list[int], is_open: bool) -> dict[str, str]:
    """Return the options that would read many columns of numbers, the likeliest first."""
    whole = [i for i in table.numeric if not re.search("[.,]", "".join(table.top[i]))]
    ways = {}
    for own in (table.numeric[:3], columns[:3]) if is_open and len(table) > 2 else ():
        if set(own[:2]) <= set(whole) and set(table.top[own[0]]) & set(table.top[own[1]]):
            ways["for edges"] = table.advice(layout="edges", columns=own)
    if is_open and len(table) == 2 and 3 < len(table.numeric) == table.width:
        ways["for a place in each column"] = table.advice(layout="places")
    likely = [i for i in columns if i not in whole][:2]
    ways["to choose two"] = table.advice(columns=likely if likely[1:] else columns[-2:])
    ways["to take all for coordinates"] = table.advice(metric="euclidean")
    if is_open and len(columns) == len(table):
        ways["for distances"] = table.advice(layout="matrix")
    return ways
