"""Other solvers as entrants."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import tspmeta
from study_support import cities
from tspmeta import InputError, Problem
from tspmeta._io.writers.tsplib import tsplib_problem
from tspmeta.experiment import External, compare

SOLVE = [sys.executable, "-m", "tspmeta", "solve", "{problem}", "--seed={seed}", "-o", "{tour}"]
COSTS = np.where(np.eye(8, k=3), np.inf, np.random.default_rng(0).random((8, 8)) - 0.5)


@pytest.fixture
def run(tmp_path):
    def entered(solver, **budget):
        with ThreadPoolExecutor(1) as thread:
            study = compare(
                [cities()],
                [External(solver)],
                out=tmp_path,
                seeds=[7],
                executor=thread,
                report=False,
                **budget,
            )
        return study.runs.iloc[0]

    return entered


def test_a_function_gets_the_problem_the_seed_and_the_limit(run):
    def rolled(problem, seed, time_limit):
        assert (len(problem), problem.name, seed, time_limit) == (20, "", 7, 30)
        return [*range(20), 0]

    row = run(rolled, time_limit=30)
    assert (row["method"], row["length"]) == ("rolled", pytest.approx(cities().length(range(20))))


@pytest.mark.parametrize(
    "problem",
    [
        cities(9),
        cities(9, start=4, end=2, required=[(0, 1)]),
        Problem.from_matrix(COSTS, closed=False, start=3),
    ],
    ids=["points", "ends", "directed"],
)
def test_a_command_solves_the_same_problem(problem):
    assert tspmeta.solve(problem, External(SOLVE)).length == pytest.approx(
        tspmeta.solve(problem).length
    )


def test_the_file_has_small_integers_and_no_name():
    text = tsplib_problem(Problem.from_matrix(COSTS * 1e12, name="secret"), [])
    assert "secret" not in text and max(map(int, text.split("SECTION")[1].split()[:-1])) == 10**7


@pytest.mark.parametrize(
    ("solver", "error"),
    [
        (lambda *_: [0] * 19 + [1], "visits city 0"),
        (lambda *_: range(19), "has 19 cities"),
        (
            [sys.executable, "-c", "raise SystemExit('no licence')", "{problem}"],
            "status 1. no licence",
        ),
        ([sys.executable, "-c", "print('1 2 3')", "{problem}"], "has 3 cities"),
        ([sys.executable, "-c", "pass", "{problem}", "{tour}"], "wrote no tour"),
        ("no-such-program {problem}; echo", "no program 'no-such-program'"),
    ],
)
def test_a_bad_answer_is_a_failed_run(run, solver, error):
    assert error in run(solver, time_limit=60)["error"]


@pytest.mark.parametrize(
    "solver",
    [
        lambda *_: time.sleep(0.2) or range(20),
        [sys.executable, "-c", "import time; time.sleep(99)", "{problem}"],
    ],
)
def test_a_late_answer_is_no_tour(run, solver):
    assert run(solver, time_limit=0.1)["stop_reason"] == "no tour"


def test_a_command_needs_the_problem():
    with pytest.raises(InputError, match=r"needs \{problem\}"):
        External(["solver", "x.tsp"])
