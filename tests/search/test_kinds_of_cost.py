"""`auto` on costs that are not clean points in a plane."""

import numpy as np
import pytest
import tspmeta
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist
from tspmeta import NoRouteError, Problem, operators
from tspmeta._model.validity import route_fault

SHAPES = [{}, {"closed": False}, {"start": 5, "end": 9}]


def lattice_costs(side, rng):
    """Manhattan distances, among which the shortest round trip takes only unit steps."""
    points = rng.permutation(np.argwhere(np.ones((side, side))))
    return cdist(points, points, "cityblock").astype(int)


@pytest.mark.parametrize("symmetric", [False, True])
def test_heights_and_tolls_hide_nothing_from_the_first_descent(symmetric):
    rng = np.random.default_rng(0)
    flat, (leaving, arriving) = lattice_costs(20, rng), rng.integers(1000, size=(2, 400))
    arriving = leaving if symmetric else arriving
    problem = Problem.from_matrix(flat + np.add.outer(leaving, arriving))
    result = tspmeta.solve(problem, seed=0, iterations=1)
    assert result.length - leaving.sum() - arriving.sum() <= 1.01 * 400


def test_random_directed_costs_come_near_the_assignment():
    costs = np.random.default_rng(0).integers(10**6, size=(400, 400))
    np.fill_diagonal(costs, 10**9)
    bound = costs[linear_sum_assignment(costs)].sum()
    assert tspmeta.solve(Problem.from_matrix(costs), seed=0).length <= 1.01 * bound


@pytest.mark.parametrize("method", ["ils", "eax"])
@pytest.mark.parametrize("shape", SHAPES)
def test_directed_searches_find_the_optimum_of_each_shape(method, shape):
    for seed in range(5):
        costs = np.random.default_rng(seed).integers(100, size=(14, 14))
        problem = Problem.from_matrix(costs, required=[(2, 3)], **shape)
        assert (
            tspmeta.solve(problem, method, seed=0).length == tspmeta.solve(problem, "exact").length
        )


def maze(cities, extra, two_way, seed):
    rng = np.random.default_rng(seed)
    costs, order = np.full((cities, cities), np.inf), rng.permutation(cities)
    for _ in range(extra):
        costs[np.arange(cities), rng.integers(cities, size=cities)] = 1
    costs[order, np.roll(order, -1)] = 50
    return (np.minimum(costs, costs.T + 1) if two_way else costs), order.tolist()


@pytest.mark.parametrize("two_way", [False, True])
@pytest.mark.parametrize("extra", [1, 2])
@pytest.mark.parametrize("has_ends", [False, True])
def test_a_sparse_graph_with_a_route_gets_one(extra, two_way, has_ends):
    for seed in range(3):
        costs, order = maze(400, extra, two_way, seed)
        ends = {"start": order[0], "end": order[-1]} if has_ends else {}
        problem = Problem.from_matrix(costs, **ends)
        assert route_fault(problem, tspmeta.solve(problem, seed=0, iterations=1).tour) is None


def test_a_connected_maze_without_a_route_is_proven_so():
    costs, order = maze(200, 1, False, 0)
    for city in order[10], order[50]:
        costs[city] = np.inf
        costs[city, order[90]] = 1
    costs[order[0], [order[11], order[51]]] = 1
    with pytest.raises(NoRouteError, match="No route exists: every one"):
        tspmeta.solve(Problem.from_matrix(costs))


def test_with_no_time_a_circle_is_followed_and_strokes_are_kept_whole():
    rng = np.random.default_rng(0)
    angles = rng.permutation(5000) * 2 * np.pi / 5000
    circle = Problem.from_points(np.c_[np.cos(angles), np.sin(angles)])
    assert tspmeta.solve(circle, time_limit=0).length < 2.01 * np.pi

    first = rng.random((2000, 2))
    ends = np.vstack([first, first + rng.normal(0, 0.01, first.shape)])
    strokes = Problem.from_points(ends, required=[(i, i + 2000) for i in range(2000)])
    nearest = strokes.length(operators.nearest_neighbour_tours(strokes, [0])[0])
    assert tspmeta.solve(strokes, time_limit=0).length <= 1.0001 * nearest
    assert tspmeta.solve(strokes, seed=0, iterations=1).history[0].length < nearest


def test_points_of_many_dimensions_do_as_well_as_their_matrix():
    points = np.random.default_rng(0).normal(size=(300, 70))
    problems = Problem.from_points(points), Problem.from_matrix(cdist(points, points))
    as_points, as_matrix = (tspmeta.solve(problem, seed=0) for problem in problems)
    assert as_points.length == pytest.approx(as_matrix.length, rel=1e-4)
    assert as_points.length == pytest.approx(problems[1].length(as_points.tour), rel=1e-12)


def test_a_few_dozen_cities_are_mostly_proven():
    results = tspmeta.solve_many(np.random.default_rng(0).random((20, 40, 2)), seed=0)
    assert sum(result.optimal for result in results) >= 14
