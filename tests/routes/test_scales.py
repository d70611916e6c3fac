"""One problem scaled by a power of two has the same route, however tiny its squares."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from tspmeta import Problem, lower_bound, operators, reference, solve

EXPONENTS = [-1010, -700, -540, -520, -200, 200, 480]
NORMS = ["euclidean", "manhattan", "chebyshev"]
DISTANCE_MATRICES = [operators.distance_matrix, reference.distance_matrix]


def cloud(count, dimension=2):
    """Return points of 20 bits, which scale exactly."""
    return np.random.default_rng(count).integers(1, 2**20, (count, dimension)) / 2**20


def solved(points, metric="euclidean", **shape):
    return solve(Problem.from_points(points, metric, **shape), "ils", seed=1, iterations=2)


@pytest.mark.parametrize("metric", NORMS)
@pytest.mark.parametrize(("count", "dimension"), [(40, 1), (900, 2), (900, 3), (60, 20)])
def test_scaling_keeps_the_route_and_scales_its_length(metric, count, dimension):
    points, shape = cloud(count, dimension), {"start": 3, "end": 5} if dimension == 3 else {}
    plain = solved(points, metric, **shape)
    for exponent in EXPONENTS:
        scaled = solved(np.ldexp(points, exponent), metric, **shape)
        assert_array_equal(scaled.tour, plain.tour)
        assert_allclose(math.ldexp(scaled.length, -exponent), plain.length, rtol=1e-12)


def test_scaling_keeps_the_route_where_the_search_works_in_regions():
    plain = solved(cloud(6000))
    for exponent in (-540, -200, 200):
        assert_array_equal(solved(np.ldexp(cloud(6000), exponent)).tour, plain.tour)


@pytest.mark.parametrize("exponent", EXPONENTS)
@pytest.mark.parametrize("metric", NORMS)
def test_proofs_and_bounds_scale(metric, exponent):
    plain, scaled = (Problem.from_points(np.ldexp(cloud(25), e), metric) for e in (0, exponent))
    best, result = solve(plain, "exact"), solve(scaled, "exact")
    assert result.optimal
    assert_allclose(math.ldexp(result.length, -exponent), best.length, rtol=1e-12)
    assert 0.9 * result.length < lower_bound(scaled) <= result.length


@pytest.mark.parametrize("exponent", [-1054, -1040])
def test_coordinates_below_the_normal_floats_keep_their_route(exponent):
    problem = Problem.from_points(np.ldexp(cloud(300), exponent))
    assert_array_equal(solved(problem.points).tour, solved(cloud(300)).tour)
    assert max(lower_bound(problem), 5e-324) <= solve(problem, seed=1).length


@pytest.mark.parametrize(
    ("metric", "shared", "power"), [("euclidean", 1e150, 1), ("haversine", 50, 1), ("cosine", 1, 2)]
)
@pytest.mark.parametrize("exponent", [-500, -540, -900])
def test_tiny_differences_count_beside_an_ordinary_coordinate(metric, shared, power, exponent):
    def problem(exponent):
        tiny = np.ldexp(cloud(12, 1 if metric == "haversine" else 2), exponent)
        return Problem.from_points(np.c_[np.full(12, shared), tiny], metric)

    plain, result = solve(problem(-40)), solve(problem(exponent))
    expected = math.ldexp(plain.length, power * (exponent + 40))
    assert_allclose(result.length, expected, rtol=1e-9, atol=1e-321)
    assert_allclose(problem(-40).length(result.tour), plain.length, rtol=1e-9)


def test_a_tiny_patch_of_the_globe_is_flat():
    degrees = np.ldexp(cloud(900), -600)
    result, flat = solved(degrees, "haversine"), solved(degrees)
    assert_allclose(result.length, math.radians(6371.0088) * flat.length, rtol=0.02)


@pytest.mark.parametrize("distance_matrix", DISTANCE_MATRICES)
@pytest.mark.parametrize("metric", [*NORMS, "haversine"])
def test_tiny_distances_are_measured_beside_ordinary_ones(distance_matrix, metric):
    for exponent in (-520, -540, -1000):
        points = np.r_[np.ldexp(cloud(9), exponent), [[3, 4]]]
        matrix = distance_matrix(points, metric)
        expected = np.ldexp(distance_matrix(np.ldexp(cloud(9), -60), metric), exponent + 60)
        assert_allclose(matrix[:9, :9], expected, rtol=1e-9)
        assert_allclose(matrix[9, :9], distance_matrix([[0, 0], [3, 4]], metric)[0, 1])


@pytest.mark.parametrize(("metric", "step"), [("CEIL_2D", 1), ("ATT", 1), ("EUC_2D", 0)])
@pytest.mark.parametrize("count", [8, 900])
def test_rounded_metrics_round_tiny_distances_their_own_way(metric, step, count):
    points = np.ldexp(cloud(count), -600)
    result = solved(points, metric)
    assert result.length == Problem.from_points(points, metric).length(result.tour) == step * count
    for distance_matrix in DISTANCE_MATRICES:
        assert_array_equal(distance_matrix(points[:8], metric), step * (1 - np.eye(8)))


def test_a_route_made_without_time_scales_too():
    plain, tiny = (Problem.from_points(np.ldexp(cloud(20_000), e)) for e in (0, -1020))
    assert_array_equal(solve(tiny, time_limit=1e-9).tour, solve(plain, time_limit=1e-9).tour)
