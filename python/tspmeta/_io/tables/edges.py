"""A table with a row for each edge of a network."""

from dataclasses import replace

import numpy as np

from tspmeta._io.options import Options
from tspmeta._io.tables.body import Body
from tspmeta._model.graphs.sources import of_table
from tspmeta._model.problem import Problem, of_network, with_source
from tspmeta._system.errors import InputError
from tspmeta._tables.edges import EdgeColumns, find_edge_columns
from tspmeta._tables.headers import columns_for, edge_columns, words_of

# Other things than edges have a u and a v, or a start and an end.
_VAGUE = {("u",), ("start",)}


def are_edges(body: Body, options: Options, has_coordinates: bool) -> bool:
    """Tell whether a header that names two ends means what it says."""
    if (ends := edge_columns(body.header)) is None:
        return False
    if options.directed is not None or options.stops is not None:
        return True
    if options.columns is not None:
        return len(options.columns) != 2
    if has_coordinates or options.metric not in (None, "explicit"):
        return False
    is_vague = words_of(body.header[ends[0]]) in _VAGUE and not columns_for("cost", body.header)
    return not (is_vague and set(ends) <= set(body.numeric))


def parse_edges(body: Body, options: Options) -> Problem:
    """Return the problem of visiting the stops, or all nodes, by shortest paths."""
    options.refuse(
        "missing" if options.metric == "explicit" else "missing metric", "a list of edges"
    )
    body.refuse_wide_rows()
    columns = _columns(body, options)
    ends, labels = body.codes(columns.ends)
    if any(label.endswith(".0") for label in labels):
        # pandas writes whole numbers so in a column that has held a float.
        codes: dict[str, int] = {}
        whole = (
            label[:-2] if label.endswith(".0") and label[:-2].isdigit() else label
            for label in labels
        )
        ends = np.array([codes.setdefault(label, len(codes)) for label in whole], np.uint32)[ends]
        labels = list(codes)
    if "" in labels:
        row, side = divmod(int((ends == labels.index("")).argmax()), 2)
        raise InputError(f"{body.place(row, columns.ends[side])}: there is no node.")
    network, is_guess = of_table(
        body, columns.cost, ends, labels, options.directed, options.decimal
    )
    problem = of_network(
        replace(network, has_text_labels=True), is_guess, options.stops, options.shape
    )
    return with_source(
        problem, reading=f"{'' if network.directed else 'two-way '}{columns.reading(body)}"
    )


def _columns(body: Body, options: Options) -> EdgeColumns:
    if options.columns is None:
        return find_edge_columns(body, "Choose the cost with --columns (columns= in Python)")
    chosen = body.positions(options.columns)
    if len(chosen) > 3 or body.width < 2:
        raise InputError("the columns of a list of edges are from, to and cost, or the cost alone.")
    if len(chosen) == 1:
        return EdgeColumns(edge_columns(body.header) or (0, 1), chosen[0])
    return EdgeColumns((chosen[0], chosen[1]), chosen[2] if len(chosen) == 3 else None)
