"""Results as objects, files and pictures."""

import csv
import json
import os
import pickle
import runpy
from math import inf
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import tspmeta
from matplotlib.figure import Figure
from tspmeta import InputError, Problem
from tspmeta._io.atomic import write_atomically

LINE = "Name;X;Y;Note\nfar;3,5;0;@home\n=1+1;-1;0\nmüde;1;0;$\\bad{$ <b>\n"


@pytest.fixture
def result(read):
    return tspmeta.solve(read(LINE, start="=1+1", closed=False), seed=7)


def test_results_show_and_pickle_the_route_by_name(result):
    copy = pickle.loads(pickle.dumps(result))
    assert copy.route == ["=1+1", "müde", "far"]
    assert copy.to_dict() == result.to_dict()
    assert repr(copy).startswith("<Result: length 4.5 (optimal), ")
    assert repr(copy).endswith("seed 7, route ['=1+1', 'müde', 'far']>")


@pytest.mark.parametrize("name", ["route.tour", "route.JSON"])
def test_tours_read_back(result, tmp_path, name):
    result.save(tmp_path / name)
    assert tspmeta.read_tour(tmp_path / name).tolist() == [1, 2, 0]


def test_csv_keeps_the_users_rows_and_runs_no_formula(result, tmp_path):
    result.save(tmp_path / "route.csv")
    assert (tmp_path / "route.csv").read_text("utf-8").splitlines() == [
        "\ufefforder;Name;X;Y;Note;leg_to_next;running_distance;city_number",
        f"1;'=1+1;-1;0;;2;2;{result.tour[0] + 1}",
        "2;müde;1;0;$\\bad{$ <b>;2,5;4,5;" + str(result.tour[1] + 1),
        f"3;far;3,5;0;'@home;0;4,5;{result.tour[2] + 1}",
    ]


def test_csv_of_a_closed_tour_adds_up_to_its_length(tmp_path):
    problem = Problem.from_matrix([[0, 1, inf], [9, 0, 2], [4, 9, 0]])
    tspmeta.solve(problem).save(tmp_path / "route.csv")
    rows = list(csv.reader((tmp_path / "route.csv").read_text().splitlines()))
    assert rows[1:] == [["1", "1", "1", "1"], ["2", "2", "2", "3"], ["3", "3", "4", "7"]]


def test_geojson_is_longitude_first_and_cut_at_the_date_line(tmp_path):
    problem = Problem.from_points([[10, 179], [20, 181]], "haversine", ["a", "b"], end="b")
    tspmeta.solve(problem).save(tmp_path / "route.geojson")
    line, *stops = json.loads((tmp_path / "route.geojson").read_text())["features"]
    assert line["geometry"]["coordinates"] == [[[179, 10], [180, 15]], [[-180, 15], [-179, 20]]]
    assert [stop["properties"]["name"] for stop in stops] == ["a", "b"]


def test_names_stay_text_in_pictures(tmp_path):
    names = ["$\\bad{$", "<script>alert(1)</script>", "a\x07--b"]
    result = tspmeta.solve(Problem.from_points([[0, 0], [1, 0], [0, 1]], names=names, name="$^$"))
    result.save(tmp_path / "route.svg")
    result.save(tmp_path / "route.png")
    texts = {node.text for node in ElementTree.parse(tmp_path / "route.svg").iterfind(".//{*}text")}
    assert {*names[:2], "a --b"} <= texts
    assert (tmp_path / "route.png").read_bytes().startswith(b"\x89PNG")


def drawn_legs(problem):
    ax = tspmeta.solve(problem, iterations=1, seed=1).plot(Figure().add_subplot())
    return np.hypot(*np.diff(ax.lines[0].get_xydata(), axis=0).T)


def test_a_map_does_not_draw_the_long_way_round():
    problem = Problem.from_points([[0, 179], [0, -179], [0, 178]], "haversine")
    assert drawn_legs(problem).sum() == pytest.approx(6)


def test_a_matrix_is_drawn_in_its_own_proportions():
    sides = [[0, 4, 5, 3], [4, 0, 3, 5], [5, 3, 0, 4], [3, 5, 4, 0]]
    legs = np.sort(drawn_legs(Problem.from_matrix(sides)))
    assert legs / legs[0] * 3 == pytest.approx([3, 3, 4, 4])


@pytest.mark.parametrize(
    "problem",
    [
        Problem.from_points([[1]]),
        Problem.from_points([[90, 0], [90, 0]], "haversine"),
        Problem.from_matrix([[0]]),
        Problem.from_matrix(np.zeros((5, 5))),
        Problem.from_matrix([[0, -1, inf], [inf, 0, 2], [3, inf, 0]]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_degenerate_problems_are_drawn(problem):
    legs = drawn_legs(problem)
    assert len(legs) == len(problem)
    assert np.isfinite(legs).all()


@pytest.mark.parametrize(
    ("name", "message"),
    [("a.xls", "must end in"), ("a.geojson", "latitudes"), ("no/a.csv", "no folder")],
)
def test_impossible_outputs(result, tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        result.save(tmp_path / name)


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "kept", "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(tmp_path / "kept", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"kept": "old"}


@pytest.mark.parametrize("example", ["road_trip", "drilling"])
def test_examples_run(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = runpy.run_path(str(Path(__file__).parents[2] / "examples" / f"{example}.py"))
    assert names["result"].length < 0.8 * names["problem"].length(range(len(names["problem"])))
    assert {f"{example}.csv", f"{example}.png"} <= set(os.listdir())
