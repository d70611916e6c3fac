"""JSON, GPS files, workbooks, routers' replies and other programs' tours."""

import gzip
import io
import json
import pickle
from math import inf
from xml.etree import ElementTree

import numpy as np
import pytest
import tspmeta
from samples import (
    DEGREES,
    FEATURES,
    METRES,
    NAMES,
    PLACES,
    RECORDS,
    STOPS,
    TIMES,
    feature,
    geojson,
    google_matrix,
    google_routes,
    gpx,
    here,
    kml,
    npy,
    osrm,
    valhalla,
    workbook,
    zipped,
)
from tspmeta import InputError, Problem

TSPLIB = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: {}\n{}\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 {} 4\n"


def holds_the_places(problem):
    return (problem.points.tolist(), problem.names, problem.metric) == (DEGREES, NAMES, "haversine")


@pytest.mark.parametrize("content", PLACES, ids=range(len(PLACES)))
def test_places(read, content):
    assert holds_the_places(read(content))


@pytest.mark.parametrize(
    ("content", "warning", "sheet"),
    [
        (geojson([*FEATURES, feature(None, None)]), "left out feature 4", "points"),
        (kml("<Placemark><Polygon/></Placemark>"), "left out the placemark in line 10", "points"),
        (gpx("trkpt"), "every point of the track", "tracks"),
        (
            gpx("wpt", "rtept").replace('<rtept lon="1.0"', '<rtept lon="9"'),
            "left out 'routes'",
            "waypoints",
        ),
        (json.dumps({"depots": RECORDS[:1], "shops": RECORDS}), "left out 'depots'", "shops"),
    ],
)
def test_what_is_left_out_is_told(read, content, warning, sheet):
    assert holds_the_places(read(content, warns=f"{warning}.*--sheet"))
    assert holds_the_places(read(content, sheet=sheet))


def test_projected_geojson_is_a_plane(read):
    features = [feature("MultiPoint", [[500_000, 7], [500_300, 407]])]
    problem = read(geojson(features, crs={"type": "name", "properties": {"name": "EPSG:32633"}}))
    assert problem.length([0, 1]) == 1000


def test_json_rows_edges_and_matrices(read):
    assert read("[[1, 2], [3, 4], [5, 7]]").points.tolist() == [[1, 2], [3, 4], [5, 7]]
    assert read('{"a": [1, 2], "b": [3, 4], "c": [5, 7]}').names == ("a", "b", "c")
    assert read('{"a": {"b": 2}, "b": {"a": 3}}').matrix.tolist() == [[0, 2], [3, 0]]
    problem = read(json.dumps({"names": NAMES, "distances": TIMES}), missing=[None])
    assert (problem.names, problem.matrix[0].tolist()) == (NAMES, [0, 10, inf])
    links = [{"source": 0, "target": 1, "weight": 2}, {"source": 1, "target": 2, "weight": 3}]
    assert (
        read(json.dumps({"directed": False, "nodes": [{"id": 0}] * 3, "links": links})).matrix[2, 0]
        == 5
    )


def test_workbooks(read):
    pytest.importorskip("openpyxl")
    stops = [["Our stops"], [], [None, "Name", "Lat", "Lon"], *([None, *stop] for stop in STOPS)]
    content = workbook(
        Notes=[["Dear all"]], Stops=stops, Costs=[[None, "a", "b"], ["a", 0, 2], ["b", 3, 0]]
    )
    assert holds_the_places(read(content, warns="read 'Stops', and left out 'Costs'"))
    problem = read(content, sheet="costs")
    assert (problem.matrix.tolist(), problem.integral) == ([[0, 2], [3, 0]], True)
    with pytest.raises(InputError, match="no sheet 7, only 'Notes', 'Stops' and 'Costs'"):
        read(content, sheet=7)
    with pytest.raises(InputError, match="sheet 'S': row 7, column 'Lon': there is no"):
        read(workbook(S=[*stops, [None, "line 9", 50]]))
    with pytest.raises(InputError, match=r"needs more than .* GB"):
        read(workbook(Far={"A1": 1, "ZZ100000": 2}))


@pytest.mark.parametrize("content", [osrm(), valhalla(True), valhalla(False)], ids=range(3))
def test_router_replies(read, content, tmp_path):
    for options, costs in (({}, TIMES), ({"columns": ["distance"]}, METRES)):
        problem = read(content, **options)
        assert problem.matrix.tolist() == [
            [inf if cost is None else cost for cost in row] for row in costs
        ]
    tspmeta.solve(problem).save(tmp_path / "route.gpx")
    assert tspmeta.read(tmp_path / "route.gpx").points.tolist() == DEGREES


