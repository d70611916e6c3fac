"""Tables as people save them."""

import itertools
from math import inf

import pytest
from tspmeta import InputError

PLACES = "name,lat,lon\nZürich,47.375,8.5\nSão Paulo,-23.5,-46.625\nNew York,40.75,-74\n"
GERMAN = PLACES.replace(",", ";").replace(".", ",")
POINTS = [[1.5, 2], [1234.5, 4], [5, -6.25], [7, 8]]
COSTS = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


@pytest.mark.parametrize(
    "content",
    [
        PLACES,
        *(PLACES.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")),
        *(PLACES.replace(",", delimiter) for delimiter in ("\t", ";", "|", " , ", " ", "   ")),
        GERMAN,
        "sep=;\n" + GERMAN,
        GERMAN.replace(";", "\t"),
        PLACES.replace("\n", ",,\r\n,,,,\r\n\r\n"),
        "Stops by lat and lon,,\nExported,2024,12\n\n" + PLACES,
        "# Stops\n# " + PLACES + "# The end\n",
        "".join(f",{line}\n" for line in PLACES.splitlines()),
        PLACES.replace("New", "name,lat,lon\nNew").replace("-", "\u2212"),
        PLACES.replace("name,lat,lon", '"City","Latitude (°N)","GPS_LNG"'),
        "LONGITUDE,id,Latitude,Place\n8.5,7,47.375,Zürich\n-46.625,8,-23.5,São Paulo\n"
        "-74,9,40.75,New York",
        "name;lat;lon\nZürich;47°22'30\"N;8.5°E\nSão Paulo;23,5 S;W46.625\nNew York;40°45';-74°",
    ],
)
def test_places(read, content):
    problem = read(content)
    assert problem.points.tolist() == [[47.375, 8.5], [-23.5, -46.625], [40.75, -74]]
    assert (problem.names, problem.metric) == (("Zürich", "São Paulo", "New York"), "haversine")


@pytest.mark.parametrize(
    "content",
    [
        "1.5 2\n1234.5 4\n5 -6.25\n7 8",
        "4\n 1.5\t 2\n1.2345e3 4\n5 -6.25\n7 8",
        "1,5 2\n1234,5 4\n5 -6,25\n7 8",
        "# x y\n1.5 2\n1234.5 4\n5 -6.25\n7 8",
        "1 1.5 2\n2 1234.5 4\n3 5 -6.25\n4 7 8",
        "east,north\n1.5,2\n1234.5,4\n5,-6.25\n7,8",
        'Y,X,z_score\n2,1.5,9\n4,"1,234.5",9\n-6.25,5\n8,7,9',
        "x;y\n1,5;2\n1.234,5;4\n5;-6,25\n7;8",
        "x;y\n1,5;2\n1\xa0234,5;4\n5;-6,25\n7;8",
        ",x,y\n0,1.5,2\n1,1234.5,4\n2,5,-6.25\n3,7,8",
    ],
)
def test_plain_points(read, content):
    problem = read(content)
    assert (problem.points.tolist(), problem.metric, problem.names) == (POINTS, "euclidean", None)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("0 1 2\n3 0 4\n5 6 0", None),
        ("3\n0 1 2\n3 0 4\n5 6 0", None),
        ("0,1,2\n0,1,2\n3,0,4\n5,6,0", None),
        (",a,b,c\na,0,1,2\nb,3,0,4\nc,5,6,0", "abc"),
        ("Distances\n\nkm;x;y;z\nx;;1;2\ny;3;-;4\nz;5;6;", "xyz"),
        ("  a b c\na 0 1 2\nb 3 0 4\nc 5 6 0", "abc"),
        (",a,b,c\nc,5,6,0\na,0,1,2\nb,3,0,4", "abc"),
        (",,a,b,c\n,a,0,1,2\n,b,3,0,4\n,c,5,6,0", "abc"),
        (",7,8,9\n7,0,1,2\n8,3,0,4\n9,5,6,0", "789"),
        ("a,b,c\n0,1,2\n3,0,4\n5,6,0", "abc"),
        ("a,0,1,2\nb,3,0,4\nc,5,6,0", "abc"),
    ],
)
def test_distances(read, content, names):
    problem = read(content)
    assert (problem.matrix.tolist(), problem.integral) == (COSTS, True)
    assert problem.names == (names and tuple(names))


@pytest.mark.parametrize("content", [",0,7,9\n,7,0,3\n,9,3,0", "-,7,9\n7,-,3\n9,3,-"])
def test_a_symmetric_tables_first_row_is_not_taken_for_labels(read, content):
    assert read(content).matrix.tolist() == [[0, 7, 9], [7, 0, 3], [9, 3, 0]]


