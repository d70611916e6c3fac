import numpy as np
import operator_cases as cases
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from tspmeta import InputError, Problem, operators, reference, solve

ANY_DIMENSION = ["euclidean", "manhattan", "chebyshev"]
PLANE = ["haversine", "EUC_2D", "MAN_2D", "MAX_2D", "CEIL_2D", "GEO", "ATT"]
METRICS = [
    *((metric, dimensions) for metric in ANY_DIMENSION for dimensions in (1, 2, 5)),
    *((metric, 2) for metric in PLANE),
    *((metric, 3) for metric in ("EUC_3D", "MAN_3D", "MAX_3D")),
]


@pytest.mark.parametrize(("metric", "dimensions"), METRICS)
@given(rng=cases.generators, count=st.integers(1, 11), spread=st.sampled_from([3, 170]))
def test_distance_matrix_matches_its_twin(metric, dimensions, rng, count, spread):
    # Halves put distances exactly where rounding rules differ.
    points = rng.integers(-spread, spread, size=(count, dimensions)) / 2
    expected = reference.distance_matrix(points, metric)
    assert_allclose(operators.distance_matrix(points, metric), expected, rtol=1e-8)


def test_distance_matrix_of_several_blocks_and_threads():
    points = np.random.default_rng(0).random((1100, 2))
    expected = np.linalg.norm(points[:, None] - points, axis=2)
    assert_allclose(operators.distance_matrix(points, threads=2), expected, rtol=1e-14)


@pytest.mark.parametrize("cities", [65_535, 65_537])
def test_edge_distances_at_the_limit_of_narrow_numbers(cities):
    tours = [np.arange(cities), np.arange(cities)[::-1]]
    assert operators.edge_distances(tours, directed=True)[0, 1] == cities
    assert operators.edge_distances(tours)[0, 1] == 0


@pytest.mark.parametrize(("metric", "dimensions"), [*METRICS, ("cosine", 3)])
def test_ties_between_points_go_by_index(metric, dimensions):
    points = 1 + np.random.default_rng(1).integers(12, size=(230, dimensions)) / 2
    costs = operators.Costs(Problem.from_points(points, metric, start=3, required=[(0, 1)]))
    for name, argument in ("neighbour_lists", 7), ("nearest_neighbour_tours", [0, 77]):
        found, expected = (getattr(own, name)(costs, argument) for own in (operators, reference))
        assert_array_equal(found, expected)


@pytest.mark.parametrize("name", ["cheapest_insertion_tours", "farthest_insertion_tours"])
def test_insertion_finds_the_way_round_a_circle(name):
    angles = np.random.default_rng(0).random(40) * 2 * np.pi
    circle = Problem.from_points(np.column_stack([np.cos(angles), np.sin(angles)]))
    tours = getattr(operators, name)(circle, [0, 7])
    assert not operators.edge_distances([*tours, angles.argsort()]).any()


def test_between_broadcasts_and_needs_no_matrix():
    costs = operators.Costs(Problem.from_points(np.arange(10**5)[:, None] * [3, 4], "EUC_2D"))
    assert costs.between(0, 10**5 - 1) == 5 * (10**5 - 1) and type(costs.between(0, 1)) is int
    assert costs.between([[0], [1]], [1, 3]).tolist() == [[5, 15], [0, 10]]
    for tails, message in ([10**5], "only 100000 cities"), ([0, 1, 2], "do not match"):
        with pytest.raises(InputError, match=message):
            costs.between(tails, [0, 1])


@given(cases.costs(2, 30), cases.generators)
def test_4096_lengths_can_be_summed(costs, rng):
    lengths = operators.tour_lengths(costs, cases.shuffled(rng, 9, len(costs)))
    assert 4096 * int(np.abs(lengths).max()) < 2**63


def test_a_method_can_sum_them_too():
    def summing(search):
        lengths = search.evaluate(operators.random_tours(4096, 4, 0))
        assert lengths.sum() == sum(lengths.tolist())
        yield

    solve(Problem.from_points([[0, 0], [0, 0.1], [7.9, 0], [7.9, 0.1]]), summing)
