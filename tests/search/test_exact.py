"""`exact` beyond the reach of brute force, its stops, and the proofs that `auto` makes."""

import json

import numpy as np
import pytest
import tspmeta
from tspmeta import Interrupted, Problem
from tspmeta._methods.strong.cutting import programme, tree
from tspmeta.experiment._store.content import shuffled


def uniform(cities, **shape):
    return Problem.from_points(np.random.default_rng(cities).random((cities, 2)), **shape)


@pytest.mark.parametrize(
    ("file", "optimum"),
    [
        ("tsp/pr76.tsp", 108159),
        ("tsp/gr120.tsp", 6942),
        ("tsp/brg180.tsp", 1950),
        ("tsp/gr202.tsp", 40160),
        ("tsp/linhp318.tsp", 45214),
        ("atsp/p43.atsp", 5620),
        ("atsp/ftv170.atsp", 2755),
        ("atsp/rbg323.atsp", 1326),
    ],
)
def test_published_optima_are_proven(data_dir, file, optimum):
    bounds = []
    problem, _ = shuffled(tspmeta.read(data_dir / file), 0)
    result = tspmeta.solve(
        problem, "exact", seed=0, callback=lambda p: bounds.append(p.lower_bound)
    )
    assert (result.length, result.lower_bound, result.stop_reason) == (optimum, optimum, "optimal")
    assert max(filter(None, bounds)) == optimum


def test_depth_first_when_memory_is_short_gives_the_same_proof(data_dir, monkeypatch):
    monkeypatch.setattr(tree, "_WAITING_BYTES", 100_000)
    bounds = []
    result = tspmeta.solve(
        data_dir / "tsp/pr76.tsp", "exact", seed=0, callback=lambda p: bounds.append(p.lower_bound)
    )
    assert result.length == max(filter(None, bounds)) == 108159


@pytest.mark.parametrize(
    "shape", [{}, {"closed": False}, {"start": 3, "end": 9}, {"required": [(0, 1), (1, 7)]}]
)
def test_floats_of_every_shape_are_proven(shape):
    problem = uniform(90, **shape)
    result = tspmeta.solve(problem, "exact", seed=0)
    assert result.optimal
    assert result.length * (1 - 1e-9) <= result.lower_bound <= result.length
    assert result.length <= tspmeta.solve(problem, seed=0).length * (1 + 1e-9)


def test_a_stop_gives_the_best_tour_and_a_bound(tmp_path):
    problem = uniform(300)
    result = tspmeta.solve(problem, "exact", seed=0, callback=lambda now: now.lower_bound)
    assert not result.optimal
    assert 0 < result.lower_bound < tspmeta.solve(problem, seed=0).length <= result.length
    result.save(tmp_path / "r.json")
    assert json.loads((tmp_path / "r.json").read_text())["lower_bound"] == result.lower_bound
    assert tspmeta.read_tour(tmp_path / "r.json").tolist() == result.tour.tolist()


def test_ctrl_c_keeps_the_bound():
    def press(now):
        if now.lower_bound:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        tspmeta.solve(uniform(300), "exact", seed=0, callback=press)
    assert 0 < caught.value.result.lower_bound < caught.value.result.length


def test_wherever_the_limit_falls_the_bound_is_true(clock):
    problem = uniform(100)
    optimum = tspmeta.solve(problem, "exact", seed=0).length
    results = [
        tspmeta.solve(problem, "exact", seed=0, time_limit=clock.expire_at(reading))
        for reading in range(10, 130, 7)
    ]
    bounds = [result.lower_bound for result in results if result.lower_bound is not None]
    assert len(set(bounds)) > 2
    assert max(bounds) <= optimum


def test_a_failing_solver_leaves_the_claim_open_or_to_integers(monkeypatch):
    monkeypatch.setattr(programme.Programme, "estimate", lambda *_: None)
    with pytest.warns(tspmeta.InputWarning, match="exact ended without a proof, because"):
        result = tspmeta.solve(uniform(100), "exact", seed=0)
    assert (result.optimal, result.stop_reason) == (False, "precision")
    monkeypatch.setattr("tspmeta._methods.strong.exact.prove_if_small", lambda _: False)
    assert tspmeta.solve(uniform(18), "exact", seed=0).optimal
    assert tspmeta.solve(uniform(30), "exact", seed=0).optimal


def test_a_search_that_proves_nothing_has_no_bound():
    assert tspmeta.solve(uniform(100), "ils", iterations=1).lower_bound is None


def test_auto_returns_early_with_a_proof():
    result = tspmeta.solve(uniform(80), time_limit=600, seed=0)
    assert (result.optimal, result.stop_reason) == (True, "optimal")


def test_a_data_set_is_labelled_alike_on_any_number_of_threads():
    points = np.random.default_rng(0).random((6, 70, 2))
    one, two = (tspmeta.solve_many(points, "exact", seed=0, threads=count) for count in (1, 2))
    assert all(result.optimal for result in one)
    assert [result.tour.tolist() for result in one] == [result.tour.tolist() for result in two]


@pytest.mark.parametrize("no_road", [1e12, 1e18, 1e100])
@pytest.mark.parametrize("seed", range(6))
def test_a_stand_in_for_no_road_proves_what_inf_does(no_road, seed):
    rng = np.random.default_rng(seed)
    costs, hidden = np.full((40, 40), np.inf), rng.permutation(40)
    costs[hidden, np.roll(hidden, -1)] = rng.random(40)
    costs[range(40), rng.permutation(40)] = rng.random(40)
    plain, huge = (
        tspmeta.solve(Problem.from_matrix(own), "exact", seed=0)
        for own in (costs, np.minimum(costs, no_road))
    )
    assert (huge.optimal, huge.length) == (True, pytest.approx(plain.length))


@pytest.mark.parametrize("seed", [4, 5, 9])
@pytest.mark.parametrize("factor", [10**9, 10**12])
def test_a_tie_break_in_the_last_digits_is_proven(seed, factor):
    rng = np.random.default_rng(seed)
    points = rng.random((100, 2))
    distances = (1e3 * np.linalg.norm(points[:, None] - points, axis=2)).astype(int)
    ties = rng.integers(100, size=(100, 100))
    small, large = (
        tspmeta.solve(Problem.from_matrix(costs + costs.T), "exact", seed=0)
        for costs in (np.triu(distances * own + ties, 1) for own in (10**4, factor))
    )
    assert large.optimal
    assert divmod(large.length, factor) == divmod(small.length, 10**4)


def test_costs_that_no_proof_can_resolve_end_with_the_reason():
    rng = np.random.default_rng(0)
    problem = Problem.from_matrix(rng.integers(-(2**63) + 1, 2**63 - 1, (40, 40)))
    with pytest.warns(tspmeta.InputWarning, match="more digits than a proof can resolve"):
        assert tspmeta.solve(problem, "exact", seed=0).stop_reason == "precision"


def test_where_a_proof_is_out_of_reach_the_tour_comes_before_the_cuts(monkeypatch):
    monkeypatch.setattr("tspmeta._methods.strong.exact.easy_proof_seconds", lambda _: 1e9)
    problem = uniform(250)
    result = tspmeta.solve(
        problem, "exact", seed=0, time_limit=1000, callback=lambda now: now.lower_bound
    )
    assert result.length == pytest.approx(tspmeta.solve(problem, "exact", seed=0).length)
