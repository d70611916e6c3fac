"""Nothing that matters is dropped or believed in silence."""

import io
import json
import pickle
import sys

import numpy as np
import pandas as pd
import pytest
import tspmeta
from advice import attempt
from samples import feature, geojson, workbook, zipped
from tspmeta import InputError, InputWarning, Problem

pytestmark = pytest.mark.filterwarnings("error")

SHOPS = "Customer,Address,Town,Lat,Lon\n" + "".join(
    f"{name},{i + 3} Long Road,{'Ely' if i else 'Rye'},60.{i}5,10.{7 - i}5\n"
    for i, name in enumerate(["Kiln", "Ford", "Weir", "Barn", "Mill"])
)


@pytest.mark.parametrize(
    ("content", "there", "back"),
    [
        ("source,target,cost,reverse_cost\na,b,5,7", 5, 7),
        ("source,target,cost,reverse_cost\na,b,5,-1\na,b,,9", 5, 9),
        ("ReverseCost,to,from,Cost\n7,b,a,5", 5, 7),
        ("from,to,time_forward,time_backward\na,b,5,7", 5, 7),
        ("u,v,oneway,length\na,b,False,5\nb,a,False,7", 5, 7),
        ("u,v,oneway,reversed,length\na,b,no,0,5", 5, 5),
        ("u,v,oneway,length\na,b,yes,5\na,b,-1,7", 5, 7),
    ],
)
def test_each_direction_keeps_its_cost(read, content, there, back):
    frame = pd.read_csv(io.StringIO(content))
    for problem in (read(content, stops=["a", "b"]), Problem.from_graph(frame, ["a", "b"])):
        assert problem.matrix.tolist() == [[0, there], [back, 0]]


@pytest.mark.parametrize("seed", range(12))
def test_a_failed_geocode_or_swapped_axes_are_told_with_their_row(read, seed):
    rng = np.random.default_rng(seed)
    middle = [(48, 11), (-33, 151), (40, -80), (5, 30)][seed % 4]
    points = (middle + rng.normal(0, rng.choice([0.02, 0.7]), (rng.integers(5, 300), 2))).round(5)
    frame = pd.DataFrame(points, columns=["lat", "lon"]).rename("s{}".format)
    assert len(read(frame.to_csv())) == len(points)
    row = int(rng.integers(len(points)))
    frame.iloc[row] = points[row, ::-1] if seed % 3 == 0 and middle[1] < 90 else 0
    read(frame.to_csv(), warns=rf"line {row + 2} \('s{row}'\) lies at .* far from")
    with pytest.warns(InputWarning, match=rf"points\[{row}\] lies at"):
        Problem.from_points(frame, "haversine")


def test_places_all_over_the_world_or_round_an_origin_are_believed(read):
    rng = np.random.default_rng(0)
    for header, points in [
        ("lat,lon", rng.uniform((-60, -180), (70, 180), (200, 2))),
        (
            "lat,lon",
            np.c_[rng.uniform(-19, -16, 20), (rng.uniform(177, 183, 20) + 180) % 360 - 180],
        ),
        ("x,y", np.vstack([[0, 0], rng.normal(0, 900, (50, 2))])),
    ]:
        assert len(read("\n".join([header, *(f"{a},{b}" for a, b in points)]))) == len(points)


def test_zeros_are_told_among_few_projected_places_and_by_themselves(read):
    read("x,y\n500100,5700100\n0,0\n500900,5700300", warns="line 3 lies at 0, 0")
    read("lat,lon\n0,0\n0,0\n0,0", warns="all places lie at 0, 0")


@pytest.mark.parametrize(
    "header", ["Address,Shop", "Street name,Store", "Notes,Address", "Kind,Client", "Type,Town"]
)
def test_the_better_title_gives_the_names(read, header):
    assert read(f"customer,{header},x,y\n7,a,P,1,2\n9,b,Q,30,4").names == ("P", "Q")


def test_no_public_instance_is_doubted(data_dir):
    for path in (data_dir / "tsp").iterdir():
        if path.stat().st_size < 100_000:
            tspmeta.read(path)


def test_labels_that_look_alike_are_told(read):
    edges = "from,to,km\nSt. Ives,Ely,4\nEly,st ives,5\nEly,1.5,2\nEly,15,2"
    assert len(read(edges, warns="'St. Ives' and 'st ives' differ only", directed=False)) == 5
    chart = ",St. Ives,Ely,Rye\nEly,4,0,2\nST IVES,0,4,3\nRye,3,2,0"
    assert read(chart, warns="line 3: 'ST IVES' was taken for").matrix[0].tolist() == [0, 4, 3]


