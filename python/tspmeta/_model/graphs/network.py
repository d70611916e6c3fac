"""A network's arcs and labels, and the shortest paths in it."""

from __future__ import annotations

import math
import numbers
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._native import networks as native
from tspmeta._system.errors import InputError
from tspmeta._system.machine import require_memory, thread_count
from tspmeta._system.wording import quoted, suggestion

_BYTES_PER_ARC = 64
_BYTES_PER_NODE_AND_THREAD = 24


class Way(NamedTuple):
    """The nodes that a route passes, the arc after each, and the places of the stops among them."""

    nodes: NDArray[np.int32]
    arcs: NDArray[np.uint32]
    stops: NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Network:
    """Arcs between nodes that are numbered from 0.

    Attributes:
        labels: What the user calls each node.
        directed: If False, each arc may be used both ways.
        integral: Whether the costs were given as integers.
        positions: Each node's x and y, if all have them.
        is_on_map: Whether those are longitude and latitude.
        projection: The coordinate system that they are in, if they are not.
        bends: The line that an arc follows, where it is not straight: an array of points, or
            anything with `coords`.
        has_text_labels: Whether labels came from a file, where the number 7 means "7".
        keys: What tells each arc from those parallel to it, in a multigraph.
    """

    labels: Sequence[Hashable]
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    costs: NDArray[np.float64]
    directed: bool
    integral: bool
    positions: NDArray[np.float64] | None = None
    is_on_map: bool = False
    projection: str | None = None
    bends: dict[int, Any] = field(default_factory=dict)
    has_text_labels: bool = False
    keys: Sequence[Hashable] | None = None

    def __post_init__(self) -> None:
        """Refuse costs that shortest paths cannot take."""
        if not len(self.labels):
            raise InputError("the graph has no nodes; a problem needs at least one.")
        if not (allowed := self.costs >= 0).all():
            arc = int(allowed.argmin())
            raise InputError(
                f"{self.edge_name(arc)} costs {self.costs[arc]:g}, but shortest paths need costs "
                "of zero or more."
            )

    def __getstate__(self) -> dict[str, Any]:
        """Leave out the look-up table."""
        return {name: value for name, value in vars(self).items() if name != "_nodes"}

    def edge_name(self, arc: int) -> str:
        """Name an arc in a message."""
        tail, head = (quoted(self.labels[ends[arc]]) for ends in (self.tails, self.heads))
        return f"the edge from {tail} to {head}"

    def find(self, label: Any) -> int | None:
        """Return the node with this label, if there is one."""
        if self.has_text_labels and isinstance(label, numbers.Integral):
            label = str(label)
        if isinstance(self.labels, range):
            is_whole = (
                isinstance(label, numbers.Real)
                and math.isfinite(label)
                and label == math.floor(label)
            )
            return math.floor(label) if is_whole and math.floor(label) in self.labels else None
        try:
            return self._nodes.get(label)
        except TypeError:
            return None

    def node(self, label: Any, what: str) -> int:
        """Return the node with this label, or say that there is none."""
        if (node := self.find(label)) is None:
            texts = (own for own in self.labels if isinstance(own, str))
            hint = suggestion(label, texts) if isinstance(label, str) else ""
            hint = hint or f" Labels are like {quoted(self.labels[0])}."
            raise InputError(f"{what}: the graph has no node {quoted(label)}.{hint}")
        return node

    def costs_between(self, stops: NDArray[np.int32]) -> NDArray[np.float64]:
        """Return the cost of the shortest path from each stop to each; inf where there is none."""
        require_memory(
            20 * len(stops) ** 2, f"A route through {len(stops):,} stops (choose fewer with stops=)"
        )
        distinct, rows = np.unique(stops, return_inverse=True)
        if len(distinct) < len(stops):
            return self.costs_between(distinct)[np.ix_(rows, rows)]
        matrix = np.empty((len(stops), len(stops)))
        self._searched().costs_between(stops, thread_count(None), matrix)
        return matrix

    def way(self, stops: NDArray[np.int32]) -> Way:
        """Return the shortest paths from each of these nodes to the next."""
        return self.way_along(stops[0], self.paths(stops))

    def paths(self, stops: NDArray[np.int32]) -> list[NDArray[np.uint32]]:
        """Return the arcs of a shortest path from each of these nodes to the next."""
        return self._searched().walk(stops, thread_count(None))

    def way_along(self, first: np.int32, legs: list[NDArray[np.uint32]]) -> Way:
        """Return the way from a node along some legs, with a stop after each."""
        arcs = np.concatenate([np.empty(0, np.uint32), *legs])
        # An arc that may run either way leads to whichever end it was not entered by.
        nodes = np.bitwise_xor.accumulate(np.append(first, self.tails[arcs] ^ self.heads[arcs]))
        return Way(nodes, arcs, np.cumsum([0, *map(len, legs)]))

    def lines(self, arcs: NDArray[Any], starts: NDArray[np.int32]) -> list[NDArray[np.float64]]:
        """Return the points along each arc, from the node in `starts`."""
        assert self.positions is not None
        ends = self.tails[arcs] ^ self.heads[arcs] ^ starts
        lines = list(np.stack((self.positions[starts], self.positions[ends]), axis=1))
        for place in np.flatnonzero(np.isin(arcs, list(self.bends))).tolist():
            bend, start = self.bend(int(arcs[place])), lines[place][0]
            is_forwards = math.dist(bend[0], start) <= math.dist(bend[-1], start)
            lines[place] = bend if is_forwards else bend[::-1]
        return lines

    def bend(self, arc: int) -> NDArray[np.float64]:
        """Return the points of an arc's own line, which may be listed from either end."""
        return np.array(getattr(self.bends[arc], "coords", self.bends[arc]))[:, :2]

    def course(self, arc: int) -> tuple[Hashable, bool]:
        """Return what the arcs along one street share, and which way along it this one runs."""
        tail, head = int(self.tails[arc]), int(self.heads[arc])
        corners = []
        if arc in self.bends and self.positions is not None:
            line, start = self.bend(arc), self.positions[tail]
            is_forwards = math.dist(line[0], start) <= math.dist(line[-1], start)
            corners = [tuple(point) for point in line[1:-1].tolist()][:: 1 if is_forwards else -1]
        forwards, backwards = (tail, head, *corners), (head, tail, *corners[::-1])
        return min(forwards, backwards), forwards <= backwards

    def has_way_back(self) -> bool:
        """Tell whether any arc is also listed the other way round."""
        tails, heads = (
            ends[self.tails != self.heads].astype(np.int64) for ends in (self.tails, self.heads)
        )
        step = 1 + len(tails) // 10_000
        return bool(np.isin(heads[::step] << 32 | tails[::step], tails << 32 | heads).any())

    @cached_property
    def _nodes(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, range(len(self.labels)), strict=True))

    def _searched(self) -> native.Network:
        scratch = _BYTES_PER_NODE_AND_THREAD * len(self.labels) * thread_count(None)
        require_memory(_BYTES_PER_ARC * len(self.costs) + scratch, "Searching this graph")
        return native.Network(len(self.labels), self.tails, self.heads, self.costs, self.directed)
