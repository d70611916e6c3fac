"""Problems take any reasonable input, measure exactly, and name what is wrong with the rest."""

import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from math import inf, nan, pi

import numpy as np
import pandas as pd
import pytest
import tspmeta
from tspmeta import InputError, Problem

SQUARE = [[0, 0], [4, 0], [4, 3], [0, 3]]
COSTS = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


@pytest.mark.parametrize("dtype", ["u1", "i2", ">i4", "u8", "f2", "f4", ">f8", "g", "O"])
@pytest.mark.parametrize(
    "view", [np.asfortranarray, lambda a: a.repeat(2, 1)[:, ::2], lambda a: a[::-1].copy()[::-1]]
)
def test_any_dtype_and_stride(dtype, view):
    assert Problem.from_points(view(np.array(SQUARE, dtype))).length([0, 1, 2, 3]) == 14
    length = Problem.from_matrix(view(np.array(COSTS, dtype))).length([0, 1, 2])
    assert length == 10
    assert type(length) is (float if np.dtype(dtype).kind == "f" else int)


@pytest.mark.parametrize(
    ("metric", "length"), [("euclidean", 18), ("MANHATTAN", 22), ("chebyshev", 16), ("euc_2d", 18)]
)
def test_metrics(metric, length):
    assert Problem.from_points(SQUARE, metric).length([0, 2, 3, 1]) == length


def test_great_circles_cross_the_date_line():
    problem = Problem.from_points([[0, 179.5], [0, -179.5]], "haversine", closed=False)
    assert problem.length([0, 1]) == pytest.approx(6371 * pi / 180, rel=1e-5)


def test_integer_lengths_are_exact_beyond_64_bits():
    big = 2**63 - 1
    assert Problem.from_matrix([[0, big, 1], [1, 0, big], [big, 1, 0]]).length([0, 1, 2]) == 3 * big


def test_float_lengths_survive_cancellation():
    problem = Problem.from_matrix([[0, 1e20, 0], [0, 0, 0.5], [-1e20, 0, 0]])
    assert problem.length([0, 1, 2]) == 0.5


def test_integers_beside_inf_stay_integers():
    problem = Problem.from_matrix([[inf, 1, inf], [3, inf, 4], [5, 6, inf]])
    assert repr(problem.length([0, 1, 2])) == "10"
    assert problem.length([0, 2, 1]) == inf


def test_the_diagonal_is_ignored_and_other_number_types_are_taken():
    problem = Problem.from_matrix([[nan, Decimal("0.5")], [Fraction(1, 4), None]])
    assert problem.length([0, 1]) == 0.75


def test_problems_are_immutable_copies_and_pickle():
    costs = np.array(COSTS) + 1
    problem = Problem.from_matrix(costs, ["a", "b", "c"], end="c", required=[("a", "b")])
    assert costs[0, 0] == 1
    costs[:] = 0
    for each in (problem, pickle.loads(pickle.dumps(problem))):
        assert (each.length([0, 1, 2]), each.closed, each.required) == (7, False, ((0, 1),))
        assert repr(each) == "<Problem: 3 cities, asymmetric matrix, open, to 'c', 1 required edge>"
        with pytest.raises(ValueError, match="read-only"):
            each.matrix[0, 1] = 9
        with pytest.raises(AttributeError):
            each.closed = True


def test_frames_give_names_and_columns():
    frame = pd.DataFrame({"Lon": [10, 20], "town": ["a", "b"], "people": [5, 6], "Lat": [1, 2]})
    problem = Problem.from_points(frame, "haversine", start="B")
    assert (problem.points.tolist(), problem.names, problem.start) == (
        [[1, 10], [2, 20]],
        ("a", "b"),
        1,
    )
    table = pd.DataFrame(COSTS, index=list("abc"), columns=list("abc"), dtype="Int64")
    problem = Problem.from_matrix(table[["c", "a", "b"]])
    assert (problem.matrix.tolist(), problem.names, problem.integral) == (COSTS, tuple("abc"), True)


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ([], {}, "empty"),
        (None, {}, "is None"),
        ([1, 2, 3], {}, r"shape \(3,\)"),
        ([[0, 0], [1]], {}, r"points\[1\] has 1 values"),
        ([[0, 0], [1, nan]], {}, r"points\[1, 1\] is nan"),
        ([[0, 0], [inf, 1]], {}, r"points\[1, 0\] is inf"),
        ([[0, 0], [1, "2"]], {}, r"points\[1, 1\] is '2'"),
        ([[0, 0], [1, None]], {}, r"points\[1, 1\] is None"),
        ([[0, 0], [1, 10**400]], {}, r"points\[1, 1\] is a huge integer"),
        (np.array([[1j, 0]]), {}, r"points\[0, 0\]"),
        (pd.DataFrame({"x": [1, None], "y": [1, 2]}, dtype="Int64"), {}, r"points\[1, 0\]"),
        ([[120, 30]], {"metric": "haversine"}, "latitude comes first"),
        (SQUARE, {"metric": "EUC_3D"}, "needs 3 coordinates"),
        (SQUARE, {"metric": "euclidian"}, "Did you mean 'euclidean'"),
        (SQUARE, {"names": ["a"]}, "1 entries for 4"),
        (SQUARE, {"start": 4}, "from 0 to 3"),
        (SQUARE, {"start": 1.5}, "index or name"),
        (SQUARE, {"start": "a"}, "no names"),
        (SQUARE, {"closed": "no"}, "True or False"),
        (SQUARE, {"names": ["Oslo", "b", "c", "d"], "end": "Olso"}, "Did you mean 'Oslo'"),
        (SQUARE, {"names": list("aabc"), "start": "a"}, "2 cities are named"),
        (SQUARE, {"required": (0, 1)}, r"required\[0\] is 0, not a pair"),
        (SQUARE, {"required": [(1, 1)]}, "to itself"),
        (SQUARE, {"required": [(0, 1), (0, 2), (0, 3)]}, "touch city 0"),
        (SQUARE, {"required": [(0, 1), (1, 2), (2, 0)]}, "loop of 3"),
        (SQUARE, {"required": [(0, 1), (1, 2)], "end": 1}, "begins or ends"),
        (SQUARE, {"required": [(0, 1)], "start": 0, "end": 1}, "only 2 of the 4"),
    ],
)
def test_bad_points(points, options, message):
    with pytest.raises(InputError, match=message):
        Problem.from_points(points, **options)


