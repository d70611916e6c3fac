"""The private kernels of brain storm optimisation and sparrow search, against their twins."""

import numpy as np
import operator_cases as cases
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from tspmeta import _native
from tspmeta.reference import _brainstorm, _sparrows

chances = st.sampled_from([0.0, 0.4, 1.0])
shapes = st.tuples(st.integers(2, 9), st.integers(1, 9))


def assert_close(found, expected):
    assert_allclose(found, expected, rtol=1e-9, atol=1e-12)


@given(cases.generators, st.integers(1, 12), st.tuples(chances, chances, chances), cases.seeds)
def test_choose_sources(rng, count, chances, seed):
    labels = np.unique(rng.integers(4, size=count), return_inverse=True)[1].astype(np.int32)
    arguments = labels, rng.integers(-2, 3, size=count), chances, seed
    centres, sources = _native.methods.choose_sources(*arguments)
    expected_centres, expected_sources = _brainstorm.choose_sources(*arguments)
    assert centres == expected_centres
    assert_array_equal(sources, expected_sources)


@given(cases.generators, shapes, cases.seeds)
def test_blend_keys(rng, shape, seed):
    sources = rng.integers(shape[0], size=(shape[0], 2), dtype=np.int32)
    arguments = rng.normal(size=shape), sources, rng.random(), seed
    assert_close(_native.methods.blend_keys(1, *arguments), _brainstorm.blend_keys(*arguments))


@given(cases.costs(), cases.generators, cases.seeds)
def test_breed_tours(costs, rng, seed):
    arguments = cases.shuffled(rng, 4, len(costs)), rng.integers(4, size=(4, 2), dtype="i4"), seed
    expected = _brainstorm.breed_tours(costs.matrix(), *arguments)
    assert_array_equal(_native.methods.breed_tours(costs, *arguments), expected)


@given(cases.generators, shapes, cases.seeds)
def test_scrounge(rng, shape, seed):
    ranking, producers = cases.shuffled(rng, 1, shape[0])[0], int(rng.integers(1, shape[0]))
    arguments = rng.uniform(-1, 1, shape), ranking, producers, int(ranking[0]), seed
    assert_close(_native.methods.scrounge(1, *arguments), _sparrows.scrounge(*arguments))


@given(cases.generators, shapes, cases.seeds)
def test_sine_cosine(rng, shape, seed):
    arguments = rng.normal(size=shape), rng.normal(size=shape[1]), 2 * rng.random(), seed
    assert_close(_native.methods.sine_cosine(1, *arguments), _sparrows.sine_cosine(*arguments))


@given(cases.generators, shapes, cases.seeds)
def test_flee(rng, shape, seed):
    watchers = cases.shuffled(rng, 1, shape[0])[0]
    arguments = rng.normal(size=shape), rng.integers(-1, 2, size=shape[0]), watchers, seed
    assert_close(_native.methods.flee(1, *arguments), _sparrows.flee(*arguments))
