"""What is handed over: the page, the workbook, the frame and the files for maps."""

import json
import re
import shutil
import subprocess
from dataclasses import replace
from datetime import datetime, time, timedelta, timezone
from html import unescape
from itertools import combinations
from math import dist
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pandas as pd
import pytest
import tspmeta
from matplotlib.figure import Figure
from tspmeta import InputError, Problem
from tspmeta._cli.report import text_report

MARKUP = "<img src=x onerror=alert(1)>&amp;"
ROUND = f"""name,lat,lon,phone,order,<b>note,kg
Depot,60.0,25.0,+358 40 123,A,,0
=1+1,60.0,25.2,0401234,B,{MARKUP},2.5
Mill,60.0,25.1,5551234,C,<r>{"long" * 40}</r>,
Far,61.0,25.0,,D,=A1,7
"""


@pytest.fixture
def day(read):
    """Depot, Mill and =1+1 in that order, past midnight, with Far left out."""
    windows = {"Depot": ("23:00", "27:00"), "Mill": ("23:30", "23:35")}
    rules = {"windows": windows, "service": {"Mill": "40 min"}}
    rules |= {"speed": "12 km/h", "prizes": {"Far": 1}}
    return tspmeta.solve(read(ROUND).with_rules(**rules), seed=1)


def saved(result, path):
    result.save(path)
    return path.read_text("utf-8")


def test_the_page_lists_stops_times_columns_and_links(day, tmp_path):
    page = saved(day, tmp_path / "plan.html")
    items = re.findall(r"<li .*", page)
    titles = [re.search("<h3.*?>(.*?)<", item)[1] for item in items]
    assert titles == ["Depot", "Mill", "=1+1", "Back at Depot", "Far"]
    for fact in (
        "start <b>23:30",
        "leave <b>24:10",
        ">5551234<",
        "=60.000000,25.100000",
        "5.56 km",
    ):
        assert fact in items[1]
    assert MARKUP in unescape(items[2])
    assert not re.search("<img|<b>note|<dt>lat", page)


