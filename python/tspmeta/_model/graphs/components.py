"""The parts of a network in which every node can reach every other."""

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.network import Network


def drivable_arcs(network: Network) -> NDArray[np.intp]:
    """Return the open arcs of the strongly connected component with the most nodes."""
    arcs = np.flatnonzero(np.isfinite(network.costs))
    tails, heads = network.tails[arcs], network.heads[arcs]
    if network.directed:
        parts = _strong_components(len(network.labels), tails, heads)
    else:
        parts = _strong_components(
            len(network.labels), np.append(tails, heads), np.append(heads, tails)
        )
    inner: NDArray[np.intp] = arcs[parts[tails] == parts[heads]]
    own = parts[network.tails[inner]]
    return inner[own == own[np.bincount(parts)[own].argmax()]] if len(inner) else inner


def _strong_components(
    count: int, tails: NDArray[np.int32], heads: NDArray[np.int32]
) -> NDArray[np.intp]:
    """Number each node's component by Kosaraju's two searches."""
    successors, predecessors = _lists(count, tails, heads), _lists(count, heads, tails)
    finished, is_seen = [], [False] * count
    path = [(-1, iter(range(count)))]
    while path:
        for node in path[-1][1]:
            if not is_seen[node]:
                is_seen[node] = True
                path.append((node, iter(successors[node])))
                break
        else:
            finished.append(path.pop()[0])
    parts = [-1] * count
    for root in reversed(finished[:-1]):
        waiting = [root]
        while waiting:
            if parts[node := waiting.pop()] < 0:
                parts[node] = root
                waiting += predecessors[node]
    return np.array(parts)


def _lists(count: int, tails: NDArray[np.int32], heads: NDArray[np.int32]) -> list[list[int]]:
    ordered = heads[np.argsort(tails)].tolist()
    bounds = [0, *np.cumsum(np.bincount(tails, minlength=count)).tolist()]
    return [ordered[bounds[node] : bounds[node + 1]] for node in range(count)]
