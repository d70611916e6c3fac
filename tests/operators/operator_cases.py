"""Hypothesis strategies for the operators, from the test kit."""

import numpy as np
from tspmeta.operators import Costs
from tspmeta.testing import problems
from tspmeta.testing._strategies import generators as _generators

generators = _generators()


def shuffled(rng, count, cities):
    return rng.permuted(np.tile(np.arange(cities, dtype=np.int32), (count, 1)), axis=1)


def costs(low=1, high=13, **options):
    return problems(low, high, **options).map(Costs)
