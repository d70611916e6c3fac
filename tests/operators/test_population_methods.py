"""The methods built on the operators: AG-BSO, GGSC-SSA, AEO, GA, GWO and AFSA."""

from functools import partial

import numpy as np
import pytest
import tspmeta
from numpy.testing import assert_array_equal
from tspmeta import Problem, operators
from tspmeta._methods.classics.afsa import AFSA
from tspmeta._methods.classics.ga import GA
from tspmeta._methods.classics.gwo import GWO
from tspmeta._methods.papers.aeo import AEO
from tspmeta._methods.papers.agbso import AGBSO, BSO
from tspmeta._methods.papers.ggsc_ssa import GGSCSSA, SSA
from tspmeta._methods.registry import name_of
from tspmeta.population._local_search import KINDS

TUNED = ["agbso+", "ggsc-ssa+", "aeo+"]
CLASSICS = ["ga", "gwo", "afsa"]
NAMES = ["agbso", "bso", "ggsc-ssa", "ssa", "aeo", *TUNED, *CLASSICS]
VARIANTS = [
    *(BSO(**{switch: True}) for switch in ("ward", "tour_operators", "greedy_start")),
    *(SSA(**{switch: True}) for switch in ("greedy_start", "genetic", "sine_cosine")),
    GGSCSSA(encoding="sequence"),
    *(AEO(local_search=kind, reach=40) for kind in KINDS),
    GA(crossover="pmx", mutation="insert"),
    GA(crossover="heuristic", mutation="exchange", local_search="none", greedy=0),
]
EXTREMES = [
    AGBSO(population=2, clusters=9, p_replace=1),
    BSO(population=2, clusters=1, slope=1e-9),
    GGSCSSA(population=2, producers=1, watchers=0, reach=10**9),
    SSA(population=2, producers=0, watchers=1, safety=0),
    SSA(population=2, encoding="sequence", sine_cosine=True),
    AEO(population=2),
    GA(population=2, tournament=9, p_mutation=0),
    GWO(population=3, stray=0),
    AFSA(population=2, visual=0, crowding=0, step=10**9),
]


def scattered(cities, seed=0):
    return Problem.from_points(np.random.default_rng(seed).random((cities, 2)))


def has_gained(lengths, progress):
    lengths.append(progress.length)
    return lengths[-1] < lengths[0]


@pytest.mark.parametrize("method", [*NAMES, *VARIANTS], ids=name_of)
def test_methods_repeat_at_any_thread_count(method):
    problem = scattered(160)
    one, two = (tspmeta.solve(problem, method, seed=3, threads=n, iterations=4) for n in (1, 2))
    assert_array_equal(one.tour, two.tour)
    assert one.evaluations == two.evaluations


@pytest.mark.parametrize("name", NAMES)
def test_methods_improve_after_their_first_iteration(name):
    """The stronger the local search, the larger the problem must be to leave room."""
    found = []
    problem = scattered(1000 if name in TUNED else 200 if name in CLASSICS else 60)
    tspmeta.solve(problem, name, seed=0, iterations=30, callback=partial(has_gained, found))
    assert found[-1] < found[0]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", [*NAMES, *EXTREMES], ids=name_of)
def test_methods_cope_with_odd_problems(method):
    matrix = np.random.default_rng(0).integers(-50, 50, size=(9, 9))
    matrix[0, 1] = matrix[1, 0] = 1000  # No short route would take this edge unasked.
    for problem in (
        scattered(4),
        Problem.from_points(np.zeros((12, 2))),
        Problem.from_matrix(matrix, start=2, end=5, required=[(0, 1)]),
    ):
        result = tspmeta.solve(problem, method, seed=0, iterations=10)
        assert result.iterations == 10
        assert result.length == problem.length(result.tour)
    route = result.tour.tolist()
    assert (sorted(route), route[0], route[-1]) == (list(range(9)), 2, 5)
    assert route[route.index(0) + 1] == 1


@pytest.mark.parametrize("name", [*TUNED, *CLASSICS])
def test_tuned_methods_and_classics_solve_small_problems(name):
    directed = Problem.from_matrix(np.random.default_rng(1).integers(100, size=(9, 9)))
    for problem in scattered(14), directed:
        optimum = tspmeta.solve(problem, "exact").length
        assert tspmeta.solve(problem, name, seed=0, iterations=40).length == pytest.approx(optimum)


@pytest.mark.parametrize("name", ["bso", "ssa", SSA(encoding="sequence")], ids=name_of)
def test_random_keys_do_not_leak_the_order_of_the_input(name):
    angles = np.linspace(0, 2 * np.pi, 80, endpoint=False)
    circle = Problem.from_points(np.column_stack([np.cos(angles), np.sin(angles)]))
    assert tspmeta.solve(circle, name, seed=0, iterations=30).length > 30


def test_default_stops_are_the_papers():
    assert [AGBSO().stops(cities).iterations for cities in (150, 151)] == [600, 1000]
    assert [AEO().stops(cities).iterations for cities in (14, 30, 48)] == [50, 200, 300]
    assert SSA().stops(50).iterations == 1000


def test_exchange_example_of_agbso():
    exchanged = operators.exchange_mutation([range(8)], [[1, 4]]) + 1
    assert exchanged.tolist() == [[1, 5, 3, 4, 2, 6, 7, 8]]


def test_crossover_example_of_ggsc_ssa():
    parents = np.array([range(8), range(7, -1, -1)], dtype=np.int32)
    cuts = np.array([[2, 5], [2, 5]], dtype=np.int32)
    children = operators.front_crossover(parents, parents[::-1], cuts) + 1
    assert children.tolist() == [[6, 5, 4, 3, 1, 2, 7, 8], [3, 4, 5, 6, 8, 7, 2, 1]]


def test_decoding_example_of_aeo():
    tour = operators.decode_keys([[1.5, 6.3, 4.6, 5.7, 8.9, 4.0]]) + 1
    assert tour.tolist() == [[1, 6, 3, 4, 2, 5]]


def test_the_burma14_tour_of_aeo_has_its_printed_length(data_dir):
    problem = tspmeta.read(data_dir / "tsp" / "burma14.tsp", metric="euclidean")
    tour = np.array([6, 5, 4, 3, 14, 2, 1, 10, 9, 11, 8, 13, 7, 12]) - 1
    assert problem.length(tour) == pytest.approx(30.8785, abs=5e-5)
