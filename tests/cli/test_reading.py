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


DAY = """name,x,y,opens,closes,visit (min),priority
Home,0,0,08:00,17:00,,
Mill,0,30,10:00,11:00,15,
Quay,40,30,,09:00,10,
Farm,0,-90,,,5,low
"""


def test_the_schedule_of_a_day_is_printed(run):
    out, err = run(DAY, "--rules --speed 1/min --budget 120")
    assert not err and out.splitlines()[-5:] == [
        "stop  arrive  start  leave",
        "Home                 08:00",
        "Quay  08:50   08:50  09:00",
        "Mill  09:40   10:00  10:15",
        "Home  10:45",
    ]
    assert "08:00 to 10:45: 2 h travel, 20 min waiting, 25 min service; leaving by 08:10" in out


def test_the_day_can_be_moved_and_may_run_late(run):
    options = "--rules --speed 1/min --depart 8:30 --return-by 11:00"
    assert "--allow-late" in run(DAY, options, status=1).err
    out, _ = run(DAY, f"{options} --allow-late")
    assert "Quay  09:20   09:20  09:30  20 min" in out and "skipped Farm\n" in out
    assert "20 min late in all" in out


def test_the_command_names_what_a_day_lacks(run):
    assert "--rules" in run(DAY).err and not run(DAY, "--rule none").err
    assert "--speed 500/min" in run(DAY, "--rules", status=2).err
    assert "--start" in run(DAY, "--rule none --open --depart 0", status=2).err
    assert "--depart is 'soon'" in run(DAY, "--rule none --depart soon", status=2).err
    assert "opens=From" in run(DAY, "--rule opens", status=2).err
    assert "Home -> Quay" in run(DAY, "--rule closes=5 --depart 8:00 --speed 1/min").out


def test_a_graph_a_routers_reply_or_a_tsplib_file_takes_a_day_too(run):
    out, err = run('{"code": "Ok", "durations": [[0, 600], [900, 0]]}', "--depart 9:00")
    assert "09:00 to 09:25" in out and not err
    out, _ = run(STREETS, "--undirected --stops 9 --start 3 --depart 9:00 --speed 7/h")
    assert out.splitlines()[-2:] == ["9     10:00   10:00  10:00", "3     11:00"]
    square = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4"
    assert "time    100 to 110" in run(square, "--depart 100").out
