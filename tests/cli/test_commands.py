"""The solve, check, generate and methods commands."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import tspmeta
from tspmeta._cli import main
from tspmeta._driver.method import describe
from tspmeta._methods.registry import presets


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in a scratch folder; return stdout, or stderr if it is meant to fail."""
    monkeypatch.chdir(tmp_path)
    Path("line.csv").write_text("name,x,y\nb,1,0\nd,7,0\na,0,0\nc,3,0\ne,12,0\n")

    def command(line, status=0):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        out, err = capsys.readouterr()
        assert ended.value.code == status, err
        assert not (out if status else err)
        return err if status else out

    return command


def test_berlin52(run, data_dir):
    Path("berlin52.tsp").write_bytes((data_dir / "tsp" / "berlin52.tsp").read_bytes())
    assert "length  7542" in run("solve berlin52.tsp --seed 1")


def test_stall_seconds(run):
    assert "stop: stall_seconds" in run("solve line.csv -m ils --stall-seconds 0.01")
    assert "stall_seconds" in run("solve line.csv --stall-seconds -1", status=2)


@pytest.mark.parametrize("ends", ["--start b --end D", "--start 1 --end 2"])
def test_ends_by_name_or_number(run, ends):
    report = run(f"solve line.csv {ends}")
    assert "length  18 (optimal)" in report
    assert report.splitlines()[-1].startswith("tour    b -> a -> ")
    assert report.endswith(" -> d\n")


def test_json_holds_the_results_fields(run):
    fields = json.loads(run("solve line.csv --open --start a --json --seed 5 --threads 1"))
    assert (fields["length"], fields["tour"], fields["seed"]) == (12, [2, 0, 3, 1, 4], 5)
    assert (fields["route"], fields["version"]) == (list("abcde"), 1)
    assert {"optimal", "method", "seconds", "iterations", "evaluations", "history"} < set(fields)


@pytest.mark.parametrize("kind", ["uniform", "clustered", "grid"])
def test_generate_solve_and_check_agree(run, kind):
    run(f"generate 120 --kind {kind} --seed 3 -o made.tsp")
    assert run(f"generate 120 --kind {kind} --seed 3") == Path("made.tsp").read_text()
    assert run(f"generate 120 --kind {kind} --seed 4") != Path("made.tsp").read_text()
    report = run("solve made.tsp --iterations 2 -o a.tour -o a.json -o a.csv --plot a.svg")
    assert report.endswith("and 20 more\n")
    length = json.loads(Path("a.json").read_text())["length"]
    for tour in ("a.tour", "a.json"):
        assert run(f"check made.tsp {tour}").endswith(f"valid, length {length}\n")
    warm = run("solve made.tsp -m ga --iterations 1 --initial a.tour --json")
    assert json.loads(warm)["length"] <= length


def test_the_bound_is_stated_as_a_guarantee(run):
    run("generate 60 --seed 1 -o made.csv")
    command = "solve made.csv -m ga --iterations 1 --seed 1 --bound"
    fields = json.loads(run(f"{command} --json"))
    assert fields["lower_bound"] == tspmeta.lower_bound(tspmeta.read("made.csv"))
    gap = 100 * (fields["length"] / fields["lower_bound"] - 1)
    assert gap <= float(re.search(r"at most (\S+)% above optimal", run(command))[1]) < gap + 0.01


def test_set_changes_parameters(run):
    command = "solve line.csv --method agbso --set population=50 --iterations 1 --json"
    assert json.loads(run(command))["method"] == "agbso(population=50)"


def test_methods_lists_every_method_and_parameter(run):
    assert set(presets()) <= {line.split(" ")[0] for line in run("methods").splitlines()}
    for name, method in presets().items():
        listed = {line.split(" ")[0] for line in run(f"methods {name}").splitlines()}
        assert {parameter.name for parameter in describe(method)} <= listed


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve absent.tsp", "absent.tsp: cannot be read"),
        ("solve line.csv --method exakt", "Did you mean 'exact'"),
        ("solve line.csv -m agbso --set populaton=5", "Did you mean 'population'"),
        ("solve line.csv -m agbso --set population", "NAME=VALUE"),
        ("solve line.csv --start 0", "numbered 1 to 5"),
        ("solve line.csv --end zz", "--end: no city is named 'zz'"),
        ("solve line.csv --columns x,w", "no column is headed 'w'"),
        ("solve line.csv --time-limit -1", "time_limit"),
        ("check line.csv short.tour", "short.tour has 3 cities, but the problem has 5"),
        ("check line.csv whole.tour --end a", "must end at 'a', not at 'e'"),
        ("methods exakt", "Did you mean 'exact'"),
    ],
)
def test_bad_input_exits_with_2(run, line, message):
    Path("short.tour").write_text("1 2 3")
    Path("whole.tour").write_text("1 2 3 4 5")
    assert message in run(line, status=2)


@pytest.mark.parametrize(
    "output", ["-o no/a.tour", "-o a.txt", "-o line.csv", "-o a.geojson", "--plot a.csv"]
)
def test_a_bad_output_is_found_before_the_search(run, monkeypatch, output):
    monkeypatch.setattr(tspmeta, "solve", lambda *_, **__: pytest.fail("the search began"))
    assert output.split()[1] in run(f"solve line.csv {output}", status=2)


def test_no_route_exits_with_1(run):
    Path("star.csv").write_text("0,1,1,1\n1,0,inf,inf\n1,inf,0,inf\n1,inf,inf,0\n")
    assert "No route exists" in run("solve star.csv", status=1)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar_on_stderr(run):
    run("generate 50 -o made.tsp")
    screen, terminal = os.openpty()
    command = ["-m", "tspmeta", "solve", "made.tsp", "-m", "ga", "--iterations", "2", "--json"]
    environment = {**os.environ, "TERM": "xterm"}
    out = subprocess.check_output([sys.executable, *command], stderr=terminal, env=environment)
    os.close(terminal)
    assert b"best length" in os.read(screen, 1 << 16)
    os.close(screen)
    assert json.loads(out)["iterations"] == 2


def test_methods_describes_a_users_own(run):
    Path("own_methods.py").write_text(
        "import dataclasses, tspmeta\n"
        "@dataclasses.dataclass(frozen=True, kw_only=True)\n"
        "class Mine(tspmeta.Method):\n"
        "    'Tries its luck.'\n"
        "    tries: int = tspmeta.parameter(7, 'how often')\n"
        "def plain(search):\n"
        "    yield\n"
    )
    assert re.search(r"(?s)Tries its luck.*tries +7 +how often", run("methods own_methods.py:Mine"))
    assert "no docstring" in run("methods own_methods.py:plain")


def test_animate(run):
    assert "length  24" in run("solve line.csv -m aeo --iterations 2 --animate run.gif")
    assert Path("run.gif").read_bytes().startswith(b"GIF89a")
    assert "must end in .gif" in run("solve line.csv --animate run.png", status=2)
