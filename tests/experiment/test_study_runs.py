import functools
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import tspmeta
from study_support import cities, crash, csv_rows, guess, journal_lines, outcomes, unlucky
from tspmeta import InputError
from tspmeta.experiment import Study, compare
from tspmeta.experiment._store.content import fingerprint, pack, unpack

STORED = Path(__file__).parent / "data" / "format_1"


@pytest.fixture
def run(tmp_path):
    """`compare` with a small study as its default, in threads to save starting processes."""
    with ThreadPoolExecutor(2) as threads:

        def run(**changes):
            defaults = {"instances": [cities()], "methods": [guess], "seeds": 2, "iterations": 3}
            defaults |= {"out": tmp_path, "report": False, "executor": threads}
            return compare(**(defaults | changes))

        yield run


def test_each_run_is_the_solve_with_its_seed(run, tmp_path):
    problems = [cities(40, 0), cities(30, 1, closed=False, start=3)]
    study = run(instances=problems, methods=["ils", guess], seeds=[5, 9], executor=None)
    assert len(study.runs) == 8
    for problem in problems:
        for label, method in (("ils", "ils"), ("guess", guess)):
            stored = study.result(problem.name, label, 9)
            direct = tspmeta.solve(problem, method, seed=9, iterations=3)
            assert stored.tour.tolist() == direct.tour.tolist()
            assert stored.length == direct.length == stored.problem.length(stored.tour)
            assert [step[1:] for step in stored.history] == [step[1:] for step in direct.history]
    table = pd.read_csv(tmp_path / "runs.csv")
    assert list(table) == list(study.runs)
    assert set(table["reference_kind"]) == {"best found"}
    best = table.groupby("instance")["length"].transform("min")
    assert np.allclose(table["gap"], 100 * (table["length"] / best - 1))


@pytest.mark.parametrize(
    "budget", [{"time_limit": 0.02}, {"iterations": 7}, {"evaluations": 11}], ids=str
)
def test_the_budget_stops_each_run(run, budget):
    assert set(run(**({"iterations": None} | budget)).runs["stop_reason"]) == set(budget)


def test_more_seeds_methods_and_instances_extend_a_study(run, tmp_path):
    run()
    before = journal_lines(tmp_path)
    study = run(seeds=3, methods=[guess, "ils"], instances=[cities(), cities(seed=1)])
    assert journal_lines(tmp_path)[:2] == before
    assert len(journal_lines(tmp_path)) == len(csv_rows(tmp_path)) == len(study.runs) == 12
    assert len(run().runs) == 12


def skipping(search, steps):
    search.rng.random(steps)
    yield from guess(search)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"iterations": 4}, "budget is iterations = 3, not iterations = 4"),
        ({"instances": [cities(seed=1, name="map0")]}, "instance 'map0' has other"),
        ({"instances": [cities(closed=False)]}, "instance 'map0' has other"),
        ({"methods": {"mine": "ils"}}, "method 'mine' has"),
        ({"methods": {"mine": functools.partial(skipping, steps=2)}}, "steps = 1, not 2"),
    ],
)
def test_conflicting_settings_are_refused_and_change_nothing(run, tmp_path, change, message):
    mine = {"methods": {"mine": functools.partial(skipping, steps=1)}}
    run(**mine)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    with pytest.raises(InputError, match=message):
        run(**(mine | change))
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


def test_failures_and_crashes_are_recorded_and_the_rest_goes_on(run, tmp_path):
    methods = {"crash": crash, "unlucky": unlucky, "guess": guess}
    runs = run(methods=methods, seeds=4, executor=None, report=True).runs
    errors = runs.groupby("method")["error"].agg(lambda column: list(column.dropna()))
    assert errors["guess"] == []
    assert len(errors["crash"]) == 4
    assert "exit code 7" in errors["crash"][0]
    assert 0 < errors["unlucky"].count("RuntimeError: bad luck") < 4
    assert "bad luck" in (tmp_path / "report.html").read_text("utf-8")
    mended = run(methods={"crash": guess}, seeds=4).runs
    assert mended[mended["method"] == "crash"]["error"].isna().all()
    assert len(csv_rows(tmp_path)) == 12


