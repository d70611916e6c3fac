import csv

import numpy as np
import pytest
import tspmeta
from tspmeta._model.validity import route_fault
from tspmeta.experiment._store.content import shuffled


def instance(data_dir, name):
    with (data_dir / "optima.csv").open() as file:
        optimum = next(int(row["optimum"]) for row in csv.DictReader(file) if row["name"] == name)
    return shuffled(tspmeta.read(next(data_dir.glob(f"*tsp/{name}.*tsp"))), seed=0)[0], optimum


@pytest.mark.parametrize(
    "name",
    ["berlin52", "att48", "gr202", "brg180", "linhp318", "lu980", "ftv170", "p43", "rbg323"],
)
def test_auto_finds_the_optimum(data_dir, name):
    problem, optimum = instance(data_dir, name)
    assert tspmeta.solve(problem, seed=0, iterations=300, target=optimum).length == optimum


@pytest.mark.parametrize("method", ["ils", "eax"])
def test_each_search_gets_close_by_itself(data_dir, method):
    problem, optimum = instance(data_dir, "pcb442")
    assert tspmeta.solve(problem, method, seed=0).length <= 1.003 * optimum


@pytest.mark.parametrize(
    ("method", "cities"), [("auto", 600), ("eax", 800), ("ils", 600), ("ils", 21_000)]
)
def test_threads_do_not_change_the_tour(method, cities):
    problem = tspmeta.Problem.from_points(np.random.default_rng(1).random((cities, 2)))
    one, three = (tspmeta.solve(problem, method, seed=4, threads=t, iterations=3) for t in (1, 3))
    assert one.tour.tolist() == three.tour.tolist()
    assert one.history[-1].iteration >= 1


def test_threads_do_not_change_a_directed_tour():
    problem = tspmeta.Problem.from_matrix(np.random.default_rng(1).integers(1000, size=(300, 300)))
    one, three = (tspmeta.solve(problem, seed=4, threads=t, iterations=12) for t in (1, 3))
    assert one.tour.tolist() == three.tour.tolist()


@pytest.mark.parametrize("shape", [{}, {"closed": False}, {"start": 5, "end": 9}])
def test_a_lattice_split_into_regions_keeps_its_shape_and_stays_short(shape):
    side = 80
    points = np.argwhere(np.ones((side, side)))
    points = np.random.default_rng(0).permutation(np.concatenate([points, points[::7]]))
    problem = tspmeta.Problem.from_points(points, **shape)
    result = tspmeta.solve(problem, "ils", seed=0, iterations=4)
    assert route_fault(problem, result.tour) is None
    assert result.length <= 1.005 * side**2


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
@pytest.mark.parametrize("dimension", [1, 3, 6, 20])
def test_any_dimension_comes_near_the_bound(metric, dimension):
    problem = tspmeta.Problem.from_points(np.random.default_rng(2).random((120, dimension)), metric)
    length = tspmeta.solve(problem, seed=0, iterations=15).length
    shortest = 2 * np.ptp(problem.points) if dimension == 1 else tspmeta.lower_bound(problem)
    assert shortest * (1 - 1e-12) <= length <= 1.03 * shortest
