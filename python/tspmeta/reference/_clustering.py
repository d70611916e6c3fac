"""Twins of the clustering operators."""

import math
from itertools import accumulate, combinations

import numpy as np
from numpy.typing import ArrayLike

from tspmeta.reference._random import Random
from tspmeta.reference._types import Indices, Reals, indices, lists

Point = list[float]


def _mean(points: list[Point]) -> Point:
    return [sum(axis) / len(points) for axis in zip(*points, strict=True)]


def _squared_distance(a: Point, b: Point) -> float:
    return sum((x - y) * (x - y) for x, y in zip(a, b, strict=True))


def _by_appearance(labels: list[int]) -> Indices:
    names = list(dict.fromkeys(labels))
    return indices([names.index(label) for label in labels])


def ward_distance(a: list[Point], b: list[Point]) -> float:
    """Ward's distance between two clusters of points."""
    return math.sqrt(2 * len(a) * len(b) / (len(a) + len(b))) * math.dist(_mean(a), _mean(b))


def ward_linkage(points: ArrayLike) -> Reals:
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


def ward_clusters(points: ArrayLike, clusters: int) -> Indices:
    """Merge until `clusters` are left."""
    count = len(lists(points))
    labels = list(range(count))
    for step, (a, b, _, _) in enumerate(ward_linkage(points)[: max(0, count - clusters)]):
        labels = [count + step if label in (a, b) else label for label in labels]
    return _by_appearance(labels)


def k_means(points: ArrayLike, clusters: int, seed: int) -> Indices:
    """Draw centres by k-means++, then assign and average in turn until nothing changes."""
    rows, random = lists(points), Random.stream(seed, 0)
    centres = [rows[random.below(len(rows))]]
    while len(centres) < clusters:
        weights = [min(_squared_distance(row, centre) for centre in centres) for row in rows]
        if not any(weights):
            break
        drawn = random.unit() * sum(weights)
        centres.append(rows[sum(total <= drawn for total in accumulate(weights))])

    labels: list[int] = []
    for _ in range(300):
        distances = [[_squared_distance(row, centre) for centre in centres] for row in rows]
        previous, labels = labels, [row.index(min(row)) for row in distances]
        if labels == previous:
            break
        for label in set(labels):
            centres[label] = _mean([rows[i] for i in range(len(rows)) if labels[i] == label])
    return _by_appearance(labels)
