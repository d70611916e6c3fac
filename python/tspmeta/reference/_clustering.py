"""Twins of the clustering operators."""

import math
from itertools import accumulate, combinations

import numpy as np
from numpy.typing import ArrayLike

from tspmeta.reference._random import Random
from tspmeta.reference._tours import edge_distances
from tspmeta.reference._types import Indices, Reals, indices, lists, total

Point = list[float]


def _mean(points: list[Point]) -> Point:
    return [total(axis) / len(points) for axis in zip(*points, strict=True)]


def _squared_distance(a: Point, b: Point) -> float:
    return total((x - y) * (x - y) for x, y in zip(a, b, strict=True))


def _by_appearance(labels: list[int]) -> Indices:
    names = list(dict.fromkeys(labels))
    return indices([names.index(label) for label in labels])


def ward_distance(a: list[Point], b: list[Point]) -> float:
    """Ward's distance between two clusters of points."""
    return math.sqrt(2 * len(a) * len(b) / (len(a) + len(b))) * math.dist(_mean(a), _mean(b))


def ward_linkage(points: ArrayLike, *, threads: int | None = None) -> Reals:
    """Merge the two closest clusters until one is left."""
    clusters = {name: [point] for name, point in enumerate(lists(points))}
    merges = []
    for name in range(len(clusters), 2 * len(clusters) - 1):
        height, a, b = min(
            (ward_distance(clusters[a], clusters[b]), a, b) for a, b in combinations(clusters, 2)
        )
        clusters[name] = clusters.pop(a) + clusters.pop(b)
        merges.append([a, b, height, len(clusters[name])])
    return np.array(merges, dtype=np.float64).reshape(-1, 4)


def ward_clusters(points: ArrayLike, clusters: int, *, threads: int | None = None) -> Indices:
    """Merge until `clusters` are left."""
    count = len(lists(points))
    labels = list(range(count))
    for step, (a, b, _, _) in enumerate(ward_linkage(points)[: max(0, count - clusters)]):
        labels = [count + step if label in (a, b) else label for label in labels]
    return _by_appearance(labels)


def ward_clusters_of_tours(
    tours: ArrayLike, clusters: int, *, directed: bool = False, threads: int | None = None
) -> Indices:
    """Make the lowest merges of the tours' hierarchy, until `clusters` are left."""
    squared = lists(edge_distances(tours, directed=directed))
    labels = list(range(len(squared)))
    merges = sorted(_chain_merges(squared), key=lambda merge: merge[0])
    for _, a, b in merges[: max(0, len(labels) - clusters)]:
        labels = [labels[a] if label == labels[b] else label for label in labels]
    return _by_appearance(labels)


def _chain_merges(squared: list[list[float]]) -> list[tuple[float, int, int]]:
    """Ward's merges as (height, a member of one cluster, a member of the other).

    Distances between tours tie all the time, so this settles ties as the kernel does. A chain of
    nearest neighbours grows from the first cluster until it comes back on itself.
    """
    alive, sizes, heights = list(range(len(squared))), [1] * len(squared), [0.0] * len(squared)
    chain: list[int] = []
    merges = []
    while len(alive) > 1:
        top = chain.pop() if chain else alive[0]
        nearest = min((other for other in alive if other != top), key=squared[top].__getitem__)
        between = squared[top][nearest]
        links = [at for at, link in enumerate(chain) if squared[top][link] == between]
        if not links:
            chain += [top, nearest]
            continue
        kept, gone = sorted((top, chain[links[-1]]), key=alive.index)
        del chain[links[-1] :]
        # Lance and Williams' update.
        for other in set(alive) - {kept, gone}:
            a, b, size = sizes[kept], sizes[gone], sizes[other]
            both = (a + size) * squared[kept][other] + (b + size) * squared[gone][other]
            distance = max(both - size * between, 0.0) / (a + b + size)
            squared[kept][other] = squared[other][kept] = distance
        sizes[kept] += sizes[gone]
        heights[kept] = max(math.sqrt(between), heights[kept], heights[gone])
        merges.append((heights[kept], kept, gone))
        alive[alive.index(gone)] = alive[-1]
        alive.pop()
    return merges


def k_means(points: ArrayLike, clusters: int, seed: int, *, threads: int | None = None) -> Indices:
    """Draw centres by k-means++, then assign and average in turn until nothing changes."""
    rows, random = lists(points), Random.stream(seed, 0)
    centres = [rows[random.below(len(rows))]]
    while len(centres) < clusters:
        weights = [min(_squared_distance(row, centre) for centre in centres) for row in rows]
        if not any(weights):
            break
        drawn = random.unit() * total(weights)
        centres.append(rows[sum(edge <= drawn for edge in accumulate(weights))])

    labels: list[int] = []
    for _ in range(300):
        distances = [[_squared_distance(row, centre) for centre in centres] for row in rows]
        previous, labels = labels, [row.index(min(row)) for row in distances]
        if labels == previous:
            break
        for label in set(labels):
            centres[label] = _mean([rows[i] for i in range(len(rows)) if labels[i] == label])
    return _by_appearance(labels)
