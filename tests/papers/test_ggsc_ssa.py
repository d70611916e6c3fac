"""GGSC-SSA's and SSA's equations on numbers worked out from the paper, and their use."""

import math

import numpy as np
import pytest
from pytest import approx
from tspmeta import GGSCSSA, SSA, Problem, solve
from tspmeta._methods.papers import ggsc_ssa
from tspmeta._native import methods, variation
from tspmeta.population import SequencePopulation


def test_the_factor_of_equations_4_and_8():
    assert ggsc_ssa.shrinkage(np.array([1, 3]), np.array([0.5, 0.25]), 4) == approx(
        np.exp([-0.5, -3])
    )


def test_equation_7():
    # The average of 100 and 200 is 150. For 110: 0.3 - 0.4 * (110 - 200) / (150 - 200) = -0.42.
    weights = ggsc_ssa.adaptive_weights(np.array([100, 110, 150, 200]), 100, 200, 0.3, 0.7)
    assert weights == approx([-0.5, -0.42, 0.7, 0.7])
    assert ggsc_ssa.adaptive_weights(np.array([5, 6]), 5, 6, 0.3, 0.7) == approx([-0.5, 0.7])
    assert ggsc_ssa.adaptive_weights(np.array([5]), 5, 5, 0.3, 0.7) == approx([0.7])


def test_equation_10():
    assert [ggsc_ssa.sine_amplitude(2, t / 1000) for t in (0, 250, 1000)] == [2, 1.5, 0]


@pytest.mark.parametrize("method", [GGSCSSA(), SSA()])
def test_table_1(method):
    assert (method.population, method.producers, method.watchers, method.safety) == (
        100,
        0.2,
        0.6,
        0.8,
    )
    assert (method.stops(50).iterations, method.amplitude) == (1000, 2)


@pytest.fixture
def steps(watch):
    watch.on_populations()
    watch.on(methods, "scrounge", "sine_cosine", "flee")
    watch.on(variation, "front_crossover")
    return watch


def test_algorithm_2(steps):
    for t, calls in enumerate(steps.run(GGSCSSA(), unit=0.75), 1):
        cross, crossed, produced, scrounge, search, scrounged, flee, fled = calls
        tours = crossed.arguments[0].tours
        assert np.array_equal(cross.arguments[1:3], [tours, tours[::-1]])
        assert np.array_equal(crossed.arguments[2], cross.result)

        flock, producers, keys, exchange = produced.arguments
        ranking = np.argsort(flock.lengths, kind="stable")
        assert list(producers) == list(ranking[:20]) and exchange.shape == (20, 2)
        assert keys == approx(
            flock.keys[producers] * np.exp(-np.arange(1, 21) / (0.25 * t))[:, None]
        )

        flock, scroungers, keys = scrounged.arguments
        order, count, leader = scrounge.arguments[2:5]
        assert (list(order), count, list(scroungers)) == (list(ranking), 20, list(ranking[20:]))
        assert leader in producers and flock.lengths[leader] == flock.lengths[producers].min()
        assert np.array_equal(search.arguments[1], scrounge.result)
        assert np.array_equal(search.arguments[2], flock.keys[leader])
        assert search.arguments[3] == 2 - 2 * (t - 1) / 4 and np.array_equal(keys, search.result)

        assert list(flee.arguments[3]) == list(fled.arguments[1]) == list(range(99, 39, -1))
        assert np.array_equal(fled.arguments[2], flee.result) and flock._bound == 1


def test_alarmed_producers_shift_by_equation_7(steps):
    flock, rows, keys, _ = steps.run(GGSCSSA(), cities=40, unit=0.8)[0][2].arguments
    own, worst = flock.lengths[rows], flock.lengths.max()
    average = (flock.lengths.min() + worst) / 2
    weights = np.where(own < average, 0.3 - 0.4 * (own - worst) / (average - worst), 0.7)
    assert keys == approx(flock.keys[rows] + weights[:, None])


@pytest.mark.parametrize("alarm", [0.75, 0.8])
def test_algorithm_1(steps, alarm):
    produced, scrounge, scrounged, _, _ = steps.run(SSA(), unit=alarm)[1]
    flock, rows, keys, exchange = produced.arguments
    shrunk = [flock.keys[row] * math.exp(-i / (0.25 * 1000)) for i, row in enumerate(rows, 1)]
    assert keys == approx(np.array(shrunk) if alarm < 0.8 else flock.keys[rows] + 0.5)
    assert exchange is None and np.array_equal(scrounged.arguments[2], scrounge.result)


def test_greedy_scroungers_search_from_where_they_stay(steps):
    scrounge, first, search, second = steps.run(GGSCSSA(greedy_scroungers=True))[0][3:7]
    flock, rows, _ = second.arguments
    assert np.array_equal(first.arguments[2], scrounge.result) and list(first.arguments[1]) == list(
        rows
    )
    assert np.array_equal(search.arguments[1], flock.keys[rows])


def test_there_is_always_a_producer(steps):
    assert len(steps.run(SSA(producers=0))[0][0].arguments[1]) == 1


@pytest.mark.parametrize(("method", "share"), [(GGSCSSA(), 1), (SSA(), 0)])
def test_only_ggsc_ssa_starts_greedily(watch, method, share):
    watch.on(ggsc_ssa, "start_tours")
    assert watch.run(method, iterations=1)[0][0].greedy == share


def test_section_4d_a_sparrow_can_be_its_sequence_of_city_numbers(steps):
    for calls in steps.run(GGSCSSA(encoding="sequence"), unit=None):
        flock = calls[2].arguments[0]
        numbers = np.empty(12)
        numbers[flock.tours[0]] = flock.keys[0]
        assert sorted(numbers) == list(range(1, 13)) != list(numbers)
        assert np.array_equal(flock.keys, numbers[flock.tours])


def test_other_numbers_become_a_sequence_by_rank():
    def ranking(search):
        flock = SequencePopulation(search, np.array([range(4)], np.int32), "none")
        flock.lengths[:] = 2**62
        flock.offer_keys(flock.everyone, np.array([[7.5, -2, 90, 0.1]]))
        assert flock.keys.tolist() == [[3, 1, 4, 2]]
        yield

    solve(Problem.from_points(np.eye(4)), ranking, seed=1)


def test_the_notes_hold_each_offer_and_who_produced(steps):
    for calls, notes in steps.shown(GGSCSSA(), unit=None):
        offers = [call for call in calls if call.name.startswith("offer")]
        assert list(notes["accepted"].values()) == [offer.result.mean() for offer in offers]
        assert set(np.flatnonzero(notes["roles"] == "producer")) == set(offers[1].arguments[1])
