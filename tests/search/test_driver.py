import gc
import itertools
import pickle
import weakref
from dataclasses import dataclass

import numpy as np
import pytest
import tspmeta
from tspmeta import operators
from tspmeta._driver import budget

PROBLEM = tspmeta.Problem.from_points(np.random.default_rng(0).random((40, 2)))


def sampling(search):
    while True:
        search.evaluate(operators.random_tours(10, len(search.costs), search.draw_seed()))
        yield


def test_iterations_stop():
    result = tspmeta.solve(PROBLEM, sampling, seed=1, iterations=7)
    assert (result.stop_reason, result.iterations, result.evaluations) == ("iterations", 7, 70)
    assert result.method == "sampling"


def test_tours_beyond_the_evaluation_budget_are_not_looked_at():
    best = tspmeta.solve(PROBLEM, seed=1).tour

    def late_luck(search):
        yield np.array([np.arange(40), np.arange(40)[::-1], best])

    result = tspmeta.solve(PROBLEM, late_luck, evaluations=2)
    assert (result.stop_reason, result.evaluations) == ("evaluations", 2)
    assert result.length == pytest.approx(PROBLEM.length(np.arange(40)))


def test_stall_counts_iterations_after_the_last_gain():
    result = tspmeta.solve(PROBLEM, sampling, seed=1, stall=20)
    assert result.stop_reason == "stall"
    assert result.iterations == result.history[-1].iteration + 1 + 20


def test_target_stops_at_the_first_good_enough_route():
    history = tspmeta.solve(PROBLEM, sampling, seed=1, iterations=200).history
    result = tspmeta.solve(PROBLEM, sampling, seed=1, target=history[1].length)
    assert (result.stop_reason, result.length) == ("target", history[1].length)


def test_an_unreachable_target_alone_does_not_hang():
    problem = tspmeta.Problem.from_points(np.random.default_rng(0).random((70, 2)))
    assert tspmeta.solve(problem, target=0).stop_reason == "finished"


def test_stall_seconds_counts_from_the_last_gain_and_spares_the_set_up(monkeypatch):
    time = [0.0]
    monkeypatch.setattr(budget, "perf_counter", lambda: time[0])
    tours = operators.random_tours(3, 40, 0)
    worst, middle, best = sorted(tours, key=PROBLEM.length, reverse=True)

    def scripted(search):
        search.evaluate(worst)
        time[0] += 100
        search.evaluate(worst)
        for tour in [worst, worst, middle, worst, best, *[worst] * 100]:
            yield tour
            time[0] += 1

    result = tspmeta.solve(PROBLEM, scripted, stall_seconds=2.5)
    assert (result.stop_reason, result.length) == ("stall_seconds", PROBLEM.length(best))
    assert result.seconds == result.history[-1].seconds + 3 == 107


@pytest.mark.parametrize("method", ["auto", "ils", "eax", "sa"])
def test_stall_seconds_alone_ends_a_search(method):
    problem = tspmeta.Problem.from_points(np.random.default_rng(0).random((100, 2)))
    result = tspmeta.solve(problem, method, seed=0, stall_seconds=0.05)
    assert result.stop_reason == "stall_seconds"
    assert result.seconds >= result.history[-1].seconds + 0.045


def test_callback_sees_each_iteration_and_can_stop():
    seen = []

    def watch(progress):
        seen.append(progress.iteration)
        assert PROBLEM.length(progress.tour) == progress.length
        return progress.iteration == 3

    assert tspmeta.solve(PROBLEM, sampling, callback=watch).stop_reason == "callback"
    assert seen == [1, 2, 3]


def test_history_falls_to_the_result():
    result = tspmeta.solve(PROBLEM, sampling, seed=2, iterations=100)
    lengths = [step.length for step in result.history]
    assert all(a > b for a, b in itertools.pairwise(lengths))
    assert len(lengths) > 1
    assert lengths[-1] == result.length == PROBLEM.length(result.tour)


def test_a_drawn_seed_repeats_the_run():
    first = tspmeta.solve(PROBLEM, sampling, iterations=3)
    again = tspmeta.solve(PROBLEM, sampling, iterations=3, seed=first.seed)
    assert first.tour.tolist() == again.tour.tolist()


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (lambda true: ([true - 1], None), "length {less} for tour 0, but it measures {true}"),
        (lambda true: ([true + 1], None), "length {more} for tour 0, but it measures {true}"),
        (lambda true: ([np.nan], None), "length nan for tour 0"),
        (lambda true: (["short"], None), "lengths that are numbers"),
        (lambda true: ([true, true], None), "1 tours but 2 lengths"),
        (lambda true: ([true], -5), "evaluations must be at least 0"),
    ],
)
def test_a_false_claim_is_an_error(claim, message):
    measured = []

    def boasting(search):
        measured.extend(search.evaluate(np.arange(40)))
        search.record(np.arange(40), *claim(measured[0]))
        yield

    with pytest.raises(tspmeta.InputError) as error:
        tspmeta.solve(PROBLEM, boasting)
    [true] = measured
    assert message.format(true=true, less=true - 1, more=true + 1) in str(error.value)


def test_ctrl_c_keeps_the_best_route():
    def interrupted(search):
        yield np.arange(40)
        raise KeyboardInterrupt

    with pytest.raises(tspmeta.Interrupted) as caught:
        tspmeta.solve(PROBLEM, interrupted)
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert (result.stop_reason, result.tour.tolist()) == ("interrupted", list(range(40)))


def test_a_subclass_is_validated_and_named_by_its_settings():
    @dataclass(frozen=True, kw_only=True)
    class Sampling(tspmeta.Method):
        size: int = tspmeta.parameter(5, "Tours at a time.", low=1)

        def run(self, search):
            yield operators.random_tours(self.size, len(search.costs), search.draw_seed())

    result = tspmeta.solve(PROBLEM, Sampling(size=8))
    assert (result.method, result.evaluations) == ("Sampling(size=8)", 8)
    with pytest.raises(tspmeta.InputError, match="size must be at least 1"):
        Sampling(size=0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "agbsoo"}, "Did you mean 'agbso"),
        ({"method": 3}, "method must be"),
        ({"method": lambda search: None}, "must yield"),
        ({"method": lambda search: iter(())}, "without a tour"),
        ({"method": lambda search: iter([np.zeros(40, int)])}, "repeats city 0"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"time_limit": -1}, "time_limit"),
        ({"iterations": 1.5}, "iterations"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
        ({"initial": [0] * 40}, "initial"),
        ({"callback": 1}, "callback"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(tspmeta.InputError, match=message):
        tspmeta.solve(PROBLEM, **arguments)


def test_a_finished_search_is_freed_without_a_garbage_collection():
    searches = []

    def remembered(search):
        searches.append(weakref.ref(search))
        yield from sampling(search)

    gc.disable()
    try:
        tspmeta.solve(PROBLEM, remembered, iterations=2)
        assert searches[0]() is None
    finally:
        gc.enable()
