import numpy as np
import operator_cases as cases
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from tspmeta import _native, operators, reference
from tspmeta.reference import _crossover, _keys


@pytest.mark.parametrize("name", ["random_tours", "random_positions"])
@given(count=st.integers(1, 6), cities=st.integers(1, 20), seed=cases.seeds)
def test_draws_match_their_twins(name, count, cities, seed):
    arguments = count, cities, seed
    assert_array_equal(getattr(operators, name)(*arguments), getattr(reference, name)(*arguments))


def test_draws_are_uniform():
    for drawn in operators.random_tours(6000, 3, 1), operators.random_positions(6000, 3, 1):
        counts = np.unique(drawn, axis=0, return_counts=True)[1]
        assert len(counts) == 6
        assert counts.min() > 900


@pytest.mark.parametrize("name", ["exchange_mutation", "insert_mutation", "reverse_mutation"])
@given(mating=cases.matings())
def test_mutations_match_their_twins(name, mating):
    tours, _, positions = mating
    mutants = getattr(operators, name)(tours, positions)
    assert_array_equal(mutants, getattr(reference, name)(tours, positions))


@pytest.mark.parametrize("name", ["order_crossover", "partially_mapped_crossover"])
@given(mating=cases.matings())
def test_crossovers_match_their_twins(name, mating):
    assert_array_equal(getattr(operators, name)(*mating), getattr(reference, name)(*mating))


@pytest.mark.parametrize("name", ["front_crossover", "graft_crossover", "reorder_crossover"])
@given(mating=cases.matings())
def test_private_crossovers_match_their_twins(name, mating):
    assert_array_equal(
        getattr(_native.variation, name)(1, *mating), getattr(_crossover, name)(*mating)
    )


@given(cases.costs(), cases.generators, st.booleans())
def test_heuristic_crossover_matches_its_twin(costs, rng, backwards):
    mating = (
        *cases.shuffled(rng, 6, len(costs)).reshape(2, 3, -1),
        rng.integers(len(costs), size=3),
    )
    assert_array_equal(
        operators.heuristic_crossover(costs, *mating, backwards=backwards),
        reference.heuristic_crossover(costs.matrix(), *mating, backwards=backwards),
    )


@given(cases.matings(), cases.generators)
def test_keys_match_their_twins_and_round_trip(mating, rng):
    tours = mating[0]
    values = [-np.inf, -1e300, -1.5, -0.0, 0.0, 5e-324, 0.25, np.nextafter(0.25, 1), 3.0, np.inf]
    for keys in rng.choice(values, tours.shape), rng.normal(size=tours.shape):
        assert_array_equal(operators.decode_keys(keys), reference.decode_keys(keys))
        assert_array_equal(operators.decode_keys(keys, tours), reference.decode_keys(keys, tours))
        encoded = operators.encode_keys(tours, keys)
        assert_array_equal(encoded, reference.encode_keys(tours, keys))
        assert_array_equal(operators.decode_keys(encoded, ties=tours), tours)


@given(cases.generators, cases.seeds)
def test_keys_outside_the_bounds_are_redrawn(rng, seed):
    keys = rng.choice([np.nan, np.inf, -3.0, -2.0, 0.5, 2.0, 2.1], (3, 7))
    redrawn = _native.variation.redraw_keys(1, keys, 2.0, seed)
    assert_array_equal(redrawn, _keys.redraw_keys(keys, 2.0, seed))
    assert np.abs(redrawn).max() <= 2
