"""Searches with rules: what they say when there is no route, and the stops that they keep."""

import pickle
import threading

import numpy as np
import pytest
import tspmeta
from tspmeta import InputError, NoRouteError, Problem
from tspmeta._model.validity import route_fault

LINE = Problem.from_points(
    [[0, 0], [10, 0], [-10, 0], [20, 0], [0, 1]], names=["home", "east", "west", "far", "near"]
)


def points(count, seed=0):
    return np.random.default_rng(seed).random((count, 2)) * 100


def day(count, seed=0):
    """Every rule, round a hidden route that keeps them."""
    plain, rng = Problem.from_points(points(count, seed), start=0), np.random.default_rng(seed)
    hidden = tspmeta.solve(plain, "ils", seed=0, iterations=1).tour.tolist()
    legs = np.linalg.norm(np.diff(plain.points[hidden], axis=0), axis=1) + 1
    reached = dict(zip(hidden[1:], np.cumsum(legs), strict=True))
    return plain.with_rules(
        windows={
            city: (max(0, at - 60), at + 20) for city, at in reached.items() if rng.random() < 0.5
        },
        service=1,
        before=list(zip(hidden[1:-9:7], hidden[9::7], strict=False)),
        together=[hidden[3:9]],
        one_of=[hidden[10:13]],
        prizes={city: 1 + city % 5 for city in hidden[14::3]},
        budget=0.97 * plain.length(hidden),
    )


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (
            {"before": [(1, 2), (2, 3), (3, 1), (3, 4)]},
            "a circle: '[a-z]+' before '[a-z]+' before '[a-z]+' before",
        ),
        ({"before": [("far", "home")]}, "'far' must come before 'home', where the route starts"),
        (
            {"windows": {"far": (0, 19)}},
            "'far' cannot be served before 20, and must be by 19. With allow_late",
        ),
        (
            {"windows": {"home": (0, 50), "far": (40, 45)}},
            "after 'far', the route cannot reach 'home' before 60",
        ),
        (
            {"windows": {"east": (0, 5), "west": (0, 5)}, "one_of": [["east", "west"]]},
            "No other city of its one_of",
        ),
    ],
)
def test_plainly_impossible_rules_are_named_at_once(rules, message):
    with pytest.raises(InputError, match=message) as caught:
        LINE.with_rules(**rules)
    assert isinstance(caught.value, NoRouteError)


def test_a_window_that_only_a_detour_can_reach_is_not_refused():
    costs = [[0, 1, 50], [1, 0, 1], [1, 1, 0]]
    assert tspmeta.solve(Problem.from_matrix(costs).with_rules(windows={2: (0, 2)})).length == 3


@pytest.mark.parametrize(
    ("method", "verdict"), [("auto", "exists"), ("ga", "was found, though one may exist,")]
)
def test_the_stops_that_did_not_fit_are_named(method, verdict):
    problem = LINE.with_rules(windows={"east": (0, 12), "west": (0, 12)})
    message = (
        f"No route {verdict} that .* is late at '(east|west)', by 18[.0-9]* in all. With allow_late"
    )
    with pytest.raises(NoRouteError, match=message):
        tspmeta.solve(problem, method, seed=0, iterations=5)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"before": [("east", "east")]}, "puts 'east' before itself"),
        ({"before": [("east", "waste")]}, r"before\[0\]: no city is named 'waste'. Did you mean"),
        ({"one_of": ["east", "west"]}, r"one_of\[0\] is 'east', not a list"),
        ({"one_of": [[1, 2], [2, 3]]}, "'west' is in two lists"),
        ({"one_of": [[]]}, "empty list"),
        ({"prizes": {"far": -1}}, "prize of 'far' is negative"),
        ({"prizes": 5}, "a dict by city or an array"),
        ({"prizes": {"far": 1, 3: 2}}, "two entries for 'far'"),
        ({"budget": "far"}, "not a number"),
        ({"allow_late": "no"}, "True or False"),
    ],
)
def test_rules_that_cannot_be_read_are_named(rules, message):
    with pytest.raises(InputError, match=message):
        LINE.with_rules(**rules)


def test_a_graph_takes_labels():
    ring = [(node, (node + 10) % 50, 1) for node in range(0, 50, 10)]
    problem = Problem.from_graph(ring, directed=True, start=10).with_rules(
        before=[(40, 20)], prizes={30: 0, 0: 0}
    )
    assert tspmeta.solve(problem).route == [10, 40, 20]


def test_a_small_prize_far_away_is_still_collected():
    cities = np.vstack([points(300), [[1e5, 1e5]]])
    prizes = {300: 0.001, **dict.fromkeys(range(100, 200), 1000)}
    assert (
        tspmeta.solve(Problem.from_points(cities).with_rules(prizes=prizes), seed=0).skipped == []
    )


@pytest.mark.parametrize("method", ["auto", "ils"])
@pytest.mark.parametrize("kind", ["day", "groups"])
def test_a_seed_gives_one_route_at_any_thread_count_and_after_pickling(method, kind):
    groups = Problem.from_points(points(150)).with_rules(one_of=np.arange(150).reshape(50, 3))
    problem = day(60) if kind == "day" else groups
    one = tspmeta.solve(problem, method, seed=3, threads=1)
    other = tspmeta.solve(
        pickle.loads(pickle.dumps(problem)), method, seed=3, threads=3, timeout=1e6
    )
    assert (one.tour.tolist(), one.evaluations) == (other.tour.tolist(), other.evaluations)
    assert one.length == problem.length(one.tour) == one.history[-1].length


