"""Covering streets as a tour: each way to drive a street is a city."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.network import Network, Way
from tspmeta._model.graphs.stops import NetworkStops, warn_if_all_one_way, whole_costs
from tspmeta._model.graphs.streets import Drive, Street
from tspmeta._system.errors import InputError
from tspmeta._system.machine import require_memory
from tspmeta._system.wording import advice, counted, quoted

NO_ARC = ANYWHERE = -1

_BYTES_PER_PAIR = 26


@dataclass(frozen=True, eq=False)
class StreetStops(NetworkStops):
    """Cities that are drives, each from its tail along its arc to its node.

    City 0 is the start, and the last city is the end if that is fixed; they have `NO_ARC`. The
    cost of reaching a city includes its drive, so a tour is as long as the whole walk.

    Attributes:
        tails: For a free start, `ANYWHERE`.
        choices: The two cities of each street that may be driven either way.
    """

    tails: NDArray[np.int32]
    arcs: NDArray[np.int32]
    choices: NDArray[np.intp]

    def labels(self, cities: Any = slice(None)) -> list[Hashable]:
        """Return the edges as they are driven."""
        labels = self.network.labels
        rows = zip(
            *(own[cities].tolist() for own in (self.arcs, self.tails, self.nodes)), strict=True
        )
        return [(labels[tail], labels[head]) for arc, tail, head in rows if arc != NO_ARC]

    def cities_by_node(self) -> dict[int, int]:
        """Return the fixed ends. No label stands for a street."""
        ends = np.flatnonzero((self.arcs == NO_ARC) & (self.tails != ANYWHERE)).tolist()
        return {int(self.nodes[city]): city for city in ends}

    def names(self) -> tuple[str, ...]:
        """Name each city."""
        labels = self.network.labels
        rows = zip(self.arcs.tolist(), self.tails.tolist(), self.nodes.tolist(), strict=True)
        return tuple(
            "start"
            if tail == ANYWHERE
            else f"{labels[tail]}"
            if arc == NO_ARC
            else f"{labels[tail]} to {labels[head]}"
            for arc, tail, head in rows
        )

    def way(self, tour: NDArray[np.int32], closed: bool) -> Way:
        """Return the whole way of a route, with a stop at the end of each drive."""
        cities = np.append(tour, tour[0]) if closed else tour
        ends = np.column_stack((self.nodes[cities[:-1]], self.tails[cities[1:]])).ravel()
        if self.tails[cities[0]] == ANYWHERE:
            ends[0] = ends[1]
        links = self.network.paths(ends)[::2]
        legs = [
            link if arc == NO_ARC else np.append(link, np.uint32(arc))
            for link, arc in zip(links, self.arcs[cities[1:]].tolist(), strict=True)
        ]
        return self.network.way_along(ends[0], legs)


def street_stops(
    network: Network, streets: list[Street], closed: bool, start: int | None, end: int | None
) -> StreetStops:
    """Number the drives. A round trip passes both ends of every street, so any may be its start."""
    home = streets[0][0].tail if start is None else start
    drives = [Drive(NO_ARC, ANYWHERE if start is None and not closed else home, home)]
    choices = []
    for street in streets:
        if len(street) == 2:
            choices.append((len(drives), len(drives) + 1))
        drives += street
    drives += [] if end is None else [Drive(NO_ARC, end, end)]
    require_memory(
        _BYTES_PER_PAIR * len(drives) ** 2,
        f"Covering {len(streets):,} streets (join chains of edges, or list fewer in cover=)",
    )
    arcs, tails, heads = np.array(drives, np.int32).T.copy()
    return StreetStops(network, heads, tails, arcs, np.array(choices, np.intp).reshape(-1, 2))


def drive_costs(stops: StreetStops, closed: bool, is_guess: bool) -> tuple[NDArray[Any], bool]:
    """Return the matrix and whether its costs are integers, if a route can drive every street."""
    network, is_free = stops.network, stops.tails[0] == ANYWHERE
    both = np.append(stops.nodes, np.where(stops.tails == ANYWHERE, stops.nodes, stops.tails))
    nodes, places = np.unique(both, return_inverse=True)
    matrix = network.costs_between(nodes)[np.ix_(*places.reshape(2, -1))]
    np.fill_diagonal(matrix, 0)
    if is_free:
        matrix[0] = 0
    if not closed:
        matrix[:, 0] = 0  # No route comes back.
    _check_reachable(stops, np.isfinite(matrix), closed, is_guess)
    if is_guess:
        warn_if_all_one_way(network)
    matrix += np.where(stops.arcs == NO_ARC, 0, network.costs[stops.arcs])
    np.fill_diagonal(matrix, 0)
    return (whole_costs(matrix), True) if network.integral else (matrix, False)


def _check_reachable(
    stops: StreetStops, reaches: NDArray[np.bool_], closed: bool, is_guess: bool
) -> None:
    joined = reaches & reaches.T if closed else reaches | reaches.T
    if not closed:
        joined[0] = joined[:, 0] = reaches[0]
        if stops.arcs[-1] == NO_ARC:
            joined[-1] = joined[:, -1] = reaches[:, -1]
    if joined.all():
        return
    counts = joined.sum(axis=1)
    outsider = int(len(counts) - 1 - counts[::-1].argmin())
    # The last of equals is a street, if any is: the user may have given no start.
    other = int(len(counts) - 1 - np.where(joined[outsider], -1, counts)[::-1].argmax())
    is_lost = ~joined[other] & (stops.arcs != NO_ARC)
    is_lost[stops.choices[:, 1]] = False
    lost = int(is_lost.sum()) - int(stops.arcs[outsider] != NO_ARC)
    more = f", and the same holds for {counted(lost, 'more street')}" * (lost > 0)
    remedy = "Add the missing edges, or cover only one strongly connected part of the graph."
    hint = f" If the edges go both ways, give {advice(directed=False)}." * is_guess
    raise InputError(
        f"cover: no route can take in both {_name(stops, outsider)} and {_name(stops, other)}"
        f"{more}. {remedy}{hint}"
    )


def _name(stops: StreetStops, city: int) -> str:
    if stops.arcs[city] != NO_ARC:
        return stops.network.edge_name(int(stops.arcs[city]))
    return f"the {'end' if city else 'start'} {quoted(stops.network.labels[stops.nodes[city]])}"
