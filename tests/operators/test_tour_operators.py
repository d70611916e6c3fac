import numpy as np
import operator_cases as cases
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from tspmeta import Problem, operators, reference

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


@given(cases.costs(), cases.generators)
def test_tour_lengths_match_their_twin(costs, rng):
    tours = cases.shuffled(rng, 4, len(costs))
    expected = reference.tour_lengths(costs.matrix(), tours)
    assert_array_equal(operators.tour_lengths(costs, tours), expected)


@given(cases.matings(), st.booleans())
def test_edge_distances_match_their_twin(mating, directed):
    tours = np.concatenate([mating[0], mating[0][:, ::-1], np.roll(mating[0], 1, axis=1)])
    expected = reference.edge_distances(tours, directed=directed)
    assert_array_equal(operators.edge_distances(tours, directed=directed), expected)


@pytest.mark.parametrize("cities", [65_535, 65_537])
def test_edge_distances_at_the_limit_of_narrow_numbers(cities):
    tours = [np.arange(cities), np.arange(cities)[::-1]]
    assert operators.edge_distances(tours, directed=True)[0, 1] == cities
    assert operators.edge_distances(tours)[0, 1] == 0


@given(cases.costs(), st.integers(1, 14))
def test_neighbour_lists_are_as_cheap_as_their_twins(costs, count):
    matrix, lists = costs.matrix(), operators.neighbour_lists(costs, count)
    expected = reference.neighbour_lists(matrix, count)
    assert_array_equal(
        np.take_along_axis(matrix, lists, 1), np.take_along_axis(matrix, expected, 1)
    )
    assert all(len({city, *row}) == len(row) + 1 for city, row in enumerate(lists.tolist()))


@given(cases.costs())
def test_nearest_neighbour_tours_always_take_a_cheapest_edge(costs):
    matrix = costs.matrix()
    for start, tour in enumerate(operators.nearest_neighbour_tours(costs, range(len(costs)))):
        assert tour[0] == start
        assert sorted(tour) == list(range(len(costs)))
        for at in range(1, len(tour)):
            assert matrix[tour[at - 1], tour[at]] == matrix[tour[at - 1], tour[at:]].min()


@given(cases.costs(kinds=("symmetric", "asymmetric")) | cases.costs(spreads=(10**9,), shapes=False))
def test_constructions_match_their_twins(costs):
    """Ties between points are the spatial index's to break, so the points here have none."""
    matrix, starts = costs.matrix(), range(len(costs))
    assert_array_equal(
        operators.nearest_neighbour_tours(costs, starts),
        reference.nearest_neighbour_tours(matrix, starts),
    )
    tours = [operators.greedy_edge_tour(costs), reference.greedy_edge_tour(matrix)]
    assert reference.edge_distances(tours, directed=not costs.symmetric)[0, 1] == 0


def test_constructions_match_their_twins_beyond_the_neighbour_lists():
    costs = operators.Costs(Problem.from_points(np.random.default_rng(1).random((150, 2))))
    matrix = costs.matrix()
    assert_array_equal(operators.neighbour_lists(costs, 7), reference.neighbour_lists(matrix, 7))
    assert_array_equal(
        operators.nearest_neighbour_tours(costs, [0, 77]),
        reference.nearest_neighbour_tours(matrix, [0, 77]),
    )
    tours = [operators.greedy_edge_tour(costs), reference.greedy_edge_tour(matrix)]
    assert reference.edge_distances(tours)[0, 1] == 0
