"""Stops beside the streets. Each street is cut where a place lies nearest to it."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.components import drivable_arcs
from tspmeta._model.graphs.nearest import Foot, Points, StreetIndex, step_lengths, unbroken
from tspmeta._model.graphs.network import Network, Way
from tspmeta._model.graphs.stops import NetworkStops, warn_if_all_one_way
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import advice, counted, quoted

_FAR_METRES = 250
_MOST_NAMED = 5
_SHARE_DIGITS = 9  # Feet that differ by rounding alone are one node.


@dataclass(frozen=True, eq=False)
class PlaceStops(NetworkStops):
    """Cities that are places. The nodes from `own_nodes` on are cuts, which have no labels."""

    own_nodes: int

    def walk(self, way: Way) -> list[Hashable]:
        """Return the user's nodes along a way. A turn inside a street repeats none."""
        passed = way.nodes[way.nodes < self.own_nodes].tolist()
        return [self.network.labels[node] for node, _ in groupby(passed)]


def placed_stops(
    network: Network, points: Points, names: Sequence[str] | None, is_guess: bool
) -> PlaceStops:
    """Put each point on the nearest street that can be driven to and from."""
    arcs = drivable_arcs(network)
    if not len(arcs):
        hint = f" If the edges go both ways, give {advice(directed=False)}." * network.directed
        raise InputError(f"no street of the graph can be both reached and left again.{hint}")
    if is_guess:
        warn_if_all_one_way(network)
    index = StreetIndex(network, arcs)
    feet = [index.nearest(point) for point in points]
    _warn_of_far_places(network, feet, names, index.typical_length, len(arcs))
    return PlaceStops(*_cut_at(network, arcs, feet), len(network.labels))


def _warn_of_far_places(
    network: Network, feet: list[Foot], names: Sequence[str] | None, typical: float, drivable: int
) -> None:
    # A plane has no unit, so only its streets say what is far.
    limit = _FAR_METRES if network.is_on_map or network.projection else 2 * typical
    far = [place for place, foot in enumerate(feet) if foot.distance > limit]
    if not far:
        return
    far.sort(key=lambda place: -feet[place].distance)
    unit = " m" * network.is_on_map
    shown = [
        f"{quoted(names[place]) if names else f'places[{place}]'} "
        f"({float(f'{feet[place].distance:.3g}'):,.12g}{unit})"
        for place in far[:_MOST_NAMED]
    ]
    more = f" and {len(far) - _MOST_NAMED:,} more" * (len(far) > _MOST_NAMED)
    lost = counted(len(network.costs) - drivable, "edge")
    aside = f" That leaves out {lost} with no way there and back." * (drivable < len(network.costs))
    warn(
        f"far from any street that can be driven: {', '.join(shown)}{more}.{aside} The route "
        "comes only as near as the streets do; check the coordinates, or use a larger network."
    )


def _cut_at(
    network: Network, arcs: NDArray[np.intp], feet: list[Foot]
) -> tuple[Network, NDArray[np.int32]]:
    """Return the network with a node at each foot, and those nodes."""
    cuts: dict[Hashable, dict[float, int]] = defaultdict(dict)
    nodes, count = [], len(network.labels)
    for arc, share, _ in feet:
        if (rounded := round(share, _SHARE_DIGITS)) in (0, 1):
            nodes.append((network.heads if rounded else network.tails)[arc])
            continue
        street, is_forwards = network.course(arc)
        share = round(share if is_forwards else 1 - share, _SHARE_DIGITS)
        nodes.append(cuts[street].setdefault(share, count))
        count += nodes[-1] == count
    ends = [end[foot.arc] for foot in feet for end in (network.tails, network.heads)]
    pieces = {}
    for arc in arcs[
        np.isin(network.tails[arcs], ends) & np.isin(network.heads[arcs], ends)
    ].tolist():
        street, is_forwards = network.course(arc)
        if street in cuts:
            own = [(at if is_forwards else 1 - at, node) for at, node in cuts[street].items()]
            pieces[arc] = [
                (0.0, int(network.tails[arc])),
                *sorted(own),
                (1.0, int(network.heads[arc])),
            ]
    return _in_pieces(network, pieces, count), np.array(nodes, np.int32)


def _in_pieces(network: Network, pieces: dict[int, list[tuple[float, int]]], count: int) -> Network:
    """Replace arcs by chains through nodes at shares of their lines. Costs are shared likewise."""
    assert network.positions is not None
    added = count - len(network.labels)
    positions = np.vstack((network.positions, np.empty((added, 2))))
    rows: list[tuple[int, int, float]] = []
    bends, cut = dict(network.bends), np.array(list(pieces), np.intp)
    for arc, line in zip(pieces, network.lines(cut, network.tails[cut]), strict=True):
        for (begin, tail), (end, head) in pairwise(pieces[arc]):
            part = bends[len(network.costs) + len(rows)] = _part(
                line, begin, end, network.is_on_map
            )
            rows.append((tail, head, network.costs[arc] * (end - begin)))
            if end < 1:
                positions[head] = part[-1]
    tails, heads, costs = np.reshape(rows, (-1, 3)).T
    # The whole arcs stay, so that a route which only passes by is measured as it was.
    return replace(
        network,
        labels=[*network.labels, *[None] * added],
        tails=np.append(network.tails, tails.astype(np.int32)),
        heads=np.append(network.heads, heads.astype(np.int32)),
        costs=np.append(network.costs, costs),
        integral=False,
        positions=positions,
        bends=bends,
        keys=None,
    )


def _part(line: Points, begin: float, end: float, is_on_map: bool) -> Points:
    line = unbroken(line, line[0, 0]) if is_on_map else line
    shares = np.append(0, np.cumsum(step_lengths(line, is_on_map)))
    shares /= shares[-1]
    wanted = [begin, *shares[(begin < shares) & (shares < end)], end]
    part = np.column_stack([np.interp(wanted, shares, axis) for axis in line.T])
    return unbroken(part, 0) if is_on_map else part
