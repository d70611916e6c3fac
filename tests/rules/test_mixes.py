"""Random mixes of all the rules and shapes, against brute force and against each other."""

import numpy as np
import pytest
import tspmeta
from decoder_twin import decode
from rule_cases import Case, agree, random_case
from tspmeta import InputError, NoRouteError
from tspmeta._driver.objective import objective_of
from tspmeta._methods.registry import presets
from tspmeta._model.problem import rules_in
from tspmeta._model.validity import route_fault
from tspmeta._native import Context

pytestmark = pytest.mark.filterwarnings("ignore::tspmeta.InputWarning")
STAND_IN = 1e17


def outcome(case, method, **options):
    """Return the result and its rank by the judge, or None and the error's text."""
    try:
        result = tspmeta.solve(case.problem(), method, seed=1, threads=1, **options)
    except NoRouteError as error:
        return None, str(error)
    rank = case.rank(result.tour)
    assert rank is not None
    assert agree(rank, (result.lateness, -result.prize, result.length))
    assert sorted([*result.tour, *result.skipped]) == list(range(len(case.costs)))
    return result, rank


@pytest.mark.parametrize("cities", [1, 2, 3, 4, 5, 6])
def test_auto_and_exact_prove_what_brute_force_finds(cities):
    solvable = 0
    for seed in range(100):
        case = random_case(seed, cities)
        best = case.best_rank()
        solvable += best is not None
        for method in ("auto", "exact"):
            result, rank = outcome(case, method)
            if best is None:
                assert rank.startswith("No route exists"), seed
            else:
                assert result is not None and agree(rank, best), seed
                assert result.optimal or result.length > STAND_IN, seed
    assert solvable > 50


@pytest.mark.parametrize(
    "method", [name for name, method in presets().items() if method.takes_rules]
)
def test_every_method_keeps_the_rules_and_claims_no_more_than_is_true(method):
    optima = 0
    for seed in range(25):
        case = random_case(seed, 5)
        best, (result, rank) = case.best_rank(), outcome(case, method, iterations=3)
        if result is None:
            assert best is None or "may exist" in rank, seed
        else:
            assert agree(rank, best) or not result.optimal, seed
            optima += agree(rank, best)
    assert optima >= 8


@pytest.mark.parametrize("method", ["sa", "eax"])
def test_a_method_that_sees_only_edges_says_so(method):
    problem = tspmeta.Problem.from_points(np.eye(9)).with_rules(before=[(2, 1)])
    with pytest.raises(InputError, match=f"{method} judges tours by their edges alone"):
        tspmeta.solve(problem, method)


def test_the_search_without_beams_finds_what_exact_proves_on_14_cities():
    solvable = solved = 0
    for seed in range(40):
        case = random_case(seed, 14)
        (proven, best), (found, rank) = outcome(case, "exact"), outcome(case, "ils", iterations=20)
        assert proven is not None or found is None, seed
        if proven is not None and proven.length < STAND_IN:
            assert proven.optimal, seed
            assert found is None or agree(rank, best) or rank > best, seed
            solvable, solved = solvable + 1, solved + (found is not None and agree(rank, best))
    assert solved >= 0.9 * solvable > 20


def renumbered(case, order):
    """Return the same case with city `order[k]` as city k."""
    new = np.argsort(order).tolist()
    shape = {
        key: new[city]
        for key, city in {**case.shape, "start": case.start}.items()
        if key in ("start", "end") and city is not None
    }
    shape["required"] = [(new[a], new[b]) for a, b in case.shape.get("required", [])]
    rules = dict(case.rules)
    for key, value in case.rules.items():
        if isinstance(value, dict):
            rules[key] = {new[city]: own for city, own in value.items()}
        elif isinstance(value, list):
            rules[key] = [[new[city] for city in cities] for cities in value]
        elif key == "times":
            rules[key] = value[np.ix_(order, order)]
    return Case(case.costs[np.ix_(order, order)], None, {**shape, "closed": case.closed}, rules)


def test_a_problem_has_one_answer_as_points_or_a_matrix_in_any_numbering():
    for seed in range(60):
        case = random_case(seed, 11)
        other = renumbered(case, np.random.default_rng(seed).permutation(11))
        (one, rank), (another, other_rank) = outcome(case, "exact"), outcome(other, "exact")
        assert (one is None) == (another is None), seed
        assert one is None or agree(rank, other_rank), seed


def problems(count, cities, **options):
    for seed in range(count):
        case = random_case(seed, cities, **options)
        try:
            problem = case.problem()
        except NoRouteError:
            continue
        if rules_in(problem):
            yield case, problem, np.random.default_rng(seed)


def test_the_check_of_routes_agrees_with_the_judge():
    verdicts = set()
    for case, problem, rng in problems(200, 5):
        for _ in range(20):
            route = rng.permutation(5)[: rng.integers(3, 6) if rules_in(problem).may_skip else 5]
            if case.start is None or route[0] == case.start:
                is_valid = route_fault(problem, route) is None
                assert is_valid == (case.rank(route) is not None)
                verdicts.add(is_valid)
    assert verdicts == {True, False}


def test_the_decoder_matches_its_twin_and_fitness_falls_with_the_score():
    compared = 0
    for case, problem, rng in problems(300, 9, digits=0):
        # The twin knows nothing of rounding, nor of the time that a missing edge is given.
        takes_for_ever = np.inf in case.costs and case.rules.keys() & {"windows", "times"} == {
            "windows"
        }
        if case.rules.get("speed", 1) > 1 or 1e18 in case.costs or takes_for_ever:
            continue
        rules = rules_in(problem)
        objective, excluded = (
            objective_of(problem, rules, Context(1)),
            np.flatnonzero(rules.is_excluded),
        )
        tours = rng.permuted(
            np.tile(np.arange(9 + (not case.closed), dtype=np.int32), (8, 1)), axis=1
        )
        scores = []
        for tour in tours:
            routes = [np.array(route, np.int32) for route in decode(case, excluded, tour.tolist())]
            route = min(routes, key=objective.score)
            assert objective.decode(tour).tolist() == route.tolist(), (case, tour)
            scores.append(objective.score(route))
            compared += 1
        ranked = sorted(zip(scores, objective.evaluate(tours), strict=True))
        lawful = [fitness for score, fitness in ranked if score[:3] == (0, 0, 0)]
        assert lawful == sorted(fitness for _, fitness in ranked)[: len(lawful)]
    assert compared > 1000
