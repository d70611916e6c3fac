"""How the command reads files, and what it says about that."""

import subprocess
import sys
from pathlib import Path

import pytest
from tspmeta._cli import main

STREETS = "from,to,metres\n7,3,10\n3,1,20\n1,9,5\n9,3,7\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Solve a file with this content, and return stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def command(content, options="", status=0):
        Path("f.csv").write_text(content, "utf-8")
        with pytest.raises(SystemExit) as ended:
            main(["solve", "f.csv", *options.split()])
        assert ended.value.code == status
        return capsys.readouterr()

    return command


def test_the_first_line_names_the_columns_and_the_metric(run):
    out, err = run("kind,shop,custlon,custlat\na,b,1,2\na,c,3,4")
    assert (out.splitlines()[0], err) == (
        "f: 2 cities, great-circle km, closed tour; coordinates from columns 'custlat' and "
        "'custlon', names from column 'shop'",
        "",
    )


@pytest.mark.parametrize(
    ("option", "length"), [("--missing=-1", 20), ("--missing -1,blank", 20), ("--missing none", 8)]
)
def test_a_warning_is_one_plain_line_until_it_is_settled(run, option, length):
    costs = "0,5,-1,5\n5,0,5,-1\n-1,5,0,5\n5,-1,5,0"
    [line] = run(costs).err.splitlines()
    assert line.startswith("Warning: f.csv: 4 costs are -1")
    out, err = run(costs, option)
    assert f"length  {length} " in out and not err


@pytest.mark.parametrize("stops", ["--stops 1,9", "--stops 1 --stops 9", "--stops @stops.txt"])
def test_a_list_of_edges(run, stops):
    Path("stops.txt").write_text("1\n9\n")
    out, _ = run(STREETS, f"--undirected {stops} --start 7 --end 1")
    assert "length  22 " in out and "walk    7 -> 3 -> 9 -> 1\n" in out


def test_a_number_is_a_nodes_label_and_never_its_position(run):
    assert "no node '2'" in run(STREETS, "--undirected --start 2", status=2).err


@pytest.mark.parametrize(
    "content",
    [
        'n\x1b[1m,x,y\n"a\x1b[2J\n\u202e\x07",1,2\nb\x9b,3,4',
        "from,to\na\x1b[2J,b\x07\nb\x07,a\x1b[2J",
    ],
)
def test_control_characters_reach_no_terminal_and_no_table(run, content):
    written = "".join(run(content, "-o route.csv")) + Path("route.csv").read_text("utf-8-sig")
    assert all(line.isprintable() for line in written.split("\n")) and "[2J" in written


def test_a_plain_solve_loads_no_heavy_library(tmp_path):
    (tmp_path / "f.csv").write_text("x,y\n0,0\n3,4\n9,1\n")
    command = [sys.executable, "-X", "importtime", "-m", "tspmeta", "solve", tmp_path / "f.csv"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "numpy" in loaded and not loaded & {
        "rich",
        "pandas",
        "scipy",
        "matplotlib",
        "highspy",
    }
