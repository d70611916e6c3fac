"""The postman's shortest walk (Edmonds and Johnson 1973).

Every covering walk adds paths that even out the streets' degrees, and a cheapest matching finds the
least of those. If they and the streets hang together, their Euler trail is therefore optimal.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.cover import ANYWHERE, NO_ARC, StreetStops
from tspmeta._model.graphs.matching import FORBIDDEN, LARGEST_COST, cheapest_matching

# From a node to a node, with the cities of that direction and of the other; None for a mere path.
Link = tuple[int, int, int | None, int | None]

_FREE_END = -2
_MOST_ROUNDING = 1e-10


def postman_route(
    stops: StreetStops, closed: bool, poll: Callable[[], object]
) -> NDArray[np.int32] | None:
    """Return a shortest route, or None if the streets lie apart or mix one-way and two-way."""
    network, is_directed = stops.network, not len(stops.choices)
    drives = np.flatnonzero(stops.arcs != NO_ARC)
    if not is_directed and not (2 * len(stops.choices) == len(drives) and _is_symmetric(stops)):
        return None
    pairs = [(city, None) for city in drives.tolist()] if is_directed else stops.choices.tolist()
    links: list[Link] = [(int(stops.tails[a]), int(stops.nodes[a]), a, b) for a, b in pairs]
    has_end = stops.arcs[-1] == NO_ARC
    start = int(stops.tails[0])
    end = start if closed else int(stops.nodes[-1]) if has_end else _FREE_END
    terminals, sources = _uneven_nodes([*links, (end, start, None, None)], is_directed)
    is_real = terminals >= 0
    distances = np.zeros((len(terminals), len(terminals)))
    if is_real.any():
        distances[np.ix_(is_real, is_real)] = network.costs_between(terminals[is_real])
    if is_directed:
        distances[sources:] = distances[:, :sources] = np.inf
        distances = np.minimum(distances, distances.T)
    costs, error = _in_integers(distances)
    driven = math.fsum(network.costs[stops.arcs[link[2]]] for link in links)
    if error > (0 if network.integral else _MOST_ROUNDING * driven):
        return None
    if (mates := cheapest_matching(costs, poll)) is None:
        return None
    paths = [(int(terminals[a]), int(terminals[b])) for a, b in enumerate(mates) if a < b]
    if {ANYWHERE, _FREE_END} in map(set, paths):  # A round trip is best, from any node.
        start = links[0][0]
    cities = _euler_trail(links + [(*path, None, None) for path in paths], start, is_directed)
    if len(cities) < len(links):
        return None
    return np.array([0, *cities, *[len(stops.arcs) - 1] * int(has_end)], np.int32)


def _is_symmetric(stops: StreetStops) -> bool:
    """Tell whether every street, and every way between two nodes, costs the same both ways."""
    network = stops.network
    if not network.directed:
        return True
    there, back = network.costs[stops.arcs[stops.choices]].T
    if (there != back).any():
        return False
    distances = network.costs_between(np.unique(stops.nodes))
    return np.allclose(distances, distances.T, rtol=0 if network.integral else 1e-13, atol=0)


def _uneven_nodes(links: list[Link], is_directed: bool) -> tuple[NDArray[np.int32], int]:
    """Return a node for each end of a path to add; first, so many where a directed path begins."""
    surplus: dict[int, int] = defaultdict(int)
    for tail, head, *_ in links:
        surplus[tail] -= 1
        surplus[head] += 1
    if not is_directed:
        return np.array([node for node, count in surplus.items() if count % 2], np.int32), 0
    sources = [node for node, count in surplus.items() for _ in range(count)]
    sinks = [node for node, count in surplus.items() for _ in range(-count)]
    return np.array(sources + sinks, np.int32), len(sources)


def _in_integers(distances: NDArray[Any]) -> tuple[NDArray[np.int64], float]:
    """Return costs for the matching, and the most that their rounding can add to its length."""
    is_finite = np.isfinite(distances)
    largest = float(distances.max(where=is_finite, initial=0))
    shift = LARGEST_COST.bit_length() - 1 - math.frexp(largest)[1]
    scaled = np.ldexp(np.where(is_finite, distances, 0), shift)
    costs = np.where(is_finite, np.rint(scaled).astype(np.int64), FORBIDDEN)
    error = math.ldexp(len(costs) / 2, -shift) if (scaled % 1).any() else 0
    return np.minimum(costs, costs.T), error


def _euler_trail(links: list[Link], start: int, is_directed: bool) -> list[int]:
    """Return the cities along a trail over all links that `start` reaches (Hierholzer)."""
    exits: dict[int, list[tuple[int, int, int | None]]] = defaultdict(list)
    for number, (tail, head, forwards, backwards) in enumerate(links):
        exits[tail].append((number, head, forwards))
        if not is_directed:
            exits[head].append((number, tail, backwards))
    used: set[int] = set()
    path: list[tuple[int, int | None]] = [(start, None)]
    cities = []
    while path:
        if own := exits[path[-1][0]]:
            number, node, city = own.pop()
            if number not in used:
                used.add(number)
                path.append((node, city))
        elif (city := path.pop()[1]) is not None:
            cities.append(city)
    return cities[::-1]