def test_a_workbooks_errors_are_told_and_its_minus_signs_are_read(read):
    rows = [["n", "x", "y"], ["a", "\u22125", 2], ["#N/A", "#REF!", "#N/A"], ["b", 3, 4]]
    problem = read(workbook(S=rows), warns="left out row 3, where there are only errors")
    assert problem.points.tolist() == [[-5, 2], [3, 4]]
    with pytest.raises(InputError, match="row 3, column 'x': '#DIV/0!' is not a number"):
        read(workbook(S=[*rows[:2], ["c", "#DIV/0!", 1]]))


def test_an_open_documents_errors_are_told(read):
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    error = '<table:table-cell office:value-type="string" office:string-value="" '
    error += 'calcext:value-type="error"><text:p>#N/A</text:p></table:table-cell>'
    rows = [number.format(30) * 2, error * 2, number.format(70) * 2]
    sheet = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest_xml": "<manifest:manifest/>",
        "content_xml": f'<table:table table:name="S">{sheet}</table:table>',
    }
    assert len(read(zipped(**parts), warns="left out row 2")) == 2


def in_system(code, *points):
    crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    return geojson([feature("Point", point) for point in points], crs=crs)


@pytest.mark.parametrize(
    ("code", "points", "metric"),
    [
        (6668, [[141, 43], [142, 44]], "haversine"),
        (4647, [[325e5, 58e5], [326e5, 58e5]], "euclidean"),
    ],
)
def test_coordinate_systems_come_from_pyproj_and_are_told_without_it(
    monkeypatch, code, points, metric
):
    pytest.importorskip("pyproj")
    problem, said = attempt(in_system(code, *points))
    assert (problem.metric, said) == (metric, [])
    monkeypatch.setitem(sys.modules, "pyproj", None)
    problem, [message] = attempt(in_system(code, *points))
    assert (
        problem.metric == metric and "tspmeta[maps]" in message and f"--metric {metric}" in message
    )


@pytest.mark.parametrize("source", ["file", "text", "frame", "graph"])
def test_projected_places_are_saved_as_degrees(read, tmp_path, source):
    geopandas, networkx = map(pytest.importorskip, ("geopandas", "networkx"))
    degrees = np.array([[15.0, 52.0], [15.1, 52.1], [14.9, 52.2]])
    shapes = geopandas.GeoSeries.from_xy(*degrees.T, crs=4326).to_crs(32633)
    metres = shapes.get_coordinates().to_numpy().tolist()
    graph = networkx.cycle_graph(3)
    graph.graph["crs"] = shapes.crs
    graph.add_nodes_from((node, {"x": x, "y": y}) for node, (x, y) in enumerate(metres))
    problem = {
        "file": lambda: read(in_system(32633, *metres)),
        "text": lambda: read("\n".join(f"SRID=32633;POINT({x} {y}),1" for x, y in metres)),
        "frame": lambda: Problem.from_points(shapes),
        "graph": lambda: Problem.from_graph(graph),
    }[source]()
    assert problem.metric != "haversine"
    result = tspmeta.solve(problem)
    for name in ("route.geojson", "route.gpx"):
        result.save(tmp_path / name)
        assert np.allclose(tspmeta.read(tmp_path / name).points[:, ::-1], degrees[result.tour])
    line = json.loads((tmp_path / "route.geojson").read_text())["features"][0]["geometry"]
    assert np.allclose(line["coordinates"][:3], degrees[result.tour])


def test_the_customer_names_a_stop_and_its_address_still_finds_it(read):
    frame = pd.read_csv(io.StringIO(SHOPS)).assign(note=[lambda: 0] * 5, kg=1)
    for make in (
        lambda **own: read(SHOPS, **own),
        lambda **own: Problem.from_points(frame, "haversine", **own),
    ):
        problem = pickle.loads(pickle.dumps(make(start="5 long road", end="Rye")))
        assert (problem.names[0], problem.start, problem.end) == ("Kiln", 2, 0)
        with pytest.raises(
            InputError, match=r"named 'Fort' in columns 'Customer', 'Address'.*'Ford'"
        ):
            make(start="Fort")
    numbered = pd.DataFrame({"id": [1, 2], "x": [0, 3], "y": [0, 4]})
    assert Problem.from_points(numbered).names == ("1", "2")
    assert read(numbered.to_csv(index=False), start="2").start == 1
    assert read(SHOPS, names="address").names[0] == "3 Long Road"


@pytest.mark.parametrize("names", [("010", "011", "012"), ("1", "2", "3")])
def test_numbered_waypoints_keep_their_names(read, names):
    point = '<wpt lat="52.{0}" lon="13"><name>{1}</name><desc>Stop {0}</desc></wpt>'
    assert read(f"<gpx>{''.join(map(point.format, range(3), names))}</gpx>").names == names
