import numpy as np
import operator_cases as cases
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from tspmeta import Problem, operators, reference

DESCENTS = ["two_opt", "or_opt", "lin_kernighan"]


@given(cases.costs(), cases.generators)
def test_best_two_opt_move_matches_its_twin(costs, rng):
    tours = cases.shuffled(rng, 3, len(costs))
    expected = reference.best_two_opt_move(costs.matrix(), tours)
    for found, wanted in zip(operators.best_two_opt_move(costs, tours), expected, strict=True):
        assert_array_equal(found, wanted)


@pytest.mark.parametrize("name", ["two_opt", "or_opt"])
@given(
    costs=cases.costs(kinds=("symmetric", "asymmetric"))
    | cases.costs(spreads=(10**9,), shapes=False),
    rng=cases.generators,
    neighbours=st.integers(1, 12),
)
def test_kernel_and_twin_accept_each_others_local_optima(name, costs, rng, neighbours):
    def kernel(tours):
        return getattr(operators, name)(costs, tours, neighbours=neighbours)[0]

    def twin(tours):
        return getattr(reference, name)(costs.matrix(), tours, neighbours=neighbours)[0]

    tours = cases.shuffled(rng, 2, len(costs))
    assert_array_equal(twin(kernel(tours)), kernel(tours))
    assert_array_equal(kernel(twin(tours)), twin(tours))


@given(cases.costs(kinds=("points", "symmetric")), cases.generators)
def test_two_opt_with_all_neighbours_leaves_no_improving_reversal(costs, rng):
    tours, lengths = operators.two_opt(costs, cases.shuffled(rng, 2, len(costs)), neighbours=99)
    assert_array_equal(reference.best_two_opt_move(costs.matrix(), tours)[1], lengths)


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