@pytest.mark.parametrize(
    "content", [google_matrix(), google_routes(), here(), f'{{"body": {osrm()}}}'], ids=range(4)
)
def test_other_routers_replies(read, content):
    for options, costs in (({}, TIMES), ({"columns": ["distance"]}, METRES)):
        assert np.array_equal(
            read(content, **options).matrix,
            np.nan_to_num(np.array(costs, float), nan=inf, posinf=inf),
        )


def test_a_cost_that_google_leaves_out_is_zero(read):
    content = google_routes().replace('"distanceMeters": 100, ', "")
    assert read(content, columns=["distance"]).matrix[0].tolist() == [0, 0, inf]


def test_numpy_arrays(read):
    points, costs = (
        np.array([[1.5, 20], [300, 4], [50, 70]]),
        np.array([[0, 1, 2], [1, 0, 4], [2, 4, 0]]),
    )
    for content in (npy(points), npy(np.asfortranarray(points, "f4")), zipped(a_npy=npy(points))):
        assert read(content).points.tolist() == points.tolist()
    for content in (npy(costs.astype("u1")), npy([1, 2, 4])):
        assert (read(content).matrix.tolist(), read(content).integral) == (costs.tolist(), True)
    edges = npy([[7, 8, 1.0], [8, 9, 4], [7, 9, 2], [9, 9, 3]])
    assert read(edges, directed=False, stops=[9, 8]).matrix[0, 1] == 3


def test_an_array_is_never_unpickled(read, tmp_path):
    class Maker:
        def __reduce__(self):
            return open, (str(tmp_path / "made"), "w")

    with pytest.raises(InputError, match="pickled objects"):
        read(npy(np.array([[Maker()]])))
    assert not (tmp_path / "made").exists()