def test_one_triangle_is_mirrored_and_inf_is_no_edge(read):
    problem = read(",a,b,c\na\nb,1\nc,Inf,2")
    assert problem.matrix.tolist() == [[0, 1, inf], [1, 0, 2], [inf, 2, 0]]
    assert problem.integral


@pytest.mark.parametrize(
    ("content", "message", "options", "first_point"),
    [
        ("x\ty\n1,234\t5\n6\t7", "line 2.*'1,234'.*--decimal", {"decimal": "."}, [1234, 5]),
        ("x;y\n1.234;5\n6;7", "line 2.*'1.234'.*--decimal", {"decimal": ","}, [1234, 5]),
        ("9 1 2\n4 3 5", "--columns", {"columns": [1, 2]}, [1, 2]),
        ("a,b,c\n9,1,2\n4,3,5", "--columns", {"columns": ["C", "a"]}, [2, 9]),
        ("lat1,lon1,lat2,lon2\n1,2,3,4", "--columns", {"columns": ["lon2", "lat2"]}, [3, 4]),
        ("lat,other\n1,2\n3,4", "--metric", {"metric": "haversine"}, [1, 2]),
        (
            "n,x,y\nЛипиця,1,2".encode("cp1251"),
            "line 2.*--encoding",
            {"encoding": "cp1251"},
            [1, 2],
        ),
        ("n,x,y\nŁódź,1,2".encode("cp1250"), "line 2.*--encoding", {"encoding": "cp1250"}, [1, 2]),
    ],
)
def test_the_option_that_a_message_names_settles_it(read, content, message, options, first_point):
    with pytest.raises(InputError, match=message):
        read(content)
    assert read(content, **options).points[0].tolist() == first_point


def test_a_third_coordinate(read):
    assert read("Z (mm),X (mm),Y (mm)\n3,1,2").points.tolist() == [[1, 2, 3]]


def test_on_a_map_x_is_the_longitude(read):
    assert read("x,y\n170,10", metric="haversine").points.tolist() == [[10, 170]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("x,y\n", "no cities"),
        ("Dear diary", "Expected a TSPLIB file"),
        (b"PK\x03\x04", "save the sheet as CSV"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (PLACES.replace("8.5", ""), "line 2, column 'lon': there is no longitude"),
        (PLACES.replace("8.5", "8.5N"), "line 2, column 'lon': '8.5N' is not a longitude"),
        (PLACES.replace("40.75", "140"), "line 4, column 'lat' is 140"),
        (PLACES.replace("40.75", "NaN"), "line 4, column 'lat' is nan"),
        (PLACES.replace("New York", "York, New"), "line 4 has 4 cells"),
        ('x,y,note\n1,2,"open\n3,4,b\n5,6,c', "line 2: a quotation mark"),
        ("x,y\n1,5,2,5\n3,5,4,5", "line 2 has 4 cells"),
        ("x;y\n1,5;2\n3.25;4", "line 3, column 'x': '3.25' does not fit"),
        ("a,1,oops\nb,3,4\nc,5,6\nd,7,8", "line 1, column 3: 'oops'"),
        ("#DIV/0!,2\n3,4\n5,6", "line 1, column 1: '#DIV/0!'"),
        ("n,x,y\na,1,2\nb,3,4\nTotal,4,6", "line 4 holds the columns' totals"),
        (",7,9\n7,,3\n9,3,", "line 1 could hold labels or distances"),
        ("1 2\n3\n5 6", "line 2, column 2: there is no number"),
        (",a,b,c\na,0,1,2\nb,3,0,4", "3 columns and 2 rows"),
        (",a,b,c\na,0,1,2\nb,3,0,4\nd,5,6,0", "line 4: .*'d' heads no column"),
        (",a,b,c,d\na\nb,1\nc,2,3\nd,,5,6", "line 5, column 'a' is empty"),
        (",a,b,c\na,0,,2\nb,3,0,4\nc,5,6,0", "line 2, column 'b' is empty. Write inf"),
    ],
)
def test_errors_name_the_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("header", ["from,to,cost\n", "Streets\nsource,target,km\n", ""])
def test_named_edges_are_read_in_any_order(read, header):
    streets = ["Depot,Mill,4", "Mill,Quay,3", "Quay,Depot,5", "Mill,Farm,2", "Farm,Mill,2"]
    for rows in itertools.permutations(streets):
        problem = read(header + "\n".join(rows))
        assert problem.length([*map(problem.names.index, ["Depot", "Farm", "Mill", "Quay"])]) == 16
