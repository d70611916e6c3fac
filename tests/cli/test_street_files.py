"""The command on a file of places, one of edges and one of nodes."""

import csv
import json
from pathlib import Path

import pytest
from tspmeta._cli import main

# A one-way square. The nodes' labels are neither their first column nor in the edges' order.
FILES = {
    "cafes.csv": "name,lat,lon,phone,after\nAalto,60.1693,24.941,11,\n"
    "Ekberg,60.1721,24.942,22,\nFazer,60.1701,24.943,33,Ekberg\n",
    "edges.csv": "from,to,metres,toll\n7,3,100,1\n3,1,100,1\n1,9,100,1\n9,7,100,1\n",
    "nodes.csv": "kind,id,lat,lon\nx,9,60.172,24.94\nx,3,60.17,24.944\n"
    "x,1,60.172,24.944\nx,7,60.17,24.94\n",
}
ALL = " ".join(FILES)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        Path(name).write_text(content, "utf-8")

    def command(line, status=0):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        assert ended.value.code == status
        return capsys.readouterr()

    return command


@pytest.mark.parametrize("axes", ["lat,lon", "y,x"])
@pytest.mark.parametrize(
    ("options", "route", "length"),
    [
        ("--directed", "AFE", 225),
        ("--directed --columns toll", "AFE", 2.25),
        ("--directed --rules", "AEF", 450),
        ("--undirected --rules", "AEF", 350),
    ],
)
def test_three_files(run, axes, options, route, length):
    Path("nodes.csv").write_text(FILES["nodes.csv"].replace("lat,lon", axes), "utf-8")
    options += " --start Aalto --open" + " --rule none" * ("--rules" not in options)
    out, err = run(f"solve {ALL} {options} --json -o plan.csv -o plan.gpx")
    result = json.loads(out)
    assert "".join(name[0] for name in result["route"]) == route
    assert (result["length"], err) == (pytest.approx(length), "")
    rows = csv.DictReader(Path("plan.csv").read_text("utf-8").splitlines())
    assert {row["name"][0] + row["phone"] for row in rows} == {"A11", "E22", "F33"}
    assert "valid" in run(f"check {ALL} plan.csv {options}").out


@pytest.mark.parametrize(
    ("line", "nodes", "message"),
    [
        ("edges.csv cafes.csv nodes.csv", "", "must hold places"),
        ("cafes.csv edges.csv", "", "or three"),
        ("cafes.csv edges.csv cafes.csv", "", "no row says where the node '7' lies"),
        (ALL, "x,3,60.171,24.94\n", "line 6 gives the node '3' a second place"),
        (f"{ALL} -o nodes.csv", "", "nodes.csv"),
    ],
)
def test_bad_files(run, line, nodes, message):
    Path("nodes.csv").write_text(FILES["nodes.csv"] + nodes, "utf-8")
    assert message in run(f"solve {line}", status=2).err.splitlines()[-1]
