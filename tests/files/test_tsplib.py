"""TSPLIB problems and tours."""

import csv
import gzip

import numpy as np
import pytest
import tspmeta
from tspmeta import InputError

PLANE = """NAME: kite
TYPE: TSP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 2.5 0
3 2.5 6.25
EOF
"""
LAYOUTS = {
    "FULL_MATRIX": "9 1 2 3\n1 9 4 5\n2 4 9 6\n3 5 6 9",
    "UPPER_ROW": "1 2 3 4 5 6",
    "LOWER_ROW": "1 2 4 3 5 6",
    "UPPER_COL": "1 2 4 3 5 6",
    "LOWER_COL": "1 2 3 4 5 6",
    "UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0",
    "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
    "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
}


def explicit(layout, weights):
    return (
        f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{weights}\n"
    )


@pytest.mark.parametrize("layout", LAYOUTS)
def test_matrix_layouts(read, layout):
    problem = read(explicit(layout, LAYOUTS[layout]))
    assert problem.matrix.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
    assert problem.integral


def test_fractional_weights_are_not_rounded(read):
    assert read(explicit("UPPER_ROW", "1.5 2 3 4 5 6")).length(range(4)) == 14.5


@pytest.mark.parametrize(
    ("metric", "far", "distance"),
    [
        ("EUC_2D", "1.5 2", 3),
        ("CEIL_2D", "1 1", 2),
        ("MAN_2D", "1.4 -2.4", 4),
        ("MAX_2D", "1.4 -2.6", 3),
        ("ATT", "10 0", 4),
        ("GEO", "0 -0.30", 56),
        ("EUC_3D", "2 3 6", 7),
        ("MAN_3D", "2 3 6", 11),
        ("MAX_3D", "2 3 6", 6),
    ],
)
def test_distances(read, metric, far, distance):
    origin = " 0" * len(far.split())
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n1{origin}\n2 {far}\n"
    assert read(text).length([0, 1]) == 2 * distance


@pytest.mark.parametrize(
    "content",
    [
        PLANE.encode("utf-8-sig"),
        PLANE.encode("utf-16"),
        PLANE.encode("utf-16-be"),
        ("COMMENT: Города\n" + PLANE).encode("cp1251"),
        gzip.compress(PLANE.encode()),
        PLANE.replace("\n", "\r"),
        PLANE.replace("\n", " \r\n\r\n") + "\x1a",
        PLANE.replace(" ", "\xa0"),
        PLANE.replace(".", ","),
        PLANE.replace(":", " :").replace("EOF\n", ""),
        PLANE.lower(),
        "My kite\n\n" + PLANE,
        PLANE.replace("1 0 0\n2 2.5 0", "002 25e-1 0\n1 0 0"),
    ],
)
def test_untidy_files_read_like_clean_ones(read, content):
    problem = read(content)
    assert (problem.name, problem.metric) == ("kite", "EUC_2D")
    assert problem.points.tolist() == [[0, 0], [2.5, 0], [2.5, 6.25]]


