"""Every shape of route with every kind of cost, against brute force and beyond its reach."""

import math

import pytest
import tspmeta
from hypothesis import given, settings
from hypothesis import strategies as st
from route_oracle import KINDS, SHAPES, close_to, make_case, planted_case
from tspmeta import NoRouteError
from tspmeta._methods.registry import presets

SEARCHES = [name for name in presets() if name != "exact"]
seeds = st.integers(0, 2**32)
shapes = st.sampled_from(SHAPES)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(shape=shapes, cities=st.integers(1, 6), seed=seeds)
def test_auto_and_exact_agree_with_brute_force(kind, shape, cities, seed):
    case = make_case(kind, shape, cities, seed)
    optimum = case.optimum()
    for method in ("auto", "exact"):
        if optimum == math.inf:
            with pytest.raises(NoRouteError, match="No route exists"):
                tspmeta.solve(case.problem, method)
        else:
            result = tspmeta.solve(case.problem, method)
            case.check(result)
            assert result.length == close_to(optimum)
            assert result.optimal


@pytest.mark.parametrize("method", SEARCHES)
@settings(max_examples=25)
@given(kind=st.sampled_from(KINDS), shape=shapes, cities=st.integers(1, 6), seed=seeds)
def test_no_method_claims_more_than_brute_force_allows(method, kind, shape, cities, seed):
    case = make_case(kind, shape, cities, seed)
    if case.optimum() == math.inf:
        with pytest.raises(NoRouteError, match="No route exists"):
            tspmeta.solve(case.problem, method, seed=seed, iterations=3)
    else:
        result = tspmeta.solve(case.problem, method, seed=seed, iterations=3)
        case.check(result)
        assert not result.optimal or result.length == close_to(case.optimum())


@pytest.mark.parametrize("method", SEARCHES)
def test_every_method_returns_a_true_route_at_30_to_60_cities(method):
    for turn, kind in enumerate(KINDS, SEARCHES.index(method)):
        case = make_case(kind, SHAPES[turn % len(SHAPES)], 30 + turn * 7 % 31, seed=turn)
        case.check(tspmeta.solve(case.problem, method, seed=turn, iterations=2))


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize("shape", ["closed from", "open", "open from to"])
def test_a_warm_start_never_comes_back_worse(method, shape):
    case = planted_case(shape, 40, seed=1, scale=0.1, symmetric=shape == "open")
    result = tspmeta.solve(case.problem, method, seed=1, iterations=2, initial=case.witness)
    case.check(result)
    assert result.length == close_to(case.length(case.witness))


@pytest.mark.parametrize("method", ["auto", "ils", "eax"])
@settings(max_examples=20)
@given(
    shape=shapes,
    cities=st.integers(30, 60),
    seed=seeds,
    scale=st.sampled_from([1e-12, 1, 1e15]),
    symmetric=st.booleans(),
)
def test_the_strong_methods_find_a_planted_optimum(method, shape, cities, seed, scale, symmetric):
    case = planted_case(shape, cities, seed, scale, symmetric)
    optimum = case.length(case.witness)
    result = tspmeta.solve(case.problem, method, seed=seed, target=optimum * (1 + 1e-9))
    case.check(result)
    assert result.length == close_to(optimum)


@pytest.mark.parametrize("scale", [1e-12, 1, 1e15])
@pytest.mark.parametrize("closed", [True, False])
def test_points_on_a_circle_are_visited_in_turn_at_any_scale(scale, closed):
    angles = [2 * math.pi * (city * 17 % 45) / 45 for city in range(45)]
    points = [(scale * math.cos(angle), scale * math.sin(angle)) for angle in angles]
    result = tspmeta.solve(tspmeta.Problem.from_points(points, closed=closed), seed=1)
    assert result.length == close_to((44 + closed) * 2 * math.sin(math.pi / 45) * scale)


def test_one_huge_cost_does_not_blur_the_small_ones():
    case = planted_case("closed", 40, seed=2, scale=1e-12, symmetric=True)
    a, b = case.witness[0], case.witness[9]
    case.costs[a][b] = case.costs[b][a] = 1e15
    result = tspmeta.solve(tspmeta.Problem.from_matrix(case.costs), seed=1)
    assert result.length == close_to(40e-12)
