"""An earlier result or a list of names as the warm start, after stops have come or gone."""

import itertools

import numpy as np
import pytest
import tspmeta
from tspmeta import InputError, Problem
from tspmeta._model.validity import route_fault

POINTS = np.random.default_rng(0).random((60, 2))
SHAPES = [
    {},
    {"start": "7"},
    {"closed": False},
    {"start": "7", "end": "9"},
    {"required": [("8", "9")]},
]


def among(cities, **shape):
    return Problem.from_points(POINTS[cities], names=[str(city) for city in cities], **shape)


def changed_day(seed, **shape):
    rng = np.random.default_rng(seed)
    return among(np.arange(55), **shape), among(rng.permutation(np.arange(4, 60)), **shape)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_old_order_is_kept_and_new_stops_go_in_cheaply(shape):
    yesterday, today = changed_day(1, **shape)
    old = tspmeta.solve(yesterday, seed=0)
    for initial in old, old.route, np.array(old.route):
        patched = tspmeta.solve(today, initial=initial, iterations=0)
        assert route_fault(today, patched.tour) is None
        assert patched.length < 1.15 * tspmeta.solve(today, seed=0).length
        kept = " ".join(name for name in patched.route if int(name) < 55)
        assert (
            kept in " ".join(2 * [name for name in old.route if int(name) >= 4]) or today.required
        )


@pytest.mark.parametrize("shape", [{}, {"start": "7"}, {"closed": False}])
def test_the_new_route_keeps_the_direction(shape):
    for seed in range(12):
        yesterday, today = changed_day(seed, **shape)
        names = tspmeta.solve(yesterday, seed=seed).route[:: (-1) ** seed]
        new = tspmeta.solve(today, initial=names, seed=seed)
        steps = set(zip(new.route, new.route[1:], strict=False))
        same, against = (len(steps & set(itertools.pairwise(way))) for way in (names, names[::-1]))
        assert same > against
        assert new.length == today.length(new.tour)


def test_an_old_plan_that_breaks_new_rules_is_no_error():
    yesterday, today = changed_day(0, start="7")
    old = tspmeta.solve(yesterday, seed=0)
    first, second = [name for name in old.route[1:] if int(name) >= 4][:2]
    ruled = today.with_rules(before=[(second, first)], one_of=[["56", "57"]], prizes={"58": 1})
    assert route_fault(ruled, tspmeta.solve(ruled, initial=old, seed=0).tour) is None


def test_a_graphs_labels_are_names():
    ring = [((0, k), (0, (k + 1) % 6), 1) for k in range(6)]
    problem = Problem.from_graph(ring, directed=False, start=(0, 0))
    backwards = [(0, -k % 6) for k in range(6)]
    assert tspmeta.solve(problem, initial=backwards[:4]).route == backwards


def test_plans_that_cannot_be_matched_are_refused():
    nameless = tspmeta.solve(Problem.from_points(POINTS[:9]))
    with pytest.raises(InputError, match="result for 9 cities, and this problem has 10"):
        tspmeta.solve(Problem.from_points(POINTS[:10]), initial=nameless)
    with pytest.raises(InputError, match="names no city"):
        tspmeta.solve(among(np.arange(9)), initial=["x", "y"])