def test_a_local_method_that_prints_reaches_the_workers(run, capfd):
    def chatty(search):
        print("hello")
        yield from guess(search)

    assert run(methods=[chatty], executor=None, workers=1).runs["error"].isna().all()
    assert capfd.readouterr().out == ""


def test_a_torn_last_line_is_run_again(run, tmp_path):
    whole = outcomes(run())
    journal = tmp_path / "runs.jsonl"
    journal.write_bytes(journal.read_bytes()[:-9])
    assert len(Study(tmp_path).runs) == 1
    assert outcomes(run()) == whole
    journal.write_bytes(b"junk\n" + journal.read_bytes())
    with pytest.raises(InputError, match="line 1 is damaged"):
        Study(tmp_path)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"iterations": None}, "needs a budget"),
        ({"time_limit": float("nan")}, "time_limit must be"),
        ({"iterations": 2.5}, "iterations must be a whole number"),
        ({"seeds": 0}, "seeds must be"),
        ({"seeds": [-1]}, "seeds must be"),
        ({"workers": 0}, "workers must be"),
        ({"target_gap": -1}, "target_gap must be"),
        ({"executor": 2}, "executor must be"),
        ({"methods": []}, "at least one method"),
        ({"methods": ["isl"]}, "isl"),
        ({"methods": [lambda s: guess(s), lambda s: unlucky(s)]}, "label them"),
        ({"instances": []}, "at least one instance"),
        ({"instances": [7]}, "An instance is"),
        ({"instances": ["berlin25"]}, "berlin52"),
    ],
)
def test_bad_arguments_are_refused_before_anything_is_written(run, tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        run(**change)
    assert not list(tmp_path.iterdir())


def test_a_strangers_files_are_not_overwritten(run, tmp_path):
    (tmp_path / "runs.csv").write_text("mine")
    with pytest.raises(InputError, match="overwritten"):
        run()
    assert (tmp_path / "runs.csv").read_text() == "mine"


def test_instances_of_one_name_get_distinct_labels(run):
    study = run(instances=[cities(seed=0, name="x"), cities(seed=1, name="x")])
    assert study.runs["instance"].nunique() == 2


@pytest.mark.parametrize(
    ("package", "change", "extra"),
    [
        ("pandas", {"report": True}, "experiment"),
        ("distributed", {"executor": "tcp://127.0.0.1:1"}, "dask"),
    ],
)
def test_a_missing_extra_is_named_with_its_pip_command(run, monkeypatch, package, change, extra):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(ImportError, match=rf"pip install .*\[{extra}\]"):
        run(**change)


@pytest.mark.parametrize(
    "problem",
    [
        cities(5, metric="EUC_2D", names=["a", "b", "c", "d", "é"], end=2, required=[(0, 1)]),
        tspmeta.Problem.from_matrix([[0, 1, np.inf], [2, 0, 3], [4, 5, 0]]),
        tspmeta.Problem.from_matrix([[0, 1.5], [1.5, 0]]),
    ],
    ids=repr,
)
def test_a_stored_instance_is_the_same_problem(problem):
    copy = unpack(pack(problem))
    assert (repr(copy), copy.names, copy.integral) == (
        repr(problem),
        problem.names,
        problem.integral,
    )
    assert fingerprint(copy) == fingerprint(problem)


def test_a_study_of_format_1_opens():
    """Release 0.1.0 wrote this folder. Never regenerate it: users hold others like it."""
    study = Study(STORED)
    table = pd.read_csv(STORED / "runs.csv")
    columns = ["instance", "method", "seed", "length", "gap", "seconds"]
    pd.testing.assert_frame_equal(study.runs[columns], table[columns], check_dtype=False)
    assert list(study.ranking()["method"]) == ["exact", "guess", "unlucky"]
    settings = json.loads((STORED / "study.json").read_text())
    for row in table[table["error"].isna()].itertuples():
        result = study.result(row.instance, row.method, row.seed)
        assert result.problem.length(result.tour) == pytest.approx(row.length)
        assert fingerprint(result.problem) == settings["instances"][row.instance]["fingerprint"]


def test_a_newer_format_is_refused(run, tmp_path):
    (tmp_path / "study.json").write_text('{"format_version": 3}')
    for action in (run, lambda: Study(tmp_path)):
        with pytest.raises(InputError, match=r"format version 3.*upgrade"):
            action()
