"""The bird swarm, particle swarms, annealing and ant colony, through `solve`."""

import dataclasses

import numpy as np
import pytest
import tspmeta
from tspmeta import ACO, DBSA, PSO, SA, InputError, Problem
from tspmeta._methods.registry import presets

METHODS = ["dbsa", "dbsa+", "mpso", "mpso+", "pso", "sa", "aco"]


def points(cities, seed=0):
    return np.random.default_rng(seed).random((cities, 2))


def awkward_problems():
    rng = np.random.default_rng(1)
    sparse = np.where(rng.random((10, 10)) < 0.3, np.inf, rng.random((10, 10)))
    return {
        "four cities": Problem.from_points(points(4)),
        "duplicates": Problem.from_points(np.tile(points(3), (3, 1))),
        "one place": Problem.from_points(np.zeros((6, 2))),
        "fixed ends": Problem.from_points(points(9), start=3, end=5, required=[(0, 1)]),
        "asymmetric": Problem.from_matrix(rng.integers(100, size=(9, 9))),
        "negative": Problem.from_matrix(rng.integers(-100, 0, size=(8, 8))),
        "missing edges": Problem.from_matrix(np.minimum(sparse, sparse.T)),
    }


@pytest.mark.parametrize("case", awkward_problems())
@pytest.mark.parametrize("method", [method for method in METHODS if method != "pso"])
def test_small_awkward_problems_are_solved(method, case):
    problem = awkward_problems()[case]
    shortest = tspmeta.solve(problem, "exact").length
    assert tspmeta.solve(problem, method, seed=0, target=shortest).length == pytest.approx(shortest)


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_repeats_at_any_thread_count(method):
    problem = Problem.from_points(points(150))
    one, three = (tspmeta.solve(problem, method, seed=5, threads=t, iterations=4) for t in (1, 3))
    assert np.array_equal(one.tour, three.tour)
    assert one.evaluations == three.evaluations


@pytest.mark.parametrize(
    ("method", "percent"),
    [
        (DBSA(generations=200), 6),
        ("dbsa+", 0),
        ("mpso", 2),
        ("mpso+", 0),
        ("sa", 2),
        (SA(greedy=0), 2),
        ("aco", 0.5),
        (ACO(local_search="none", greedy=0), 6),
    ],
)
def test_quality_on_a_grid(method, percent):
    grid = np.random.default_rng(0).permutation(np.indices((8, 8)).reshape(2, -1).T)
    assert tspmeta.solve(Problem.from_points(grid), method, seed=0).length <= 64 * (
        1 + percent / 100
    )


def test_particles_do_better_than_as_many_random_tours():
    problem, rng = Problem.from_points(points(30)), np.random.default_rng(0)
    result = tspmeta.solve(problem, PSO(population=20), seed=0, iterations=200)
    chance = min(problem.length(rng.permutation(30)) for _ in range(result.evaluations))
    assert result.length < 0.9 * chance


def test_the_papers_stops():
    problem = Problem.from_points(points(40))
    assert DBSA().stops(40) == tspmeta.Stops(iterations=2000)
    result = tspmeta.solve(problem, "mpso", seed=0)
    assert result.stop_reason == "stall"
    assert result.iterations == result.history[-1].iteration + 1 + 40 // 4


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("beta", [40, 1e300])
def test_with_a_large_beta_ants_go_to_near_cities(beta):
    problem = Problem.from_points(points(60))
    ants = ACO(beta=beta, greedy=0, local_search="none")
    assert (
        tspmeta.solve(problem, ants, seed=0, iterations=2).length
        < 1.3 * tspmeta.solve(problem).length
    )


@pytest.mark.parametrize(
    "change", [{"social": 0}, {"centre": 0}, {"rival": 0}, {"flight_interval": 2}]
)
def test_every_behaviour_steers_the_birds(change):
    problem, method = Problem.from_points(points(200)), presets()["dbsa"]
    usual, changed = (
        tspmeta.solve(problem, each, seed=0, iterations=10).length
        for each in (method, dataclasses.replace(method, **change))
    )
    assert usual != changed


def test_a_lone_bird_is_refused():
    with pytest.raises(InputError, match="population"):
        DBSA(population=1)