def test_open_files(tmp_path):
    (path := tmp_path / "shops.json").write_text(json.dumps(RECORDS, ensure_ascii=False), "cp850")
    with path.open(encoding="cp850") as text, path.open("rb") as data:
        for problem in (tspmeta.read(text), tspmeta.read(data, encoding="cp850")):
            assert holds_the_places(problem) and problem.name == "shops"
        assert not text.closed
    declared = '<?xml version="1.0" encoding="ISO-8859-15"?>' + gpx("wpt")
    assert holds_the_places(tspmeta.read(io.StringIO(declared)))
    assert holds_the_places(tspmeta.read(io.BytesIO(gzip.compress(kml().encode()))))
    assert tspmeta.read_tour(io.StringIO("1 3 2")).tolist() == [0, 2, 1]
    with pytest.raises(InputError, match="closed file"):
        tspmeta.read(text)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"MATLAB 5.0 MAT-file, Platform: GLNXA64" + bytes(99), "MATLAB.*writematrix"),
        (gzip.compress(b"X\n\0\0\0\3\0\4"), "an R data file.*write.csv"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), "an R data file"),
        (b"PAR1\x15\x04\x15" + bytes(9), "Parquet.*read_parquet"),
        ("; drill\nM48\nT1C0.9\n%\nT1\nX1.5Y2.5\nM30", "Excellon.*CSV"),
        ("%\nT01\nX01500Y02500\nX01700Y02500\nM30", "Excellon"),
        ('<?xml version="1.0"?>\n<!-- by hand -->\n<svg width="9"><path d="M1 2"/></svg>', "SVG"),
        (pickle.dumps([[1, 2]]), "a pickle"),
        (npy(np.zeros((2, 2, 2))), r"shape \(2, 2, 2\)"),
        (npy(np.zeros((9, 2)))[:-8], "cannot be read"),
        (npy([[np.nan, np.nan], [1, 2], [3, 4]]), "row 1, column '1': there is no number"),
        ('{"rows": [], "status": "DENIED", "error_message": "No key"}', "refusal.*No key"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_other_formats_are_refused_by_name(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("suffix", ["gpx", "geojson", "csv"])
def test_our_own_outputs_are_read_again(read, tmp_path, suffix):
    tspmeta.solve(Problem.from_points(DEGREES, "haversine", NAMES, end=2, start=0)).save(
        path := tmp_path / f"route.{suffix}"
    )
    assert holds_the_places(read(path.read_bytes()))


def test_a_gpx_route_leads_home_and_keeps_names_as_text(tmp_path):
    names = ["<b>&", "a\x1b[2J\x00", "c"]
    result = tspmeta.solve(Problem.from_points([[1e-7, 180], [1, 2], [3, 4]], "haversine", names))
    result.save(tmp_path / "route.gpx")
    points = ElementTree.parse(tmp_path / "route.gpx").findall("{*}rte/{*}rtept")
    assert points[0].attrib == points[3].attrib == {"lat": "0.0000001", "lon": "-180"}
    assert {point[0].text for point in points} == {"<b>&", "a [2J ", "c"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (geojson([*FEATURES, feature("Point", [1, 95])]), "feature 4, column 'latitude' is 95"),
        (geojson([feature("LineString", [[0, 0], [1, 1]])]), "no points.*--sheet lines"),
        (geojson(tspmeta_version=99), "Upgrade"),
        (json.dumps([*RECORDS, {"name": "d", "lat": 1}]), "record 4, column 'lng': there is no"),
        (json.dumps([*RECORDS, {"name": None}]), "record 4"),
        ('{"a": [{"x": 1}', "not valid JSON.*line 1"),
        (gpx("wpt").replace(' lat="52.25"', ""), "line 3, column 'latitude': there is no"),
        (gpx("wpt")[:-3], "line 4 is not valid XML"),
        ('<!DOCTYPE gpx [<!ENTITY a "aaaa">]>' + gpx("wpt"), "line 1 declares an XML entity"),
        ('<!DOCTYPE gpx SYSTEM "x.dtd">' + gpx("wpt").replace("&amp;", "&a;"), "line 2 .* entity"),
        ("<gpx>" + "<a>" * 300, "nested"),
        ("<html><body>1,2</body></html>", "neither GPX nor KML"),
        (zipped(a_csv="1,2", b_csv="3,4"), "'a.csv' and 'b.csv'"),
        (zipped(doc_kml=b" " * (40 << 20)), "zip bomb"),
        (osrm(durations=TIMES[:2]), "not a square table"),
        (osrm(destinations=[{"location": [0, 0]}] * 3), "sources are not the destinations"),
        ('{"code": "TooBig", "message": "Too many"}', "refusal.*Too many"),
        (TSPLIB.format("GEO", "", 95), "line 8: coordinate 1 is 95"),
    ],
    ids=lambda value: value if len(value) < 50 else "",
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    "edges", ["EDGE_LIST\n{}\n1 3\n3 2\n2 4\n4 1\n-1", "ADJ_LIST\n{}\n1 3 4 -1\n2 3 4 -1\n-1"]
)
def test_tsplib_edge_data(read, edges):
    problem = read(
        TSPLIB.format("EUC_2D", "EDGE_DATA_FORMAT: " + edges.format("EDGE_DATA_SECTION"), 0)
    )
    assert problem.matrix.tolist() == [
        [0, inf, 5, 4],
        [inf, 0, 4, 5],
        [5, 4, 0, inf],
        [4, 5, inf, 0],
    ]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        "4\n0 2 3 1 \n",
        "4\n0 2\n3 1",
        "4\n1 3 4 2",
        "4\n1\n3\n4\n2",
        "4 4\n0 2 17\n2 3 5\n3 1 9\n1 0 4",
        '"City"\n1\n3\n4\n2\n1',
        ",0\n0,0\n1,2\n2,3\n3,1",
        "# best\n0 -> 2 -> 3 -> 1",
    ],
)
def test_other_programs_tours(tmp_path, content):
    (tmp_path / "tour").write_text(content)
    assert tspmeta.read_tour(tmp_path / "tour").tolist() == [0, 2, 3, 1]


@pytest.mark.parametrize("source", ["points", "names", "table", "graph"])
def test_a_saved_table_is_a_tour(read, tmp_path, source):
    points = [[0, 0], [9, 9], [0, 9], [9, 0], [4, 12]]
    problem = {
        "points": lambda: Problem.from_points(points),
        "names": lambda: Problem.from_points(points, names=["a", "#b", "a", "d", "e"]),
        "table": lambda: read(
            "city;x;y\n" + "\n".join(f"{5 - i};{x},5;{y}" for i, (x, y) in enumerate(points))
        ),
        "graph": lambda: Problem.from_graph(
            [(9, leaf, 1) for leaf in range(5)], [4, 2, 0, 3], directed=False
        ),
    }[source]()
    (result := tspmeta.solve(problem)).save(tmp_path / "route.csv")
    assert tspmeta.read_tour(tmp_path / "route.csv").tolist() == result.tour.tolist()
