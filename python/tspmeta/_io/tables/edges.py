"""The layout with a row for each edge of a network."""

import re
from dataclasses import replace
from functools import partial

from tspmeta._io.options import Options
from tspmeta._io.tables.claims import Claim, Evidence
from tspmeta._io.tables.headings import Sheet
from tspmeta._io.tables.rows import has_two_numbers, is_edge, is_size, is_value
from tspmeta._model.graphs.sources import of_arcs
from tspmeta._model.problem import Problem, of_network, with_source
from tspmeta._system.errors import InputError
from tspmeta._system.wording import listed, quoted
from tspmeta._tables.edges import cost_column, end_columns, read_arcs
from tspmeta._tables.headers import columns_for, edge_columns, headed_columns, words_of
from tspmeta._tables.table import Cells, Table

# Other things than edges have a u and a v, or a start and an end.
_VAGUE = {("u",), ("start",)}
_ROWS_COMPARED, _ROWS_JUDGED = 2_000, 12


def claim_edges(sheet: Sheet) -> Claim | None:
    """Go by a header of two ends, or else by labels that recur in the first two columns."""
    options = sheet.options
    is_told = bool(options.layout) or options.directed is not None or options.stops is not None
    is_other = options.metric not in (None, "explicit") or len(options.columns or ()) == 2
    if is_other and not is_told:
        return None
    if (table := sheet.headed or _unheaded(sheet)) is None or table.width < 2:
        return None
    if options.rules and headed_columns(table.header, None) and not is_told:
        return None
    evidence = _evidence(table) or (Evidence.POSSIBLE if is_told else None)
    return Claim(evidence, partial(_parse_edges, table, options)) if evidence else None


def _unheaded(sheet: Sheet) -> Table | None:
    rows, numbers = sheet.rows, sheet.first(has_two_numbers)
    width = max((len(cells) for cells in rows[-3:]), default=0)

    def is_data(cells: Cells) -> bool:
        has_cost = any(map(is_value, cells[1:])) or width == 2
        return has_two_numbers(cells) or (has_cost and is_edge(cells) and len(cells) == width)

    if (start := sheet.first(is_data)) is None:
        return None
    # A first row may give the numbers of nodes and of edges.
    is_count = start == numbers and is_size(rows[start]) and len(rows[start]) < width
    return sheet.body_from(min(start + is_count, len(rows) - 1))


def _evidence(table: Table) -> Evidence | None:
    ends = end_columns(table)
    tails, heads = (table.texts(end, slice(_ROWS_COMPARED)) for end in ends)
    pairs = [pair for pair in zip(tails, heads, strict=True) if pair[0] != pair[1] and all(pair)]
    shared = {tail for tail, _ in pairs} & {head for _, head in pairs}
    shared = {label for label in shared if not re.search(r"\d[:.,]\d", label)}
    recur = 2 * sum(not shared.isdisjoint(pair) for pair in pairs) > len(tails)
    are_numbers = all(map(table.is_numeric, ends))
    if edge_columns(table.header):
        has_cost = columns_for("cost", table.header)
        if headed_columns(table.header, None):
            return Evidence.HEADER if recur or (has_cost and _has_two_places(table)) else None
        is_vague = words_of(table.header[ends[0]]) in _VAGUE and not has_cost
        return None if is_vague and are_numbers else Evidence.HEADER
    if are_numbers:  # Or a running number and whole coordinates.
        is_ring = table.width == 3 and len(tails) > 3 and recur and set(tails) == set(heads)
        return Evidence.POSSIBLE if is_ring else None
    rows = list(table.rows(_ROWS_JUDGED))
    are_named = 2 * sum(map(is_edge, rows)) > len(rows)
    return Evidence.PATTERN if are_named and (recur or (shared and table.width < 4)) else None


def _has_two_places(table: Table) -> bool:
    return all(len(own) > 1 for own in headed_columns(table.header, None))


def _parse_edges(table: Table, options: Options) -> Problem:
    """Return the problem of visiting the stops, or all nodes, by shortest paths."""
    options.refuse("missing names rules", "a list of edges")
    if options.metric != "explicit":
        options.refuse("metric", "a list of edges")
    table.refuse_wide_rows()
    chosen = list(map(table.position, options.columns or ()))
    if len(chosen) > 3 or len(set(chosen)) < len(chosen):
        raise InputError("the columns of a list of edges are from, to and cost, or the cost alone.")
    ends = (chosen.pop(0), chosen.pop(0)) if chosen[1:] else end_columns(table)
    cost = next(iter(chosen), None) if options.columns else cost_column(table, ends)
    arcs = read_arcs(table, ends, cost, options.directed, options.decimal, as_text=True)
    network, is_guess = of_arcs(arcs, options.directed)
    network = replace(network, has_text_labels=True)
    costs = "each costs 1" if cost is None else f"costs from {quoted(table.title(cost))}"
    reading = f"edges from columns {listed(table.titles(ends))}, {costs}"
    stops = network.labels[:1] if options.is_only_network else options.stops
    problem = of_network(network, is_guess, stops, options.shape)
    return with_source(problem, reading=reading if network.directed else f"two-way {reading}")
