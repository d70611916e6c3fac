from itertools import combinations

import numpy as np
import operator_cases as cases
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from tspmeta import _native, operators, reference
from tspmeta.reference._clustering import ward_distance

# Ward works from centroids in few dimensions and from a matrix in many.
shapes = st.tuples(st.integers(1, 12), st.sampled_from([1, 2, 3, 5, 8, 9, 19]))


@given(cases.generators, shapes, st.integers(1, 14))
def test_ward_matches_its_twin(rng, shape, clusters):
    points = rng.normal(size=shape)
    assert_allclose(operators.ward_linkage(points), reference.ward_linkage(points), rtol=1e-9)
    assert_array_equal(
        operators.ward_clusters(points, clusters), reference.ward_clusters(points, clusters)
    )


@given(cases.generators, shapes)
def test_ward_merges_a_closest_pair_among_ties_and_duplicates(rng, shape):
    points = rng.integers(2, size=shape)[rng.integers(shape[0], size=shape[0])]
    clusters = {name: [point] for name, point in enumerate(points.tolist())}
    for name, (a, b, height, size) in enumerate(operators.ward_linkage(points), len(points)):
        least = min(ward_distance(*pair) for pair in combinations(clusters.values(), 2))
        assert_allclose([height, ward_distance(clusters[a], clusters[b])], least, atol=1e-7)
        clusters[name] = clusters.pop(a) + clusters.pop(b)
        assert len(clusters[name]) == size
    assert len(clusters) == 1


@pytest.mark.parametrize("shape", [(2, 1), (600, 2), (200, 40)])
def test_ward_matches_scipy(shape):
    hierarchy = pytest.importorskip("scipy.cluster.hierarchy")
    points = np.random.default_rng(0).normal(size=shape)
    expected = hierarchy.linkage(points, "ward")
    assert_allclose(operators.ward_linkage(points), expected, rtol=1e-9)
    assert_array_equal(operators.ward_clusters(points, 2), hierarchy.cut_tree(expected, 2)[:, 0])


def test_ward_clusters_tours_by_their_edges_alone():
    rng = np.random.default_rng(0)
    families = rng.integers(4, size=30)
    tours = cases.shuffled(rng, 4, 50)[families]
    tours = operators.exchange_mutation(tours, operators.random_positions(30, 50, 0))
    turned = [np.roll(tour, rng.integers(50))[:: rng.choice([1, -1])] for tour in tours]
    labels = _native.clustering.ward_clusters_of_tours(1, np.array(turned), False, 4)
    assert_array_equal(labels[:, None] == labels, families[:, None] == families)


def test_k_means_ends_with_every_point_nearest_its_own_centre():
    points = np.random.default_rng(0).integers(9, size=(3000, 3))
    labels = operators.k_means(points, 20, seed=1, threads=2)
    centres = np.array([points[labels == label].mean(axis=0) for label in range(20)])
    distances = np.linalg.norm(points[:, None] - centres, axis=2)
    assert_allclose(distances[np.arange(3000), labels], distances.min(axis=1))
