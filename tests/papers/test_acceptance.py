"""Every paper replaces a tour only by a strictly shorter one."""

import numpy as np
import pytest
import tspmeta


@pytest.mark.parametrize(
    "method", [tspmeta.AGBSO(p_replace=0), "ggsc-ssa", "ssa", "aeo", "dbsa", "mpso", "pso"]
)
def test_an_equally_long_tour_is_refused(method):
    problem = tspmeta.Problem.from_matrix(1 - np.eye(9, dtype=int))
    first, *later = tspmeta.steps(problem, method, seed=0, iterations=4)
    for step in later:
        assert np.array_equal(step.tours, first.tours)
        assert set(step.notes["accepted"].values()) == {0}
