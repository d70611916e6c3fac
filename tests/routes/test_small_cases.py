"""Every method gives the right answer to small cases that were worked out by hand."""

import json
from math import inf

import pytest
import tspmeta
from tspmeta import NoRouteError, Problem
from tspmeta._methods.registry import presets

LINE = [[8, 0], [0, 0], [2, 0], [13, 0], [5, 0]]
CASES = [
    {"points": LINE, "options": {"closed": False}, "length": 13},
    {"points": LINE, "options": {"closed": False, "start": 4}, "length": 18},
    {"points": LINE, "options": {"end": 2}, "length": 15},
    {"points": LINE, "options": {"start": 2, "end": 0}, "length": 20},
    {"points": LINE, "options": {"start": 3}, "length": 26},
    {"points": [[0, 0], [0.12, 0], [0.12, 0.05], [0, 0.05]], "length": 0.34},
    {"points": [[0, 0], [12, 0], [12, 5], [0, 5]], "options": {"required": [[1, 3]]}, "length": 36},
    {"points": [[1, 1]] * 5, "length": 0},
    {"points": [[1, 1]], "options": {"start": 0, "end": 0}, "length": 0},
    {"points": [[0, 0], [3, 4]], "length": 10},
    {"matrix": [[0, 6], [2, 0]], "options": {"closed": False}, "length": 2},
    {"matrix": [[0, 9, 2], [2, 0, 9], [9, 2, 0]], "length": 6},
    {"matrix": [[0, 7, -1, 7], [7, 0, 7, -3], [7, -2, 0, 7], [-4, 7, 7, 0]], "length": -10},
    {"matrix": [[0, 9, 1, inf], [9, 0, 9, 1], [1, 9, 0, 9], [inf, 1, 9, 0]], "length": 20},
    {"matrix": [[0, 1, 1, 1], *[[1, inf, inf, inf]] * 3], "raises": "NoRouteError"},
]


def check_answer(case, method):
    options = case.get("options", {})
    if "points" in case:
        problem = Problem.from_points(case["points"], **options)
    else:
        costs = [[inf if cost == "inf" else cost for cost in row] for row in case["matrix"]]
        problem = Problem.from_matrix(costs, **options)
    if "raises" in case:
        with pytest.raises(NoRouteError):
            tspmeta.solve(problem, method, seed=1, iterations=20)
        return
    result = tspmeta.solve(problem, method, seed=1, iterations=20)
    assert result.length == pytest.approx(case["length"], rel=1e-12), case
    assert result.length == problem.length(result.tour)


@pytest.mark.parametrize("method", presets())
def test_own_cases(method):
    for case in CASES:
        check_answer(case, method)


@pytest.mark.parametrize("method", presets())
def test_cases_beside_the_data(method, data_dir):
    path = data_dir.parent / "cases" / "small.json"
    if not path.exists():
        pytest.skip(f"there is no {path}")
    cases = json.loads(path.read_text())
    assert cases
    for case in cases:
        check_answer(case, method)


def test_linhp318_keeps_its_fixed_edge(data_dir):
    problem = tspmeta.read(data_dir / "tsp" / "linhp318.tsp")
    result = tspmeta.solve(problem, seed=1, target=45214, time_limit=60)
    assert result.length == 45214
    tour = result.tour.tolist()
    assert 213 in (tour[1], tour[-1])
