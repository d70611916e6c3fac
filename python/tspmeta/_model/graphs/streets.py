"""The streets that a route must drive, and the ways in which each may be driven."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from tspmeta._model.graphs.network import Network
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted


class Drive(NamedTuple):
    """One way along an arc."""

    arc: int
    tail: int
    head: int


Street = list[Drive]
"""One drive, or two opposite ones."""


def streets_to_cover(network: Network, cover: Any, both_ways: Any) -> list[Street]:
    """Return the streets, of each of which the route must make one drive."""
    if not isinstance(both_ways, bool | np.bool_):
        raise InputError(f"both_ways must be True or False, not {quoted(both_ways)}.")
    streets = _paired(network)
    if not (isinstance(cover, str) and cover == "all"):
        arcs = _listed_arcs(network, cover)
        streets = [own for own in streets if any(drive.arc in arcs for drive in own)]
    if not streets:
        raise InputError("cover holds no edge; a problem needs at least one.")
    if not network.directed:
        streets = [_either_way(network, own) for own in streets]
    return [[drive] for own in streets for drive in own] if both_ways else streets


def _paired(network: Network) -> list[Street]:
    """Pair opposite arcs that follow one line; among parallel ones, in order of cost."""
    sides: dict[Hashable, tuple[Street, Street]] = defaultdict(lambda: ([], []))
    for arc in np.argsort(network.costs, kind="stable")[
        : np.isfinite(network.costs).sum()
    ].tolist():
        course, is_forwards = network.course(arc)
        drive = Drive(arc, int(network.tails[arc]), int(network.heads[arc]))
        sides[course][is_forwards].append(drive)
    pairs = (pair for own in sides.values() for pair in zip_longest(*own))
    return sorted(sorted(filter(None, pair)) for pair in pairs)


def _either_way(network: Network, street: Street) -> Street:
    arc, tail, head = min(street, key=lambda drive: network.costs[drive.arc])
    return [Drive(arc, tail, head), Drive(arc, head, tail)]


def _listed_arcs(network: Network, cover: Any) -> set[int]:
    if hasattr(cover, "itertuples"):
        is_indexed = cover.index.nlevels > 1
        cover = cover.index if is_indexed else cover.iloc[:, :2].itertuples(index=False)
    if isinstance(cover, str | bytes) or not isinstance(cover, Iterable):
        raise InputError(f'cover must be "all" or a list of edges, not {quoted(cover)}.')
    between: dict[tuple[int, int], list[int]] = defaultdict(list)
    for arc in np.flatnonzero(np.isfinite(network.costs)).tolist():
        tail, head = int(network.tails[arc]), int(network.heads[arc])
        between[tail, head].append(arc)
        if not network.directed:
            between[head, tail].append(arc)
    listed: set[int] = set()
    for place, edge in enumerate(cover):
        what = f"cover[{place}]"
        cells = list(edge) if isinstance(edge, Iterable) and not isinstance(edge, str) else []
        if not 2 <= len(cells) <= 4:
            raise InputError(f"{what} is {quoted(edge)}, not an edge's (from, to).")
        tail, head = (network.node(label, what) for label in cells[:2])
        arcs, name = between[tail, head], f"from {quoted(cells[0])} to {quoted(cells[1])}"
        if network.keys is not None and cells[2:] and isinstance(cells[2], Hashable):
            arcs = [arc for arc in arcs if network.keys[arc] == cells[2]]
            name += f" with the key {quoted(cells[2])}"
        if not arcs:
            is_one_way = between[head, tail] and not between[tail, head]
            hint = ", only one the other way" if is_one_way else ""
            raise InputError(f"{what}: the graph has no edge {name}{hint}.")
        listed.update(arcs)
    return listed
