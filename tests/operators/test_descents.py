from itertools import product

import numpy as np
import operator_cases as cases
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from tspmeta import Problem, operators, reference

DESCENTS = ["two_opt", "or_opt", "lin_kernighan"]


def reversals(tour, symmetric):
    for ring in (tour[at:] + tour[:at] for at in range(len(tour))):
        yield from (ring[:size][::-1] + ring[size:] for size in range(2, len(tour)))


def relocations(tour, symmetric):
    for ring, size in product((tour[at:] + tour[:at] for at in range(len(tour))), (1, 2, 3)):
        for at, way in product(range(size + 1, len(tour)), (1, -1) if symmetric else (1,)):
            yield ring[size:at] + ring[:size][::way] + ring[at:]


def assert_no_move_gains(name, costs, tour, neighbours):
    [tour], [length] = getattr(operators, name)(costs, [tour], neighbours=neighbours)
    moves = {"two_opt": reversals, "or_opt": relocations}[name](tour.tolist(), costs.symmetric)
    assert operators.tour_lengths(costs, [tour, *moves]).min() == length


@pytest.mark.parametrize("name", ["two_opt", "or_opt"])
@given(costs=cases.costs(1, 18), rng=cases.generators, neighbours=st.integers(1, 4))
def test_a_descent_ends_where_no_move_at_all_gains(name, costs, rng, neighbours):
    assert_no_move_gains(name, costs, rng.permutation(len(costs)), neighbours)


@pytest.mark.parametrize("name", ["two_opt", "or_opt"])
@pytest.mark.parametrize("shape", [{}, {"start": 0, "closed": False, "required": [(1, 2)]}])
def test_a_descent_leaves_clusters_that_hold_all_neighbours(name, shape):
    rng = np.random.default_rng(0)
    points = np.tile(100 * rng.random((6, 2)), (15, 1)) + rng.random((90, 2))
    costs = operators.Costs(Problem.from_points(points, **shape))
    assert_no_move_gains(name, costs, rng.permutation(len(costs)), 10)


@given(cases.costs(), cases.generators)
def test_the_best_two_opt_move_is_the_best_of_all_reversals(costs, rng):
    tours, cities = cases.shuffled(rng, 1, len(costs)), range(max(len(costs) - 1, 1))
    gains = reference.two_opt_gains(costs, tours, [list(product(cities, cities))])
    best = operators.best_two_opt_move(costs, tours)[1]
    assert operators.tour_lengths(costs, tours) - best == gains.max()


@pytest.mark.parametrize("name", DESCENTS)
@given(costs=cases.costs(), rng=cases.generators, with_parents=st.booleans())
def test_descents_return_no_longer_tours_with_true_lengths(name, costs, rng, with_parents):
    matrix, tours = costs.matrix(), cases.shuffled(rng, 3, len(costs))
    parents = tours[::-1] if with_parents else None
    improved, lengths = getattr(operators, name)(costs, tours, parents)
    assert_array_equal(np.sort(improved), np.sort(tours))
    assert_array_equal(lengths, reference.tour_lengths(matrix, improved))
    assert (lengths <= reference.tour_lengths(matrix, tours)).all()


@pytest.mark.parametrize("name", DESCENTS)
def test_parents_confine_a_descent_to_what_changed(name):
    angles = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    costs = operators.Costs(Problem.from_points(np.column_stack([np.cos(angles), np.sin(angles)])))
    descend, circle = getattr(operators, name), [np.arange(60)]
    damaged = operators.exchange_mutation(circle, [[20, 21]])
    assert descend(costs, damaged, circle)[1] == operators.tour_lengths(costs, circle)
    assert descend(costs, damaged, damaged)[1] == operators.tour_lengths(costs, damaged)


@pytest.mark.parametrize("symmetric", [True, False])
def test_lin_kernighan_goes_deeper_than_the_twins_of_two_opt_and_or_opt(symmetric):
    rng = np.random.default_rng(2)
    matrix = rng.integers(1000, size=(30, 30))
    costs = operators.Costs(Problem.from_matrix(matrix + matrix.T if symmetric else matrix))
    tours = cases.shuffled(rng, 5, 30)
    deep = operators.lin_kernighan(costs, tours)[1].mean()
    assert deep < reference.two_opt(costs.matrix(), tours)[1].mean()
    assert deep < reference.or_opt(costs.matrix(), tours)[1].mean()
