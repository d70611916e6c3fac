"""Hypothesis strategies for the operators: tiny, tied and oddly shaped cases above all."""

import numpy as np
from hypothesis import strategies as st
from tspmeta import Problem
from tspmeta.operators import Costs

seeds = st.integers(0, 2**64 - 1)
generators = st.integers(0, 2**32).map(np.random.default_rng)


def shuffled(rng, count, cities):
    return rng.permuted(np.tile(np.arange(cities, dtype=np.int32), (count, 1)), axis=1)


@st.composite
def matings(draw):
    """Two populations of the same shape, and a pair of positions for each row."""
    rng, count, cities = draw(generators), draw(st.integers(1, 5)), draw(st.integers(1, 14))
    positions = rng.integers(cities, size=(count, 2), dtype=np.int32)
    return shuffled(rng, count, cities), shuffled(rng, count, cities), positions


@st.composite
def costs(draw, kinds=("points", "symmetric", "asymmetric"), spreads=(2, 6, 10**6), shapes=True):
    """Costs with many ties or none, some negative, open or with required edges."""
    rng, cities = draw(generators), draw(st.integers(1, 13))
    kind, spread = draw(st.sampled_from(kinds)), draw(st.sampled_from(spreads))
    options = [{}, {"closed": False}, {"required": [(0, 2)]}] if shapes and cities > 3 else [{}]
    shape = draw(st.sampled_from(options))
    if kind == "points":
        points = rng.integers(spread, size=(cities, 2))
        return Costs(Problem.from_points(points, metric="EUC_2D", **shape))
    matrix = rng.integers(-1, spread, size=(cities, cities))
    return Costs(Problem.from_matrix(matrix + matrix.T if kind == "symmetric" else matrix, **shape))
