"""Tables of places in the many ways that people and programs write them, and their frames."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
import tspmeta
from tspmeta import InputError, InputWarning, Problem

NAMES = ("Kiln", "Ford", "Weir", "Barn")
DEGREES = [[51.512, -0.125], [51.431, 0.25], [51.625, 0.062], [51.375, -0.312]]
PLANE = [[3.5, 40], [70, 12.25], [18, 93], [55.5, 61]]


def table(header, row, points=DEGREES, names=NAMES):
    """Format a row for each place, from its name `n`, coordinates `a` and `b`, and number `i`."""
    rows = (
        row.format(n=name, a=a, b=b, i=i, size=abs(b), side="EW"[b < 0], kg=7 + i * i)
        for i, (name, (a, b)) in enumerate(zip(names, points, strict=True), 1)
    )
    return "\n".join([header, *rows] if header else rows) + "\n"


HEADED = [
    table("shop,shoplon,shoplat", "{n},{b},{a}"),
    table("id,LATDEG,LONDEG,shop", "{kg},{a},{b},{n}"),
    table("Nimi,Leveysaste,Pituusaste", "{n},{a},{b}"),
    table("nazwa,długość geograficzna,szerokość geograficzna", "{n},{b},{a}"),
    table("Ort,Geogr. Länge,Geogr. Breite", "{n},{b},{a}"),
    table("site,kg,position,minutes", '{n},{kg},"{a}, {b}",5'),
    table("site,kg,GPS", '{n},{kg},"({a},{b})"'),
    table("site,LonLat", "{n},{b} {a}"),
    table("site,Lat/Long", "{n},{a}/{b}"),
    table("site,where", "{n},{size}{side} {a}N"),
    table("geom,site", "SRID=4326;POINT Z ({b} {a} 9),{n}"),
    table("site,lat,lat_dir,lon,lon_dir", "{n},{a},N,{size},{side}"),
    table("site,h1,lat,h2,lon", "{n},North,{a},{side},{size}"),
    table("site,lat,lon,E/W", "{n},{a},{size},{side}"),
    table("region,kind,outlet,lat,lon", "West,shop,{n},{a},{b}"),
    table("city,outlet,lat,lon", "London,{n},{a},{b}"),
    table("street,outlet name,lat,lon,postcode", "High Street,{n},{a},{b},{kg}"),
    table(",name,lat,lon", "{kg},{n},{a},{b}"),
]


@pytest.mark.parametrize(
    "content",
    [
        *HEADED,
        table('"name" "lat" "lon"', '"{i}" "{n}" {a} {b}'),
        table('"lat" "lon"', '"{n}" {a} {b}'),
        table('"","name","lat","lon"', '"{i}","{n}",{a},{b}'),
        table("Stop name   Lat (deg)   Lon (deg)", "{n} {a} {b}"),
        table("site;place", "{n};{a}, {b}"),
        table("", "{n},{a}N,{size}{side}"),
        table("% made by hand\n// twice\nname,lat,lon", "{n},{a},{b}"),
        "".join(f"limit {i};{i};on\n" for i in range(300)) + table("name,lat,lon", "{n},{a},{b}"),
        "".join(f"p{i},{i},2\n" for i in range(40)) + table("name,lat,lon", "{n},{a},{b}"),
    ],
)
def test_places(read, content):
    problem = read(content)
    assert (problem.points.tolist(), problem.names, problem.metric) == (DEGREES, NAMES, "haversine")


@pytest.mark.parametrize("content", HEADED)
def test_a_frame_is_read_as_its_file(content):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        problem = Problem.from_points(pd.read_csv(io.StringIO(content)), "haversine")
    assert (problem.points.tolist(), problem.names) == (DEGREES, NAMES)


@pytest.mark.parametrize(
    "content",
    [
        table(
            "CUST NO.  XCOORD.  YCOORD.  READY TIME  SERVICE   TIME", "{i} {a} {b} {kg} 9", PLANE
        ),
        table("Node id  X pos  Y pos  Due by", "{i}\t{a} {b} {kg}", PLANE),
        table('"V1" "V2"', '"{i}" {a} {b}', PLANE),
        table('"","V1","V2"', '"{i}",{a},{b}', PLANE),
        table("#\n# x y\n#\n# in mm", "{a} {b}", PLANE),
        table("ycenter,xcenter", "{b},{a}", PLANE),
        table("", "({a}, {b})", PLANE).replace("3.5", "3.50"),
        table("shape", "POINT({a} {b})", PLANE),
        pd.DataFrame(PLANE).to_csv(),
        pd.DataFrame(PLANE).to_csv(sep="\t"),
    ],
)
def test_points(read, content):
    problem = read(content, metric="euclidean" if content.startswith("(") else None, rules={})
    assert (problem.points.tolist(), problem.names, problem.metric) == (PLANE, None, "euclidean")


@pytest.mark.parametrize(
    ("content", "warning", "points", "settled"),
    [
        (table("", "{a},{b}"), "look like degrees.*--metric", DEGREES, {"metric": "haversine"}),
        (table("X,Y", "{a},{b}"), "x the longitude", DEGREES, {"metric": "euclidean"}),
        (table("p,q", "{a},{b}", PLANE), "'p' and 'q'.*--columns", PLANE, {"columns": ["p", "q"]}),
        (table("wkt", "POINT ({b} {a})"), "longitude, then", DEGREES, {"metric": "haversine"}),
        (table("0,1", "{a},{b}", PLANE), "line 1 .* a header, and was skipped", PLANE, None),
        (table("4 2", "{a} {b}", PLANE), "line 1 .* a count", PLANE, None),
        ("0,1\n5,6\n7,9\n", "taken for a city", [[0, 1], [5, 6], [7, 9]], {"columns": [0, 1]}),
        (table("9", "{a} {b}", PLANE), "count 9, but 4 rows", PLANE, None),
        (table("n,lat,lon\n# Old,51.1,0.2", "{n},{a},{b}"), "line 2 was skipped", DEGREES, None),
        (
            "A,Mill Road,3,3500\nB,Oak Lane,9,3517",
            "addresses",
            [[3, 3500], [9, 3517]],
            {"columns": [2, 3]},
        ),
        (
            "n,x,y\nTromsø,1,2\n4".encode() + b"\xb0,3,4",
            "line 3 .*stray",
            [[1, 2], [3, 4]],
            {"encoding": "utf-8"},
        ),
        ("n,x,y\nPlzeň,1,2".encode("cp1250"), "--encoding", [[1, 2]], {"encoding": "cp1250"}),
    ],
)
def test_a_guess_is_told_and_can_be_settled(read, content, warning, points, settled):
    assert read(content, warns=warning).points.tolist() == points
    if settled:
        assert len(read(content, **settled)) == len(points)


def test_a_warning_names_the_file_and_points_at_the_caller(tmp_path):
    (tmp_path / "f").write_text(table("p,q", "{a},{b}", PLANE))
    with pytest.warns(InputWarning) as said:
        tspmeta.read(tmp_path / "f")
    assert [(own.filename, str(own.message).split(":")[0]) for own in said] == [
        (__file__, str(tmp_path / "f"))
    ]


def test_a_stray_byte_spoils_no_other_letter(read):
    content = "n,x,y\nŁódź,1,2\n".encode() + "Malmö,3,4".encode("cp1252")
    assert read(content, warns="stray").names == ("Łódź", "Malmö")


def test_a_stop_may_begin_with_a_hash(read):
    names = ("Kiln", "# 12 Wharf", "#7", "Barn")
    assert read(table("name,lat,lon\n# a remark", "{n},{a},{b}", names=names)).names == names


def test_a_header_may_give_the_hemisphere(read):
    problem = read("Lat (S),Lon (°W)\n33.5,70.5\n34,71")
    assert problem.points.tolist() == [[-33.5, -70.5], [-34, -71]]


def test_a_city_whose_cells_are_words_for_axes_is_no_header(read):
    assert len(read("a,East,North,1,2\nb,East,South,30,4\nc,Max,May,5,60")) == 3
    assert read("East,1,2\nNorth,30,4\nWest,5,60").names == ("East", "North", "West")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("who,street,no,zip\nA,Mill Rd,3,3500\nB,Oak Ln,9,3517", "needs coordinates"),
        ("Name;Straße;PLZ;kg\nA;Am Hang 3;80331;2,5\nB;Ring 9;80333;4", "needs coordinates"),
        ("name,address\nA,3 Mill Road\nB,9 Oak Lane", "needs coordinates"),
        ("n,lat,NS,lon,EW\na,1,N,2,W\nb,3,,4,E", "line 3, column 'NS'"),
        ("n,lat,NS,lon,EW\na,1,N,2,W\nb,3,S,-4,E", "line 3, column 'EW'"),
        ('n,at\na,"1.5, 2.5"\nb,"3.5, 4.5"\nc,"5.5"', "line 4, column 'at': '5.5' is not a pair"),
        ('from_at,to_at\n"1.5, 2.5","3.5, 4.5"', "'from_at' and 'to_at'.*--columns"),
        ("my own words  x y\n1 2 3 4\n5 6 7 8", "5 words for 4 columns"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_on_a_map_a_frames_x_is_the_longitude():
    frame = pd.DataFrame(DEGREES, columns=["y", "x"])[["x", "y"]]
    assert Problem.from_points(frame, "haversine").points.tolist() == DEGREES


def test_a_frame_of_degrees_keeps_its_default_metric_but_says_so():
    frame = pd.DataFrame(DEGREES, columns=["lat", "lon"])
    with pytest.warns(InputWarning, match='metric="haversine"'):
        assert Problem.from_points(frame).metric == "euclidean"


def test_a_frame_of_addresses_is_refused():
    frame = pd.DataFrame({"street": ["a", "b"], "number": [3, 9], "postcode": [3500, 3517]})
    with pytest.raises(InputError, match="needs coordinates"):
        Problem.from_points(frame)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("columns", [None, ["x1", "x2", "y1", "y2"], list("pqrs")])
def test_a_frame_may_have_any_dimension(columns):
    values = np.random.default_rng(0).random((5, 4))
    assert np.array_equal(
        Problem.from_points(pd.DataFrame(values, columns=columns), "manhattan").points, values
    )


@pytest.mark.filterwarnings("error")
def test_geopandas_points():
    geopandas = pytest.importorskip("geopandas")
    shapes = geopandas.points_from_xy(*np.transpose(DEGREES)[::-1])
    frame = geopandas.GeoDataFrame({"kg": [1, 2, 3, 5], "site": NAMES}, geometry=shapes, crs=4326)
    problem = Problem.from_points(frame)
    assert (problem.points.tolist(), problem.names, problem.metric) == (DEGREES, NAMES, "haversine")
    projected = frame.to_crs(27700).geometry
    assert Problem.from_points(projected).length(range(4)) == pytest.approx(
        1000 * problem.length(range(4)), rel=0.005
    )
    assert np.allclose(Problem.from_points(projected, "haversine").points, DEGREES, atol=1e-4)
    with pytest.raises(InputError, match=r"points\[0\] is 'POLYGON"):
        Problem.from_points(projected.buffer(1))


def test_xs_and_ys_as_two_rows_get_a_warning():
    with pytest.warns(InputWarning, match="column_stack"):
        assert len(Problem.from_points(np.transpose(PLANE))) == 2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("columns", "metric"),
    [
        ("v w x y z", "cosine"),
        ("v w x y z", "euclidean"),
        ("X Y Z W", "cosine"),
        ("a b x y", "cosine"),
        ("f_u f_v f_w f_x f_y", "manhattan"),
    ],
)
def test_x_and_y_may_be_two_features_of_many(read, columns, metric):
    values = np.random.default_rng(0).integers(2, 99, (7, len(columns.split()))) / 4
    frame = pd.DataFrame(values, columns=columns.split())
    for problem in (Problem.from_points(frame, metric), read(frame.to_csv(), metric=metric)):
        assert np.array_equal(problem.points, values)


@pytest.mark.parametrize(
    ("columns", "metric"),
    [("x y t", "euclidean"), ("x y age", "cosine"), ("carat depth x y z", "euclidean")],
)
def test_features_beside_x_and_y_are_not_dropped_in_silence(read, columns, metric):
    values = np.random.default_rng(0).integers(2, 999, (7, len(columns.split()))) / 4
    frame = pd.DataFrame(values, columns=columns.split())
    with pytest.warns(InputWarning, match="without '(t|age|carat)'"):
        Problem.from_points(frame, metric)
    read(frame.to_csv(), warns="without '(t|age|carat)'.*--columns", metric=metric)
    assert np.array_equal(read(frame.to_csv(), columns=columns.split()).points, values)
