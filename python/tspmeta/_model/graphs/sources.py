"""Networks from what users have: networkx graphs, sparse arrays, frames and rows of edges."""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.network import Network
from tspmeta._model.graphs.positions import node_positions
from tspmeta._system.errors import InputError
from tspmeta._system.machine import require_memory
from tspmeta._system.wording import listed, quoted, suggestion
from tspmeta._tables.edges import Arcs, cost_column, end_columns, read_arcs
from tspmeta._tables.frames import frame_table, is_frame
from tspmeta._tables.headers import edge_columns

Edge = tuple[Any, Any, Any]

_BYTES_PER_NODE = 64
_BYTES_PER_ARC = 80


def network_of(graph: Any, weight: Any, directed: bool | None) -> tuple[Network, bool]:
    """Return the network, and whether it is only a guess that its edges are one-way."""
    if directed is not None and not isinstance(directed, bool | np.bool_):
        raise InputError(f"directed must be True, False or None, not {quoted(directed)}.")
    is_directed = directed is None or bool(directed)
    if hasattr(graph, "is_directed") and hasattr(graph, "adjacency"):
        return _of_networkx(graph, weight, is_directed), False
    if hasattr(graph, "tocoo"):
        return _of_sparse(graph, weight, is_directed), directed is None
    if is_frame(graph):
        return _of_frame(graph, weight, directed)
    if isinstance(graph, np.ndarray) and graph.ndim == 2 and graph.dtype.kind in "iuf":
        return _of_array(graph, weight, is_directed), directed is None
    if isinstance(graph, Mapping):
        graph = _edges_of_mapping(graph)
    if isinstance(graph, str | bytes) or not isinstance(graph, Iterable):
        raise InputError(
            "graph must be a networkx graph, a SciPy sparse array, or rows of (from, to, cost), "
            f"not {quoted(graph)}. For a file, use tspmeta.read."
        )
    return _of_edges(
        [_edge(row, place) for place, row in enumerate(graph)], (), weight, is_directed
    ), directed is None


def of_arcs(arcs: Arcs, directed: bool | None) -> tuple[Network, bool]:
    """Like `network_of`, for the arcs of a table."""
    network = Network(*arcs[:4], directed is None or bool(directed), arcs.integral)
    return network, directed is None and not arcs.states_directions


def _of_networkx(graph: Any, weight: Any, directed: bool) -> Network:
    edges = list(graph.edges(data=True))
    network = _of_edges(edges, graph, weight, directed and graph.is_directed())
    positions, is_on_map, projection = node_positions(graph)
    bends = {
        arc: data["geometry"]
        for arc, (_, _, data) in enumerate(edges)
        if hasattr(type(data.get("geometry")), "coords")
    }
    keys = [key for *_, key in graph.edges(keys=True)] if graph.is_multigraph() else None
    return replace(
        network,
        positions=positions,
        is_on_map=is_on_map,
        projection=projection,
        bends=bends,
        keys=keys,
    )


def _of_sparse(graph: Any, weight: Any, directed: bool) -> Network:
    if len(graph.shape) != 2 or graph.shape[0] != graph.shape[1] or graph.dtype.kind not in "biuf":
        raise InputError(
            f"a sparse graph must be square and real, not {graph.dtype} of shape {graph.shape}."
        )
    if graph.shape[0] >= 2**31:
        raise InputError(f"a sparse graph may have {2**31 - 1:,} nodes, not {graph.shape[0]:,}.")
    needed = _BYTES_PER_NODE * graph.shape[0] + _BYTES_PER_ARC * graph.nnz
    require_memory(needed, f"A sparse graph of {graph.shape[0]:,} nodes")
    # The detour sums repeated entries, as SciPy's own searches do.
    arcs = graph.tocsr().tocoo()
    tails, heads = (np.array(ends, np.int32) for ends in (arcs.row, arcs.col))
    return Network(
        range(graph.shape[0]), tails, heads, *_unnamed_costs(arcs.data, weight, directed)
    )


def _of_array(rows: NDArray[Any], weight: Any, directed: bool) -> Network:
    if rows.shape[1] not in (2, 3):
        raise InputError(
            f"an array of edges has rows of (from, to, cost), not of {rows.shape[1]}. For a square "
            "table of costs, use Problem.from_matrix, or pass it as a SciPy sparse array."
        )
    labels, ends = np.unique(rows[:, :2].ravel(), return_inverse=True)
    if not np.isfinite(labels).all() or (labels % 1).any():
        raise InputError("the first two columns of an array of edges must hold whole numbers.")
    tails, heads = (ends[side::2].astype(np.int32) for side in (0, 1))
    costs = rows[:, 2] if rows.shape[1] == 3 else np.ones(len(rows), int)
    return Network(
        list(map(int, labels.tolist())), tails, heads, *_unnamed_costs(costs, weight, directed)
    )


