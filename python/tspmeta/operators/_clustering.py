"""Clustering of points, such as cities or rows of random keys, and of tours."""

from numpy.typing import ArrayLike

from tspmeta._native import clustering
from tspmeta._system.machine import require_memory
from tspmeta.operators._arguments import Indices, Reals, indices, reals, stream_seed, whole
from tspmeta.operators._backend import host, twinned


def _ward_points(points: ArrayLike) -> Reals:
    rows = reals(points, "points")
    if rows.shape[1] > clustering.MOST_DIMENSIONS_WITHOUT_MATRIX:
        require_memory(8 * len(rows) ** 2, f"Ward's linkage of {len(rows):,} points")
    return rows


@twinned
def ward_linkage(points: ArrayLike, *, threads: int | None = None) -> Reals:
    """Ward's hierarchy of the points in SciPy's format: a row (a, b, height, size) per merge."""
    return clustering.ward_linkage(host(threads), _ward_points(points))


@twinned
def ward_clusters(points: ArrayLike, clusters: int, *, threads: int | None = None) -> Indices:
    """A label for each point from Ward's hierarchy, cut into `clusters`.

    Labels count from 0 in order of first appearance.
    """
    count = whole(clusters, "clusters")
    return clustering.ward_clusters(host(threads), _ward_points(points), count)


@twinned
def k_means(points: ArrayLike, clusters: int, seed: int, *, threads: int | None = None) -> Indices:
    """A label for each point from Lloyd's algorithm with a k-means++ start.

    Labels count from 0 in order of first appearance. There are fewer than `clusters` if there are
    fewer distinct points, or if a cluster loses all its points.
    """
    rows, count = reals(points, "points"), whole(clusters, "clusters")
    return clustering.k_means(host(threads), rows, count, stream_seed(seed))


@twinned
def ward_clusters_of_tours(
    tours: ArrayLike, clusters: int, *, directed: bool = False, threads: int | None = None
) -> Indices:
    """A label for each tour, by Ward's linkage of the vectors that mark the tours' edges.

    Where a tour starts never matters, and its direction only if `directed`.
    """
    rows, count = indices(tours, "tours"), whole(clusters, "clusters")
    require_memory(12 * len(rows) ** 2, f"Comparing {len(rows):,} tours")
    return clustering.ward_clusters_of_tours(host(threads), rows, bool(directed), count)
