"""Each engine of a proof against brute force, or against an engine that was checked so."""

import math

import numpy as np
import pytest
import test_truth
import tspmeta
from hypothesis import given, settings
from hypothesis import strategies as st
from route_oracle import KINDS, SHAPES, close_to, make_case
from tspmeta import NoRouteError, Problem
from tspmeta._driver.search import SolverView
from tspmeta._driver.subsets import solve_by_subsets
from tspmeta._methods.strong.cutting.programme import Programme
from tspmeta._methods.strong.cutting.tree import Tree
from tspmeta._native import proof

SEEDS = st.integers(0, 2**32)


def by_one_trees(search):
    tour, is_proven = proof.branch_and_bound(search.costs, 10**7)
    assert is_proven
    SolverView(search).record_optimum(tour)
    yield


def by_cutting(search):
    """Starts from a random tour, so that the tree has to find the optimum itself."""
    search.evaluate(search.rng.permutation(len(search.costs)))
    tree = Tree(SolverView(search))
    yield from tree.forbid_subtours()
    yield from tree.explore()


def solve(problem, engine, **options):
    return tspmeta.solve(problem, engine, seed=0, iterations=10**6, **options)


def awkward(cities, seed, symmetric):
    """Return costs whose relaxation is far from a tour: cheap triangles, joined at a price."""
    rng = np.random.default_rng(seed)
    triangle = rng.permutation(cities) // 3
    costs = rng.integers(20, 24, (cities, cities))
    costs[triangle[:, None] == triangle] -= 20
    partner = rng.permutation(cities)
    costs[partner[0:-1:2], partner[1::2]] = -3
    return np.minimum(costs, costs.T) if symmetric else costs


@pytest.mark.parametrize("engine", [solve_by_subsets, by_one_trees, by_cutting])
@settings(max_examples=120)
@given(st.sampled_from(KINDS), st.sampled_from(SHAPES), st.integers(4, 6), SEEDS)
def test_every_engine_agrees_with_brute_force(engine, kind, shape, cities, seed):
    case = make_case(kind, shape, cities, seed)
    if (optimum := case.optimum()) == math.inf:
        with pytest.raises(NoRouteError, match="No route exists"):
            solve(case.problem, engine)
        return
    result = solve(case.problem, engine)
    case.check(result)
    assert (result.length, result.optimal) == (close_to(optimum), True)
    assert result.length >= result.lower_bound == close_to(optimum)


@settings(max_examples=120)
@given(test_truth.cases([*test_truth.SOLVABLE, *test_truth.HOPELESS], st.integers(7, 12)))
def test_on_costs_of_wild_sizes_cutting_claims_only_the_truth(case):
    result, known = (solve(case.problem, engine) for engine in (by_cutting, solve_by_subsets))
    case.optimum = case.length(known.tour.tolist())
    assert case.is_shortest(result) or not result.optimal
    assert result.lower_bound <= case.optimum or result.lower_bound == known.length


@pytest.mark.parametrize("has_combs", [False, True])
@settings(max_examples=40)
@given(st.integers(12, 17), SEEDS, st.booleans())
def test_no_bound_on_the_way_exceeds_the_optimum(has_combs, monkeypatch, cities, seed, symmetric):
    if not has_combs:  # That leaves the work to the branches.
        monkeypatch.setattr(Programme, "cut_combs", lambda *_: False)
    problem, bounds = Problem.from_matrix(awkward(cities, seed, symmetric)), []
    result = solve(problem, by_cutting, callback=lambda now: bounds.append(now.lower_bound))
    assert bounds == sorted(bounds)
    assert result.length == bounds[-1] == solve(problem, solve_by_subsets).length


@settings(max_examples=25)
@given(st.integers(10, 14), SEEDS, st.booleans(), st.sampled_from([0.01, 0.3, 30]))
def test_a_solver_whose_duals_are_wrong_cannot_make_a_false_proof(
    monkeypatch, cities, seed, symmetric, error
):
    rng, price = np.random.default_rng(seed), Programme.price

    def misled(self, cutoff):
        self._duals = (self._duals * rng.normal(1, error, len(self._duals))).tolist()
        return price(self, cutoff)

    problem = Problem.from_matrix(awkward(cities, seed, symmetric))
    with monkeypatch.context() as patch:
        patch.setattr(Programme, "price", misled)
        result = tspmeta.solve(problem, by_cutting, seed=0, iterations=60)
    assert result.lower_bound <= solve(problem, solve_by_subsets).length


def test_a_graph_without_a_round_trip_is_proven_to_have_none():
    # Each of 31 cities is joined only to the 30 others, so no tour can alternate between them.
    side = np.arange(61) < 31
    costs = np.where(side[:, None] != side, np.random.default_rng(0).random((61, 61)), np.inf)
    with pytest.raises(NoRouteError, match="No route exists"):
        tspmeta.solve(Problem.from_matrix(costs), "exact")


def test_three_parts_that_hang_on_two_cities_are_proven_to_have_no_route():
    part = np.append(np.arange(150) // 50, [-1, -1])
    is_joined = (part[:, None] == part) | (part[:, None] < 0) | (part < 0)
    with pytest.raises(NoRouteError, match="No route exists"):
        tspmeta.solve(Problem.from_matrix(np.where(is_joined, 1, np.inf)), "exact")


def test_no_branch_is_dropped_that_holds_a_tour_one_step_shorter(monkeypatch):
    monkeypatch.setattr(Programme, "cut_combs", lambda *_: False)
    branched = 0
    for seed in range(25):
        # Small discounts break the ties between the optimal tours of large, round costs.
        costs = 1000 * (awkward(15, seed, symmetric=True) + 100)
        best = solve(Problem.from_matrix(costs), solve_by_subsets)
        rng = np.random.default_rng(seed)
        discounts = rng.random(costs.shape) < 0.15
        problem = Problem.from_matrix(costs - (discounts | discounts.T))
        trees = []

        def from_a_near_optimum(search, start=best.tour, trees=trees):
            search.evaluate(start)
            trees.append(Tree(SolverView(search)))
            yield from trees[0].forbid_subtours()
            yield from trees[0].explore()

        result = solve(problem, from_a_near_optimum)
        assert result.optimal and result.length == solve(problem, solve_by_subsets).length
        branched += trees[0].branches > 1 and result.length < problem.length(best.tour)
    assert branched


@pytest.mark.parametrize("seed", [242, 698])
def test_cutting_ends_where_floats_cannot_tell_the_tours_apart(seed):
    result = solve(test_truth.Case("tolls", "open", 9, seed).problem, by_cutting)
    assert result.stop_reason == "finished"
    assert result.iterations < 2000
