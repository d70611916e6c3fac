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
    monkeypatch.setattr(tree, "_MOST_WAITING", 100)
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
    result = tspmeta.solve(uniform(100), "exact", seed=0)
    assert (result.optimal, result.stop_reason) == (False, "finished")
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
