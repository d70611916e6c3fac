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


def subtour_value(costs):
    """Return the subtour relaxation's value, from a flow of one from city 0 to each other city."""
    optimize, sparse = pytest.importorskip("scipy.optimize"), pytest.importorskip("scipy.sparse")
    n = len(costs)
    tails, heads = np.nonzero(1 - np.eye(n))
    out, into = (sparse.csr_array(np.arange(n)[:, None] == ends) * 1.0 for ends in (tails, heads))
    supplies = (np.eye(n)[0] - np.eye(n)[1:]).ravel()
    flows, arcs = sparse.eye(n - 1), sparse.eye(len(tails))
    return optimize.linprog(
        np.append(costs[tails, heads], np.zeros((n - 1) * len(tails))),
        sparse.hstack([-sparse.vstack([arcs] * (n - 1)), sparse.kron(flows, arcs)]),
        np.zeros((n - 1) * len(tails)),
        sparse.block_diag([sparse.vstack([out, into]), sparse.kron(flows, out - into)]),
        np.append(np.ones(2 * n), supplies),
    ).fun


@pytest.mark.parametrize("kind", ["clusters", "repeats", "directed", "hills"])
def test_the_bound_is_the_value_of_the_subtour_relaxation(kind):
    rng = np.random.default_rng(5)
    points = rng.random((6, 2))[rng.integers(6, size=18)] + rng.random((18, 2)) * 0.1
    points = np.round(points * 4) if kind == "repeats" else points
    costs = np.linalg.norm(points[:, None] - points, axis=2)
    if kind in ("directed", "hills"):
        costs *= 1 + (rng.random((18, 18)) if kind == "directed" else points[:, :1] < points[:, 0])
    bound = tspmeta.lower_bound(tspmeta.Problem.from_matrix(costs))
    assert bound == pytest.approx(subtour_value(costs), rel=1e-7)


@pytest.mark.parametrize("cities", [60, 1000, 3000])
def test_on_a_line_the_bound_is_the_optimum(cities):
    places = np.random.default_rng(0).random((cities, 1)) ** 3
    bound = tspmeta.lower_bound(tspmeta.Problem.from_points(places))
    assert bound == pytest.approx(2 * np.ptp(places), rel=1e-7)


def test_on_a_slope_the_bound_is_the_way_up_and_down():
    heights = np.random.default_rng(0).integers(10**6, size=400)
    climbs = heights - heights[:, None]
    problem = tspmeta.Problem.from_matrix(np.maximum(2 * climbs, -climbs))
    assert tspmeta.lower_bound(problem) == 3 * np.ptp(heights)


def test_a_programme_that_tails_off_gives_way_to_the_ascent(data_dir, monkeypatch):
    file = data_dir / "tsp/pcb442.tsp"
    whole = tspmeta.lower_bound(file)
    for name in ("_LEAST_WORK", "_WORK_PER_GAP"):
        monkeypatch.setattr(f"tspmeta._methods.strong.held_karp.{name}", 1)
    assert 0.99 * whole <= tspmeta.lower_bound(file) < whole


def test_time_buys_a_higher_bound(data_dir):
    file = data_dir / "tsp/kroA100.tsp"
    assert tspmeta.lower_bound(file) == 20937
    assert tspmeta.lower_bound(file, time_limit=600) == 21282


@pytest.mark.parametrize("low", [-5, 3])
def test_no_time_at_all_still_gives_a_bound(low):
    problem = tspmeta.Problem.from_matrix(np.random.default_rng(0).integers(low, 9, (80, 80)))
    assert tspmeta.lower_bound(problem, time_limit=0) <= 80 * low


def test_beyond_the_linear_programme_the_ascent_gives_the_bound(data_dir, monkeypatch):
    monkeypatch.setattr("tspmeta._methods.strong.held_karp.MOST_PROGRAMME_PORTS", 0)
    assert 0.99 * 50778 <= tspmeta.lower_bound(data_dir / "tsp/pcb442.tsp") <= 50500
