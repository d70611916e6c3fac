"""`tspmeta.testing`, as a user meets it."""

import subprocess
import sys

import numpy as np
import pytest
import tspmeta
from hypothesis import given
from hypothesis import strategies as st
from tspmeta import operators, reference
from tspmeta._model.validity import route_fault
from tspmeta.testing import __main__ as command
from tspmeta.testing import check_method, problems, tours


@given(problems(1, 7), st.data())
def test_every_problem_has_a_route_and_every_tour_is_one_of_its_costs(problem, data):
    assert route_fault(problem, tspmeta.solve(problem).tour) is None
    cities = len(operators.Costs(problem))
    assert sorted(data.draw(tours(cities))) == list(range(cities))
    assert operators.tour_lengths(problem, data.draw(tours(cities, 3))).shape == (3,)


def draw(search, count=4):
    return operators.random_tours(count, len(search.costs), search.draw_seed())


def unseeded(search):
    while True:
        yield np.random.default_rng().permutation(len(search.costs))


def one_way(search):
    matrix = search.costs.matrix()
    while True:
        tour = draw(search)[0]
        search.record(tour, matrix[np.roll(tour, -1), tour].sum())
        yield


def pessimist(search):
    while True:
        lengths = operators.tour_lengths(search.costs, population := draw(search))
        search.record(population, lengths + (lengths > lengths.min()))
        yield


def uncounted(search):
    while True:
        population = draw(search)
        search.record(population, operators.tour_lengths(search.costs, population), evaluations=0)
        yield


def unyielding(search):
    while True:
        search.evaluate(draw(search))
    yield


def inverse_roulette(search):
    while True:
        lengths = search.evaluate(draw(search))
        operators.roulette_selection(1 / np.where(lengths, lengths, 1), 2, 0)
        yield


def spendthrift(search):
    while True:
        population = draw(search)
        lengths = operators.tour_lengths(search.costs, population[: search.afford(4)])
        population[np.argsort(lengths)[3]]
        yield population


@pytest.mark.parametrize(
    ("method", "message"),
    [
        (unseeded, "the same seed gives another run"),
        (one_way, r"on directed costs .*records the length \d+ for tour 0, which measures \d+"),
        (pessimist, "records the length"),
        (uncounted, "counts no evaluations"),
        (inverse_roulette, "on negative costs .*must be at least 0"),
        (spendthrift, r"evaluations=1\): IndexError"),
    ],
)
def test_check_method_names_the_fault(method, message):
    with pytest.raises(AssertionError, match=f"^{method.__name__} fails .*{message}"):
        check_method(method)


def test_check_method_does_not_hang():
    with pytest.raises(AssertionError, match="does not yield"):
        check_method(unyielding, timeout=0.05)


@pytest.mark.parametrize("name", ["agbso", "ggsc-ssa", "dbsa", "mpso", "aeo", "ga", "aco", "ils"])
def test_our_methods_pass(name):
    check_method(name, iterations=2)


def test_the_command_reports_a_kernel_that_differs(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["testing", "--examples", "9", "cycle_crossover", "fly"])
    assert command.main() == 0
    monkeypatch.setattr(reference, "cycle_crossover", lambda first, second, threads: first)
    assert command.main() == 1
    out = capsys.readouterr().out
    assert "FAILED  cycle_crossover" in out and out.endswith("1 passed, 1 failed.\n")


def test_without_hypothesis_the_command_names_the_extra():
    code = (
        "import runpy, sys, tspmeta; sys.modules['hypothesis'] = None;"
        "tspmeta.testing.check_method('sa', iterations=1);"
        "runpy.run_module('tspmeta.testing', run_name='__main__')"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 2 and "tspmeta[testing]" in done.stderr
