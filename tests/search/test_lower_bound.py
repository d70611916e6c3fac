import numpy as np
import pytest
import tspmeta
from hypothesis import given, settings
from hypothesis import strategies as st


@st.composite
def problems(draw):
    size = draw(st.integers(1, 11))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shapes = [{}, {"closed": False}, {"closed": False, "start": 0}]
    if size > 3:
        shapes += [{"start": 1, "end": 2}, {"required": [(0, 3)]}]
    shape = draw(st.sampled_from(shapes))
    kind = draw(
        st.sampled_from(["euclidean", "EUC_2D", "GEO", "haversine", "int", "float", "gaps"])
    )
    if kind not in ("int", "float", "gaps"):
        points = rng.integers(0, draw(st.sampled_from([3, 80])), (size, 2)) * 0.45
        return tspmeta.Problem.from_points(points, kind, **shape)
    matrix = rng.integers(draw(st.sampled_from([-9, 0, 10**6])), 10**6 + 20, (size, size)) % 10**7
    matrix = matrix - draw(st.sampled_from([0, 5 * 10**5]))
    if kind != "int":
        matrix = matrix * draw(st.sampled_from([1e-12, 0.1, 1e7]))
    if kind == "gaps":
        matrix[4:, 4:][rng.random(matrix[4:, 4:].shape) < 0.15] = np.inf
    symmetric = draw(st.booleans())
    return tspmeta.Problem.from_matrix(
        np.maximum(matrix, matrix.T) if symmetric else matrix, **shape
    )


@settings(max_examples=200)
@given(problems())
def test_the_bound_is_never_above_the_optimum(problem):
    bound = tspmeta.lower_bound(problem)
    assert bound <= tspmeta.solve(problem, "exact").length
    assert isinstance(bound, int) == problem.integral


def test_the_bound_holds_for_edges_outside_the_sparse_graph():
    rng = np.random.default_rng(3)
    points = np.concatenate(
        [rng.normal(centre, 20, (40, 2)) for centre in rng.random((8, 2)) * 1e4]
    )
    problem = tspmeta.Problem.from_points(points, "EUC_2D")
    length = tspmeta.solve(problem, seed=0).length
    assert 0.85 * length <= tspmeta.lower_bound(problem) <= length


@pytest.mark.parametrize(
    ("file", "optimum", "share"),
    [
        ("tsp/berlin52.tsp", 7542, 0.999),
        ("tsp/pcb442.tsp", 50778, 0.99),
        ("tsp/linhp318.tsp", 45214, 0.99),
        ("tsp/gr120.tsp", 6942, 0.99),
        ("atsp/ftv170.atsp", 2755, 0.97),
    ],
)
def test_the_bound_is_tight(data_dir, file, optimum, share):
    assert share * optimum <= tspmeta.lower_bound(data_dir / file) <= optimum