def test_metric_and_shape_override_the_file(read):
    fixed = PLANE.replace("EOF", "FIXED_EDGES_SECTION\n1 3\n-1")
    problem = read(fixed, metric="manhattan", closed=False, required=[(0, 1)])
    assert (problem.length([1, 0, 2]), problem.required) == (11.25, ((0, 1), (0, 2)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLANE.replace("TSP", "CVRP"), "line 2: TYPE is 'CVRP'"),
        (PLANE.replace("DIMENSION: 3\n", ""), "DIMENSION is missing"),
        (PLANE.replace(": 3", ": 4"), "line 8: .* 3 cities, but DIMENSION is 4"),
        (PLANE.replace(": 3", ": 2"), "line 8: .* 3 cities, but DIMENSION is 2"),
        (PLANE.replace("EUC_2D", "EUC2D"), "line 4: .*Did you mean 'EUC_2D'"),
        (PLANE.replace("EUC_2D", "EUC_3D"), "line 6: EUC_3D needs 3"),
        (PLANE.replace("2 2.5 0", "2 2.5"), "line 7: expected 3 numbers"),
        (PLANE.replace("2 2.5 0", "2 2.5 O"), "line 7: 'O'"),
        (PLANE.replace("2 2.5 0", "2 2.5 nan"), "line 7: coordinate 2 is nan"),
        (PLANE.replace("2 2.5 0", "1 2.5 0"), "line 7: city number 1"),
        (PLANE.replace("2.5", "2,500").replace("6.25", "6"), "line 7: .*--decimal"),
        (PLANE.replace("EOF", "FIXED_EDGES_SECTION\n1 4\n-1"), "line 10: a fixed edge"),
        (PLANE.replace("EOF", "DIMENSION: 5"), "line 9: DIMENSION appears a second time"),
        (PLANE + PLANE, "line 9: more keywords follow EOF"),
        (PLANE[: PLANE.index("NODE")], "line 4: EUC_2D needs a NODE_COORD_SECTION"),
        (explicit("UPPER_ROW", "1 2 3\n4 5"), "line 6: .* needs 6 weights, but there are 5"),
        (explicit("UPPER_ROW", "1 2 3\n4 x 6"), "line 6: 'x'"),
        (explicit("SPIRAL", "1"), "line 3: .*EDGE_WEIGHT_FORMAT"),
        (gzip.compress(PLANE.encode())[:-9], "cut short"),
    ],
)
def test_errors_name_the_line(read, content, message):
    with pytest.raises(InputError, match=f"input: .*{message}"):
        read(content)


@pytest.mark.parametrize(
    "text",
    ["TYPE: TOUR\nTOUR_SECTION\n2 3\n1\n-1\n-1\nEOF", "2 3 1 2", "[1, 2, 0]", '{"tour": [1,2,0]}'],
)
def test_tours(tmp_path, text):
    (tmp_path / "tour").write_text(text)
    assert tspmeta.read_tour(tmp_path / "tour").tolist() == [1, 2, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("DIMENSION: 3\nTOUR_SECTION\n1\n2", "line 4: the tour has 2 cities, but DIMENSION is 3"),
        ("TOUR_SECTION\n1 2 2 -1", "city 2 at positions 2 and 3, and never city 3"),
        ("TOUR_SECTION\n1 2 -1\n2 1 -1", "line 3: a second tour"),
        ('{"format": "tspmeta-result", "version": 99, "tour": [0]}', "version 99.*Upgrade"),
        (PLANE, "no TOUR_SECTION"),
    ],
)
def test_bad_tour_files(tmp_path, text, message):
    (tmp_path / "tour").write_text(text)
    with pytest.raises(InputError, match=message):
        tspmeta.read_tour(tmp_path / "tour")


def test_every_public_instance_opens_and_every_optimal_tour_has_its_length(data_dir):
    with (data_dir / "optima.csv").open() as file:
        known = {row["name"]: row for row in csv.DictReader(file)}
    problems = {path.stem: tspmeta.read(path) for path in data_dir.glob("*tsp/*")}
    assert len(problems) == 150
    for name, problem in problems.items():
        assert len(problem) == int(known[name]["dimension"])
    tours = list(data_dir.glob("tours/*"))
    assert len(tours) == 32
    for path in tours:
        name = path.name.split(".")[0]
        assert problems[name].length(tspmeta.read_tour(path)) == int(known[name]["optimum"]), name
    for name, length in {"pcb442": 221440, "gr666": 423710, "att532": 309636}.items():
        assert problems[name].length(np.arange(len(problems[name]))) == length


@pytest.mark.parametrize(("name", "kind"), [("eil7.vrp", "CVRP"), ("alb1000.hcp", "HCP")])
def test_other_problems_are_refused_by_type(data_dir, name, kind):
    with pytest.raises(InputError, match=f"TYPE is '{kind}'"):
        tspmeta.read(data_dir / "other" / name)
