"""Tuning, and the command's ways to name a method."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import pytest
import tspmeta
from study_support import cities, journal_lines
from tspmeta import InputError
from tspmeta._cli import main
from tspmeta._cli.entrants import entrants
from tspmeta.experiment import Study, tune
from tspmeta.experiment._tuning.ranges import distributions

pytest.importorskip("optuna")

MINE = """
import numpy as np

def shuffle(search):
    while True:
        yield search.rng.permutation(len(search.costs))
"""


@dataclass(frozen=True, kw_only=True)
class Sampler(tspmeta.Method):
    """Better the more tours it draws."""

    tours: int = tspmeta.parameter(1, "the tours in an iteration", low=1, high=40)

    def run(self, search):
        while True:
            yield [search.rng.permutation(len(search.costs)) for _ in range(self.tours)]


@pytest.fixture
def tuned(tmp_path):
    def run(folder="a", **options):
        with ThreadPoolExecutor(1) as thread:
            instances = [cities(seed=seed) for seed in range(3)]
            return tune(
                Sampler(),
                instances,
                out=tmp_path / folder,
                iterations=2,
                executor=thread,
                **options,
            )

    return run


def test_tuning_gains_prunes_resumes_and_holds_out(tuned, tmp_path, capsys):
    tuned(trials=5)
    before = journal_lines(tmp_path / "a" / "training")
    best = tuned(trials=12)
    assert (
        best.tours > 15
        and (tmp_path / "a" / "tuned.txt").read_text() == f"--set tours={best.tours}\n"
    )
    assert journal_lines(tmp_path / "a" / "training")[: len(before)] == before
    trials = json.loads((tmp_path / "a" / "trials.json").read_text())["trials"]
    assert len(trials) == 12 and any(trial["is_pruned"] for trial in trials)
    training, held_out = (Study(tmp_path / "a" / name).runs for name in ("training", "held-out"))
    assert not set(training["instance"]) & set(held_out["instance"])
    assert not set(training["seed"]) & set(held_out["seed"])
    assert Study(tmp_path / "a" / "held-out").ranking()["method"].iloc[-1] == "defaults"
    assert capsys.readouterr() == ("", "")
    with pytest.raises(InputError, match="other ranges"):
        tuned(ranges={"tours": (2, 9)})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ranges": {"tour": None}}, "Did you mean 'tours'"),
        ({"ranges": {"tours": (1, 99)}}, "at most 40"),
        ({"ranges": {"tours": (9, 2)}}, "backwards"),
        ({"held_out": [cities(seed=1)]}, "also a training instance"),
    ],
)
def test_bad_arguments(tuned, options, message):
    with pytest.raises(InputError, match=message):
        tuned(**options)


def test_declared_ranges():
    space = distributions(tspmeta.AGBSO(), None)
    assert (space["p_one"].low, space["p_one"].high) == (0, 1)
    assert (space["population"].low, space["population"].high) == (20, 500)
    assert space["ward"].choices == (False, True) and "iterations" not in space


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("my_shuffle.py").write_text(MINE)
    for seed in range(2):
        Path(f"{seed}.csv").write_text(
            "x,y\n" + "\n".join(f"{x},{y}" for x, y in cities(seed=seed).points)
        )

    def run(line):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        out, err = capsys.readouterr()
        assert ended.value.code == 0, err
        return out

    return run


def test_entrants_take_parameters_labels_and_modules(command):
    methods = entrants("ILS, small=agbso(population=9, ward=no),my_shuffle:shuffle")
    assert list(methods) == ["ils", "small", "my_shuffle:shuffle"]
    assert methods["small"] == tspmeta.AGBSO(population=9, ward=False)
    out = command(
        "compare 0.csv --methods ga(population=4),my_shuffle.py:shuffle --iterations 2 --seeds 1 "
        "-o s --no-report"
    )
    assert "ga(population=4)" in out and "--prove" in out
    with pytest.raises(InputError, match="Did you mean 'shuffle'"):
        entrants("my_shuffle:shufle")


def test_the_command_prints_a_line_that_solve_takes(command):
    out = command(
        "tune pso 0.csv 1.csv --range local_search=2-opt,or-opt --range population=4:9 --trials 2 "
        "--seeds 1 --iterations 1 -o t"
    )
    assert "tuned (better)" in out
    assert "method  pso(population=" in command(
        f"solve 0.csv --iterations 1 {out.splitlines()[-1]}"
    )