@pytest.mark.parametrize("method", ["auto", "exact", "ils", "agbso"])
def test_wherever_the_limit_falls_a_warm_start_is_not_lost(method, clock):
    problem = day(60)
    good = tspmeta.solve(problem, seed=0)
    for reading in (0, 1, 2, 3, 5, 8, 13, 21):
        limit = clock.expire_at(reading)
        result = tspmeta.solve(
            problem, method, seed=1, initial=np.roll(good.tour, 5), time_limit=limit
        )
        assert result.tour[0] == 0 and route_fault(problem, result.tour) is None
        assert (-result.prize, result.length) <= (-good.prize, good.length)


def test_a_warm_start_must_keep_the_rules():
    with pytest.raises(InputError, match="visits 'east' before 'west', which must come first"):
        tspmeta.solve(LINE.with_rules(before=[(2, 1)]), initial=range(5))


@pytest.mark.parametrize("cities", [50, 3000])
def test_with_no_time_at_all_there_is_still_a_route(cities):
    pairs = np.arange(1, cities - 1).reshape(-1, 2)
    problem = Problem.from_points(points(cities)).with_rules(before=pairs, prizes={5: 1})
    event = threading.Event()
    event.set()
    for result in (
        tspmeta.solve(problem, time_limit=0),
        *tspmeta.solve_many([problem], cancel=event),
    ):
        assert route_fault(problem, result.tour) is None


def test_counted_stops_hold():
    problem = day(60)
    assert tspmeta.solve(problem, "ils", seed=0, iterations=7).iterations == 7
    for most in (1, 150, 5000):
        assert (
            tspmeta.solve(
                problem.with_rules(allow_late=True, budget=np.inf), "ils", seed=0, evaluations=most
            ).evaluations
            <= most
        )
    assert tspmeta.solve(problem, "ils", seed=0, stall=3).stop_reason == "stall"
    with pytest.raises(InputError, match="ranked by prize first"):
        tspmeta.solve(problem, target=1)


@pytest.mark.parametrize("shape", [{}, {"closed": False}, {"start": 0, "end": 1}])
def test_lists_alone_are_proven_by_the_search_for_plain_tours(shape):
    cities, colours = points(60).round(), np.arange(60) % 3
    problem = Problem.from_points(cities, "EUC_2D", **shape)
    result = tspmeta.solve(
        problem.with_rules(together=[np.flatnonzero(colours == c) for c in range(3)]), "exact"
    )
    costs = tspmeta.operators.Costs(Problem.from_points(cities, "EUC_2D")).matrix()
    tolls = Problem.from_matrix(costs + 10_000 * (colours[:, None] != colours), **shape)
    assert (result.optimal, result.length) == (True, tspmeta.solve(tolls, "exact").length % 10_000)


def test_many_points_in_lists_get_each_stretch_improved():
    cities, colours = points(3000), np.arange(3000) % 2
    halves = [np.flatnonzero(colours == c) for c in range(2)]
    result = tspmeta.solve(
        Problem.from_points(cities).with_rules(together=halves), seed=0, iterations=80
    )
    apart = sum(
        tspmeta.solve(Problem.from_points(cities[half]), "ils", seed=0, iterations=20).length
        for half in halves
    )
    assert result.length < 1.01 * apart


def test_exact_proves_a_long_route_whose_windows_are_tight():
    plain = Problem.from_points(points(150), start=0)
    reached = np.cumsum(np.linalg.norm(np.diff(plain.points, axis=0), axis=1))
    windows = {city: (max(0, at - 150), at + 10) for city, at in enumerate(reached, 1)}
    result = tspmeta.solve(plain.with_rules(windows=windows), "exact")
    assert result.optimal and result.length < 0.9 * plain.length(range(150))


def test_exact_says_when_memory_ends_a_proof(monkeypatch):
    monkeypatch.setattr("tspmeta._methods.strong.ruled.beams._MOST_BYTES", 1 << 20)
    problem = Problem.from_points(points(40)).with_rules(
        before=[(k, k + 1) for k in range(1, 39, 2)]
    )
    with pytest.warns(tspmeta.InputWarning, match="more partial routes than memory"):
        result = tspmeta.solve(problem, "exact", seed=0)
    assert (result.stop_reason, result.optimal) == ("memory", False)
    assert 0.6 * result.length < result.lower_bound < result.length


def test_a_bound_is_valid_or_refused():
    assert (
        tspmeta.lower_bound(LINE.with_rules(before=[(3, 1)]))
        <= tspmeta.solve(LINE.with_rules(before=[(3, 1)])).length
    )
    with pytest.raises(InputError, match="let cities be skipped"):
        tspmeta.lower_bound(LINE.with_rules(one_of=[[1, 3]]))


def test_a_method_of_ones_own_is_guided_by_the_rules():
    def descend(search):
        tour = search.rng.permutation(len(search.costs))
        search.evaluate(tour)
        while True:
            tours = np.tile(search.best, (50, 1))
            yield tspmeta.operators.exchange_mutation(tours, search.rng.integers(12, size=(50, 2)))

    problem = Problem.from_points(points(12)).with_rules(
        before=[(3, 1), (5, 4)], one_of=[[6, 7, 8]]
    )
    assert (
        tspmeta.solve(problem, descend, seed=0, iterations=60).length
        < 1.1 * tspmeta.solve(problem).length
    )


@pytest.mark.parametrize("shape", [{}, {"closed": False, "start": 3}])
def test_lists_alone_are_proven_on_floats_too(shape):
    cities, lists = points(50), np.arange(50).reshape(5, 10)
    result = tspmeta.solve(Problem.from_points(cities, **shape).with_rules(together=lists), "exact")
    whole = Problem.from_points(1e4 * cities, "EUC_2D", **shape).with_rules(together=lists)
    assert result.optimal
    assert result.length == pytest.approx(tspmeta.solve(whole, "exact").length / 1e4, rel=1e-5)