def _unnamed_costs(
    costs: NDArray[Any], weight: Any, directed: bool
) -> tuple[NDArray[np.float64], bool, bool]:
    if weight is None:
        return np.ones(len(costs)), directed, True
    if weight != "weight":
        raise InputError(f"weight is {quoted(weight)}, but an array's edges have no attributes.")
    return np.array(costs, np.float64), directed, costs.dtype.kind != "f"


def _of_frame(frame: Any, weight: Any, directed: bool | None) -> tuple[Network, bool]:
    frame = (
        frame.reset_index() if edge_columns([str(name) for name in frame.index.names]) else frame
    )
    table = frame_table(frame, "graph")
    ends = end_columns(table)
    if weight == "weight":
        cost = cost_column(table, ends)
    else:
        cost = None if weight is None else table.position(str(weight))
    return of_arcs(read_arcs(table, ends, cost, directed), directed)


def _edges_of_mapping(graph: Mapping[Any, Any]) -> list[Any]:
    """Take {from: {to: cost}}, {from: [to]} or {(from, to): cost}."""
    edges: list[Any] = []
    for key, value in graph.items():
        if isinstance(value, Mapping):
            edges += [(key, head, cost) for head, cost in value.items()]
        elif isinstance(value, list | set):
            edges += [(key, head) for head in value]
        else:
            edges.append((*key, value) if isinstance(key, tuple) else key)
    return edges


def _edge(row: Any, place: int) -> Edge:
    cells = tuple(row) if isinstance(row, Iterable) and not isinstance(row, str | Mapping) else ()
    if len(cells) not in (2, 3):
        raise InputError(f"graph[{place}] is {quoted(row)}, not a row of (from, to, cost).")
    return cells[0], cells[1], cells[2] if len(cells) == 3 else {}


def _of_edges(edges: list[Edge], nodes: Iterable[Hashable], weight: Any, directed: bool) -> Network:
    ends, labels = _numbered(((tail, head) for tail, head, _ in edges), nodes)
    values = _weights(edges, weight)
    kinds = set(map(type, values))
    if not all(issubclass(kind, numbers.Real) for kind in kinds):
        for (tail, head, _), value in zip(edges, values, strict=True):
            if isinstance(value, str | complex) or not hasattr(value, "__float__"):
                raise InputError(
                    f"the edge from {quoted(tail)} to {quoted(head)} costs {quoted(value)}, which "
                    "is not a number."
                )
    try:
        costs = np.array(values, np.float64)
    except (OverflowError, ValueError, TypeError):
        raise InputError("every cost must be one number that a float holds.") from None
    integral = all(issubclass(kind, numbers.Integral) for kind in kinds)
    return Network(labels, ends[::2].copy(), ends[1::2].copy(), costs, directed, integral)


def _numbered(
    pairs: Iterable[tuple[Any, Any]], nodes: Iterable[Hashable]
) -> tuple[NDArray[np.int32], list[Hashable]]:
    known = {label: node for node, label in enumerate(nodes)}
    try:
        ends = [known.setdefault(label, len(known)) for pair in pairs for label in pair]
    except TypeError as error:
        raise InputError(f"a node's label must be hashable ({error}).") from None
    return np.array(ends, np.int32), list(known)


def _weights(edges: list[Edge], weight: Any) -> list[Any]:
    if weight is None:
        return [1] * len(edges)
    if callable(weight):
        # As in networkx, None hides an edge.
        return [np.inf if (cost := weight(*edge)) is None else cost for edge in edges]
    if not isinstance(weight, Hashable):
        raise InputError(
            f"weight must be an attribute's name, a function or None, not {quoted(weight)}."
        )
    if weight == "weight" and all(isinstance(data, dict) and not data for _, _, data in edges):
        return [1] * len(edges)
    try:
        return [
            data[weight] if type(data) is dict or isinstance(data, Mapping) else data
            for _, _, data in edges
        ]
    except KeyError:
        tail, head, data = next(
            edge for edge in edges if isinstance(edge[2], Mapping) and weight not in edge[2]
        )
        has = f" It has {listed(list(data))}." if data else ""
        raise InputError(
            f"the edge from {quoted(tail)} to {quoted(head)} has no attribute {quoted(weight)}."
            f"{suggestion(str(weight), map(str, data)) or has} Name the cost with weight=, or "
            "count edges with weight=None."
        ) from None
