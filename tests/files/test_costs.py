"""Matrices with gaps, triangles, condensed vectors, and costs that a function gives."""

import io
from math import inf, nan

import numpy as np
import pandas as pd
import pytest
import tspmeta
from tspmeta import InputError, InputWarning, Problem

pytestmark = pytest.mark.filterwarnings("error")

FULL = [[0, 3, 5, 9], [3, 0, 4, 8], [5, 4, 0, 6], [9, 8, 6, 0]]
GAPS = [[0, 3, inf, 9], [3, 0, 4, inf], [inf, 4, 0, 6], [9, inf, 6, 0]]


def text(rows, gap=None, delimiter=","):
    return "\n".join(
        delimiter.join(gap if cost == inf else str(cost) for cost in row) for row in rows
    )


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("0\n3 0\n5 4 0\n9 8 6 0", None),
        ("4\n0\n3,0\n5,4,0\n9,8,6,0", None),
        ("3\n5 4\n9 8 6", None),
        ("4\n3\n5 4\n9 8 6", None),
        ("0 3 5 9\n0 4 8\n0 6\n0", None),
        ("3 5 9\n4 8\n6", None),
        ("0,3,5,9\n,0,4,8\n,,0,6\n,,,0", None),
        (",3,5,9\n,,4,8\n,,,6\n,,,", None),
        ("0,,,\n3,0,,\n5,4,0,\n9,8,6,0", None),
        ("-\n3 -\n5 4 -\n9 8 6 -", None),
        ("4\na\nb 3\nc 5 4\nd 9 8 6", "abcd"),
        ("Distances\na 0\nb 3 0\nc 5 4 0\nd 9 8 6 0", "abcd"),
        ("a b c d\n0\n3 0\n5 4 0\n9 8 6 0", "abcd"),
        (" a b c d\na 0 3 5 9\nb 0 4 8\nc 0 6\nd 0", "abcd"),
        ('"a" "b" "c" "d"\n"a" 0 NA NA NA\n"b" 3 0 NA NA\n"c" 5 4 0 NA\n"d" 9 8 6 0', "abcd"),
        (
            '"V1" "V2" "V3" "V4"\n'
            + "\n".join(f'"{i + 1}" {text([row], "", " ")}' for i, row in enumerate(FULL)),
            None,
        ),
        ("4 4\n" + text(FULL), None),
        ("3,5,9\n,4,8\n,,6", None),
        ("a,,0\nb,55107,3,0\nc,55114,5,4,0\nd,55121,9,8,6,0", "abcd"),
        (",,a,b,c,d\n,,71,72,73,74\na,71,0\nb,72,3,0\nc,73,5,4,0\nd,74,9,8,6,0", "abcd"),
        (",a,b,c\nb,3\nc,5,4\nd,9,8,6", "abcd"),
        ("a\n3,b\n5,4,c\n9,8,6,d", "abcd"),
        ("Stop 1,Stop 2,Stop 3,Stop 4\n" + text(FULL), [f"Stop {i}" for i in "1234"]),
        (pd.DataFrame(FULL).to_json(orient="records"), None),
        (pd.DataFrame(FULL).to_csv(), "0123"),
        (pd.DataFrame(FULL).to_csv(index=False), None),
    ],
)
def test_one_triangle_or_both(read, content, names):
    problem = read(content)
    assert (problem.matrix.tolist(), problem.integral) == (FULL, True)
    assert problem.names == (names and tuple(names))


def test_a_triangle_of_zeros_is_told(read):
    content = text(np.triu(FULL))
    assert read(content, warns="lower triangle.*--undirected").matrix.tolist() == FULL
    assert read(content, directed=False).matrix.tolist() == FULL
    assert read(content, missing=()).matrix.tolist() == np.triu(FULL).tolist()
    with pytest.warns(InputWarning, match=r"costs \+ costs.T"):
        assert not Problem.from_matrix(np.triu(FULL)).symmetric