def test_the_page_fits_a_phone_and_keeps_text_as_text(day, tmp_path):
    if not (browser := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs chromium or google-chrome on PATH")
    day.save(tmp_path / "plan.html")
    # A headless window cannot be as narrow as a phone, but a frame can.
    (tmp_path / "phone.html").write_text(
        """<iframe src="plan.html" width="320" height="600" onload="
        const page = this.contentDocument, root = page.documentElement;
        document.body.textContent = JSON.stringify({
          overflow: root.scrollWidth - root.clientWidth, text: page.body.innerText,
          loaded: page.querySelectorAll('img, script, link').length,
          map: page.querySelector('svg').getBoundingClientRect().width,
          targets: [...page.querySelectorAll('svg a')].map(
            link => page.querySelector(link.getAttribute('href') + ' h3').innerText)})"></iframe>"""
    )
    # Chromium's sandbox cannot start as root, which containers are. No name resolves.
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    options += ["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server"]
    options += ["--allow-file-access-from-files", f"--user-data-dir={tmp_path / 'profile'}"]
    command = [browser, *options, "--dump-dom", (tmp_path / "phone.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, check=True, encoding="utf-8", timeout=110)
    seen = json.loads(unescape(re.search(r"<body>(\{.*\})", shown.stdout)[1]))
    assert (seen["overflow"], seen["loaded"], seen["targets"]) == (0, 0, day.route)
    assert MARKUP in seen["text"]
    assert seen["map"] > 270


def test_the_pages_scale_measures_its_map(day, tmp_path):
    page = saved(day, tmp_path / "plan.html")
    end, km = map(float, re.search(r'id="scale".*?H([\d.]+).*?>(\d+) km', page).groups())
    route = re.search(r'd="M([\d.]+) \S+?L([\d.]+)[^>]*#2b6cb0', page)
    assert (float(route[2]) - float(route[1])) / (end - 12) * km == pytest.approx(5.5, rel=0.03)


def test_fifty_crowded_numbers_do_not_hide_each_other(tmp_path):
    points = np.random.default_rng(0).normal(size=(50, 2)) ** 3
    page = saved(tspmeta.solve(Problem.from_points(points), iterations=1), tmp_path / "plan.html")
    centres = np.array(re.findall(r'cx="(\S+)" cy="(\S+)" r="9"', page), float)
    assert len(centres) == 50
    assert min(dist(*pair) for pair in combinations(centres, 2)) >= 18
    assert "<nav>" not in page


def test_the_workbook_has_typed_cells_and_no_formula(day, tmp_path):
    day.save(tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    columns = {title: cells for title, *cells in book["Plan"].iter_cols(values_only=True)}
    assert columns["name"] == ["Depot", "Mill", "=1+1", "Far"]
    assert columns["phone"] == ["+358 40 123", "5551234", "0401234", None]
    assert (columns["order"], columns["order_2"]) == ([1, 2, 3, None], list("ACBD"))
    assert columns["kg"] == [0, None, 2.5, 7]
    assert columns["<b>note"] == [None, f"<r>{'long' * 40}</r>", MARKUP, "=A1"]
    assert columns["leave"][1] == timedelta(hours=24, minutes=10)
    assert not [cell for row in book["Plan"] for cell in row if cell.data_type == "f"]
    assert dict(book["Totals"].values)["length (km)"] == pytest.approx(day.length)


def test_a_cell_too_long_for_a_workbook_is_not_cut_silently(tmp_path):
    result = tspmeta.solve(Problem.from_points([[0, 0], [1, 1]], names=["a", "b" * 40_000]))
    with pytest.raises(InputError, match="Row 3 of column 'name'"):
        result.save(tmp_path / "plan.xlsx")


def test_the_frame_has_each_leg_and_the_skipped(day):
    frame = day.to_frame()
    assert frame.index.tolist() == [0, 2, 1, 3]
    assert frame["leg_to_next"].sum() == pytest.approx(day.length)
    assert (frame["order"].dtype, frame.loc[3, "status"]) == ("Int64", "skipped")
    assert frame.loc[2, "leave"] == time(0, 10)


def test_a_frames_own_columns_are_copied_and_handed_on():
    shops = pd.DataFrame({"x": [0, 2, 1], "y": 0, "shop": list("acb"), "kg": [1.5, 2.5, 3.5]})
    problem = Problem.from_points(shops, start="a", closed=False)
    shops.loc[0, "kg"] = 9
    frame = tspmeta.solve(problem).to_frame()
    assert frame[["shop", "kg", "x"]].to_numpy().tolist() == [
        ["a", 1.5, 0],
        ["b", 3.5, 1],
        ["c", 2.5, 2],
    ]


def test_a_graphs_plan_names_the_nodes_on_the_way(tmp_path):
    ring = [("a", "<b>", 1), ("<b>", "c", 2), ("c", "d", 4), ("d", "a", 8), ("c", "<b>", 9)]
    result = tspmeta.solve(Problem.from_graph(ring, ["c"], start="a"))
    rows = result.to_frame()[["name", "leg_to_next", "via"]].to_numpy().tolist()
    assert rows == [["a", 3, "<b>"], ["c", 12, "d"]]
    assert "3 to the next stop, via &lt;b&gt;" in saved(result, tmp_path / "plan.html")


@pytest.mark.parametrize(
    "problem",
    [
        Problem.from_points([[1]]),
        Problem.from_points([[90, 0], [90, 0]], "haversine"),
        Problem.from_points(
            [[0, 0], [10, 120], [0, -120], [5, 60], [5, -60], [0, 179]], "haversine"
        ),
        Problem.from_matrix(np.zeros((5, 5)), closed=False),
        Problem.from_graph([(0, 1, 2), (1, 2, 3)], directed=False, cover="all"),
        Problem.from_graph([(0, 1, 2), (1, 2, 3)], directed=False, cover="all", closed=False),
    ],
)
@pytest.mark.filterwarnings("error")
def test_odd_problems_have_plans(problem, tmp_path):
    result = tspmeta.solve(problem)
    result.save(tmp_path / "plan.xlsx")
    assert not re.search(r"nan|inf\b", saved(result, tmp_path / "plan.html"))
    assert result.to_frame()["leg_to_next"].sum() == pytest.approx(result.length)


def test_geojson_carries_order_times_and_columns(day, tmp_path):
    assert json.loads(saved(day, tmp_path / "plan.geojson")) == day.to_geojson()
    *_, last, far = (feature["properties"] for feature in day.to_geojson()["features"])
    assert last.items() >= {"order": 3, "order_2": "B", "phone": "0401234", "kg": 2.5}.items()
    assert last["arrive"].startswith("24:37")
    assert (far["skipped"], far["kg"]) == (True, 7)
    with pytest.raises(InputError, match="GeoJSON needs latitudes"):
        tspmeta.solve(Problem.from_points([[0, 0]])).to_geojson()


@pytest.mark.parametrize("name", ["plan.geojson", "plan.gpx", "plan.xlsx"])
def test_saved_places_are_read_again_by_their_names(read, tmp_path, name):
    result = tspmeta.solve(read(ROUND))
    result.save(tmp_path / name)
    again = tspmeta.read(tmp_path / name, sheet="Plan" if name.endswith("xlsx") else None)
    assert list(again.names) == result.route
    assert again.length(range(4)) == pytest.approx(result.length)


def test_gpx_carries_order_times_and_columns(read, tmp_path):
    opens = datetime(2030, 5, 17, 8, tzinfo=timezone(timedelta(hours=3)))
    rules = {"windows": {"Depot": (opens, opens + timedelta(hours=9))}, "speed": "60 km/h"}
    result = tspmeta.solve(read(ROUND).with_rules(**rules))
    gpx = ElementTree.fromstring(saved(result, tmp_path / "plan.gpx"))
    points = [
        {part.tag.split("}")[1]: part.text for part in own} for own in gpx.iterfind(".//{*}rtept")
    ]
    assert [point["cmt"] for point in points[-2:]] == ["Stop 4 of 4", "Return"]
    assert points[0]["time"] == "2030-05-17T05:00:00Z"
    assert points[0]["desc"].startswith("leave 2030-05-17 08:00:00+03:00; phone: +358 40 123")
    assert MARKUP in points[result.route.index("=1+1")]["desc"]


def test_a_picture_numbers_fifty_stops_apart_and_lists_their_names():
    points = np.random.default_rng(0).normal(size=(50, 2)) ** 3 / 100 + (60, 25)
    problem = Problem.from_points(points, "haversine", [f"shop {i}" for i in range(50)])
    result, figure = tspmeta.solve(problem, iterations=1), Figure((10, 8), layout="constrained")
    ax = result.plot(figure.add_subplot())
    figure.draw_without_rendering()
    numbers = [text for text in ax.texts if text.get_bbox_patch()]
    assert [text.get_text() for text in numbers] == [str(i + 1) for i in range(50)]
    assert np.allclose([text.xy for text in numbers], points[result.tour, ::-1])
    boxes = [text.get_bbox_patch().get_window_extent() for text in numbers]
    centres = [box.get_points().mean(axis=0) for box in boxes]
    assert min(dist(*pair) for pair in combinations(centres, 2)) > 0.9 * boxes[-1].width
    assert [text.get_text() for text in ax.texts if "shop" in text.get_text()] == result.route
    line, label = ax.artists[0].get_child().get_children()
    degrees = line.get_window_extent().width / ax.bbox.width * ax.viewLim.width
    amount, unit = label.get_text().split()
    assert (degrees * 55.6, unit) == (pytest.approx(float(amount), rel=0.02), "km")


@pytest.mark.parametrize("closed", [True, False])
def test_the_terminal_gives_the_unit_and_the_way_home(closed):
    places = [[0, 0], [0, 1], [0, 3]]
    problem = Problem.from_points(places, "haversine", list("abc"), start="a", closed=closed)
    result = replace(tspmeta.solve(problem), tour=np.arange(3, dtype=np.int32))
    report = text_report(result, None, saved=False)
    assert re.search(r"\nlength  [\d.]+ km \(optimal\)", report)
    assert bool(re.search(r"\nhome    c -> a, 333\.\d+ km", report)) == closed