@pytest.mark.parametrize(
    ("costs", "options", "message"),
    [
        (SQUARE, {}, "4 rows and 2 columns"),
        ([[0, nan], [1, 0]], {}, r"costs\[0, 1\] is nan"),
        ([[0, 1], [-inf, 0]], {}, r"costs\[1, 0\] is -inf"),
        ([[0, 1], [2**63, 0]], {}, r"costs\[1, 0\].*64 bits"),
        (np.array([[0, 1], [2**63, 0]], "u8"), {}, r"costs\[1, 0\].*64 bits"),
        ([[0, inf], [2**53 + 1, 0]], {}, r"costs\[1, 0\].*2\*\*53"),
        (np.ma.masked_equal(COSTS, 4), {}, "masked"),
        ([[0, inf], [1, 0]], {"required": [(0, 1)]}, "missing"),
        (COSTS, {"required": [(0, 1), (0, 2)]}, "leave city 0"),
        (COSTS, {"required": [(0, 1), (1, 0)]}, "loop of 2"),
    ],
)
def test_bad_matrices(costs, options, message):
    with pytest.raises(InputError, match=message):
        Problem.from_matrix(costs, **options)


@pytest.mark.parametrize(
    ("tour", "message"),
    [
        ([0, 1, 2], "3 cities, but the problem has 4"),
        ([0, 1, 2, 3, 0], "Leave out the return"),
        ([1, 2, 3, 4], "4 at position 3"),
        ([0, -1, 2, 3], "-1 at position 1"),
        ([0, 1, 2, 2**32 + 3], "at position 3"),
        ([0, 1.5, 2, 3], "1.5 at position 1"),
        ([0, None, 2, 3], "None at position 1"),
        ([0, 1, 1, 3], "city 1 at positions 1 and 2, and never city 2"),
        ([[0, 1], [2, 3]], "flat"),
    ],
)
def test_bad_tours(tour, message):
    with pytest.raises(InputError, match=message):
        Problem.from_points(SQUARE).length(tour)


def test_importing_loads_no_heavy_library():
    heavy = "{'rich', 'matplotlib', 'pandas', 'scipy'}"
    code = f"import sys, tspmeta; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_equal_ends_mean_a_round_trip():
    for problem in (
        Problem.from_points(SQUARE, start=2, end=2),
        Problem.from_points(SQUARE, names=list("abcd"), closed=False, start="c", end=2),
        Problem.from_graph([(0, 1, 1), (1, 2, 1), (2, 0, 1)], directed=False, start=2, end=2),
    ):
        assert (problem.closed, problem.start, problem.end) == (True, 2, None)


@pytest.mark.parametrize("shape", [{"start": 1}, {"end": 2}, {"required": [(1, 2), (2, 3)]}])
def test_a_number_that_is_another_citys_name_gets_one_warning(shape, recwarn):
    Problem.from_points(SQUARE, names=[0, 1, 2, 3], **shape)
    assert not recwarn
    Problem.from_points(SQUARE, names=[1, 2, 3, 4], **shape)
    assert ["pass the text" in str(warning.message) for warning in recwarn] == [True]
    with pytest.raises(InputError, match='pass the text "101"'):
        Problem.from_points(SQUARE, names=range(101, 105), start=101)


def test_names_are_looked_up_without_a_scan_for_each(monkeypatch):
    folds = []
    monkeypatch.setattr(
        "tspmeta._model.cities.folded", lambda name: folds.append(name) or name.lower()
    )
    names = [f"s{i}" for i in range(200)]
    pairs = [(a.upper(), b.upper()) for a, b in zip(names[::2], names[1::2], strict=True)]
    assert Problem.from_points(np.zeros((200, 2)), names=names, required=pairs).required[7] == (
        14,
        15,
    )
    assert len(folds) == 400


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_a_matrix_that_is_asymmetric_only_by_rounding_is_symmetric(scale):
    costs = scale * (1 - np.corrcoef(np.random.default_rng(0).random((50, 9))))
    np.fill_diagonal(costs, 0)
    problem = Problem.from_matrix(costs)
    assert (costs != costs.T).any()
    assert problem.symmetric
    assert (problem.matrix == costs).all()
    searched = tspmeta.operators.Costs(problem).matrix()
    assert (searched == searched.T).all()
    assert tspmeta.solve(problem, "exact").optimal


@pytest.mark.parametrize("kind", ["one pair", "stand-ins", "offset", "one-way gap"])
def test_a_real_difference_keeps_a_matrix_directed(kind):
    rng = np.random.default_rng(0)
    noise, far = rng.random((30, 30)), rng.random((30, 30)) < 0.7
    costs = {"stand-ins": np.where(far | far.T, 1e18, noise), "offset": 1e13 + noise}.get(
        kind, noise + noise.T
    )
    costs[20, 9] += {"one pair": 1e-9, "one-way gap": np.inf}.get(kind, 0)
    assert not Problem.from_matrix(costs).symmetric