@pytest.mark.parametrize("gap", [0, -1, -999])
def test_stand_ins_for_no_edge_are_told(read, gap):
    costs = np.where(np.isinf(GAPS), gap, GAPS).astype(int)
    assert read(text(costs), warns=f"--missing={gap}").matrix.tolist() == costs.tolist()
    with pytest.warns(InputWarning, match=f"missing={gap}"):
        Problem.from_matrix(costs)
    for make in (
        lambda **own: read(text(costs), **own),
        lambda **own: Problem.from_matrix(costs, **own),
    ):
        assert make(missing=()).matrix.tolist() == costs.tolist()
        assert (make(missing=gap).matrix.tolist(), make(missing=[gap]).integral) == (GAPS, True)


def test_repeated_places_and_real_negative_costs_get_no_warning():
    places = np.array([0, 0, 0, 4, 4, 9])
    assert len(Problem.from_matrix(abs(places - places[:, None]))) == 6
    assert len(Problem.from_matrix([[0, -1, 2], [-3, 0, 1], [4, 5, 0]])) == 3


@pytest.mark.parametrize(
    ("gap", "missing"), [("", ""), ("NA", nan), ("null", [None]), ("x", "x"), ("-", ["-"])]
)
def test_blank_cells_need_to_be_named(read, gap, missing):
    with pytest.raises(InputError, match=r"line 1, column 3.*--missing"):
        read(text(GAPS, gap))
    problem = read(text(GAPS, gap), missing=missing)
    assert (problem.matrix.tolist(), problem.integral) == (GAPS, True)


@pytest.mark.parametrize(
    "costs",
    [
        np.where(np.isinf(GAPS), nan, GAPS),
        [[None if cost == inf else cost for cost in row] for row in GAPS],
        pd.read_csv(io.StringIO(text(GAPS, "")), header=None, dtype="Int64"),
        [3, nan, 9, 4, nan, 6],
    ],
)
def test_nan_and_none_need_to_be_named(costs):
    with pytest.raises(InputError, match=r"costs\[0, 2\].*missing="):
        Problem.from_matrix(costs)
    assert Problem.from_matrix(costs, missing=nan).matrix.tolist() == GAPS


def test_long_integers_stay_exact(read):
    assert read(f"0,1,{2**60 + 1}\n1,0,2\n3,2,0").matrix[0, 2] == 2**60 + 1


def test_a_decimal_comma_far_down_decides(read):
    costs = (1 + np.arange(36).reshape(6, 6)) * (1 - np.eye(6, dtype=int))
    problem = read(text(costs, delimiter="\t").replace("35", "3,5").replace("34", "1.234"))
    assert problem.matrix[5, 3:5].tolist() == [1234, 3.5]


def test_a_condensed_vector():
    problem = Problem.from_matrix(np.array([3, 5, 9, 4, 8, 6]))
    assert (problem.matrix.tolist(), problem.integral) == (FULL, True)
    with pytest.raises(InputError, match="vector of 5"):
        Problem.from_matrix([1, 2, 3, 4, 5])


def test_a_function_of_any_objects():
    words = ["ab", "abcdef", "a", "abc"]
    problem = Problem.from_points(
        words, lambda a, b: len(b) - len(a) if b > a else 9, words, closed=False
    )
    result = tspmeta.solve(problem)
    assert (result.route, result.length) == (sorted(words), 5)
    with pytest.raises(InputError, match=r"metric\(points\[0\], points\[1\]\) is None, .*number.$"):
        Problem.from_points(words, lambda a, b: None)


@pytest.mark.parametrize(("cities", "dimensions"), [(9, 2), (900, 3), (200, 40)])
def test_cosine_is_solved_as_its_matrix(cities, dimensions):
    rng = np.random.default_rng(0)
    units = rng.normal(size=(cities, dimensions))
    units /= np.linalg.norm(units, axis=1, keepdims=True)
    matrix = Problem.from_matrix(1 - units @ units.T)
    problem = Problem.from_points(units * 10.0 ** rng.integers(-200, 100, (cities, 1)), "cosine")
    result = tspmeta.solve(problem, seed=0, iterations=12)
    assert result.length == pytest.approx(matrix.length(result.tour))
    assert result.length < 1.02 * tspmeta.solve(matrix, seed=0, iterations=12).length
    assert 0.9 * result.length < tspmeta.lower_bound(problem) <= result.length


def test_a_zero_vector_has_no_cosine():
    with pytest.raises(InputError, match=r"points\[1, 0\].*all zeros"):
        Problem.from_points([[1, 2], [0, 0]], "cosine")
