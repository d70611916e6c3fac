"""The nodes that a route must visit, and the costs between them."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.network import Network, Way
from tspmeta._model.matrices import LARGEST_EXACT_FLOAT
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import advice, quoted

_TWO_WAY = f"If the edges go both ways, give {advice(directed=False)}"
_FEWER = "leave out such nodes with --stops (stops= in Python)"


@dataclass(frozen=True, eq=False)
class NetworkStops:
    """A network, and the node of each city."""

    network: Network
    nodes: NDArray[np.int32]

    def labels(self, cities: Any = slice(None)) -> list[Hashable]:
        """Return the labels of some cities, or of all."""
        return [self.network.labels[node] for node in self.nodes[cities].tolist()]

    def cities_by_node(self) -> dict[int, int]:
        """Return the cities that a node's label stands for."""
        return {node: city for city, node in enumerate(self.nodes.tolist())}

    def walk(self, way: Way) -> list[Hashable]:
        """Return the labels of the nodes along a way."""
        return [self.network.labels[node] for node in way.nodes.tolist()]

    def way(self, tour: NDArray[np.int32], closed: bool) -> Way:
        """Return the whole way of a route, which ends at home if it is `closed`."""
        return self.network.way(self.nodes[np.append(tour, tour[0]) if closed else tour])

    def line(self, way: Way) -> NDArray[np.float64]:
        """Return every point along a way."""
        assert self.network.positions is not None
        lines = self.network.lines(way.arcs, way.nodes[:-1])
        return np.vstack([self.network.positions[way.nodes[:1]], *(line[1:] for line in lines)])


def all_nodes(network: Network) -> NetworkStops:
    """Make every node a stop."""
    return NetworkStops(network, np.arange(len(network.labels), dtype=np.int32))


def chosen_stops(network: Network, stops: Any, start: Any, end: Any) -> NetworkStops:
    """Look up the stops, each once. A start or an end that is not among them joins them."""
    if stops is None:
        return all_nodes(network)
    if isinstance(stops, str | bytes) or not isinstance(stops, Iterable):
        raise InputError(f"stops must be a list of node labels, not {quoted(stops)}.")
    nodes = [network.node(label, f"stops[{place}]") for place, label in enumerate(stops)]
    nodes += [
        network.node(label, what)
        for what, label in (("start", start), ("end", end))
        if label is not None
    ]
    if not nodes:
        raise InputError("stops is empty; a problem needs at least one.")
    return NetworkStops(network, np.array(list(dict.fromkeys(nodes)), dtype=np.int32))


def stop_costs(stops: NetworkStops) -> tuple[NDArray[Any], bool]:
    """Return the matrix of shortest paths, and whether its costs are integers."""
    matrix = stops.network.costs_between(stops.nodes)
    if stops.network.integral:
        return whole_costs(matrix), True
    # A path's floats are summed in another order on the way back.
    if all(
        np.allclose(row, column, rtol=1e-12, atol=0)
        for row, column in zip(matrix, matrix.T, strict=True)
    ):
        matrix = np.minimum(matrix, matrix.T)
    return matrix, False


def whole_costs(matrix: NDArray[np.float64]) -> NDArray[Any]:
    """Return sums of integers as integers, unless some are inf."""
    is_finite = np.isfinite(matrix)
    if matrix.max(where=is_finite, initial=0) >= LARGEST_EXACT_FLOAT:
        raise InputError("a path costs 2**53 or more; divide the costs, or give floats.")
    return matrix.astype(np.int64) if is_finite.all() else matrix


def check_reachable(
    stops: NetworkStops,
    matrix: NDArray[Any],
    shape: tuple[bool, int | None, int | None],
    is_guess: bool,
) -> None:
    """Name a stop that no route of this shape can reach, or warn if the direction `is_guess`."""
    closed, start, end = shape
    reaches = np.isfinite(matrix)
    # An open route needs a path between every two stops in one direction only.
    joined = reaches & reaches.T if closed else reaches | reaches.T
    faults: list[tuple[Any, Any]] = []
    if start is not None:
        faults += [(start, city) for city in np.flatnonzero(~reaches[start])]
    if end is not None:
        faults += [(city, end) for city in np.flatnonzero(~reaches[:, end])]
    if not faults and not joined.all():
        counts = joined.sum(axis=1)
        outsider = int(len(counts) - 1 - counts[::-1].argmin())
        other = int(np.where(joined[outsider], -1, counts).argmax())
        faults = [(outsider, other) if reaches[other, outsider] else (other, outsider)]
        faults *= int((~joined[other]).sum())
    if faults:
        tail, head = map(quoted, stops.labels(list(faults[0])))
        more = f", and {len(faults) - 1:,} more stops are cut off" * (len(faults) > 1)
        remedy = f"Add the missing edges, or {_FEWER}"
        two_way = replace(stops.network, directed=False)
        if is_guess and np.isfinite(two_way.costs_between(stops.nodes[list(faults[0])])).all():
            remedy = f"{_TWO_WAY}; if not, {_FEWER}"
        raise InputError(f"no path leads from the stop {tail} to the stop {head}{more}. {remedy}.")
    if is_guess:
        warn_if_all_one_way(stops.network)


def warn_if_all_one_way(network: Network) -> None:
    """Doubt the guess that edges are one-way, if none is listed both ways."""
    if len(network.costs) > 0 and not network.has_way_back():
        warn(
            f"no edge is listed both ways, and each was taken as one-way. {_TWO_WAY}; if not, "
            f"{advice(directed=True)}."
        )
