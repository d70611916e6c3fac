"""Figure 4 of MPSO, and its baseline."""

import numpy as np
import pytest
import tspmeta
from pytest import approx
from tspmeta import MPSO, PSO, operators
from tspmeta._methods.classics import pso
from tspmeta._methods.papers import mpso
from tspmeta._native import methods


def test_the_chance_of_following_gbest_rises_from_alpha_to_beta():
    assert [mpso.gbest_chance(0.1, 0.9, share) for share in (0, 0.25, 1)] == approx([0.1, 0.3, 0.9])


def test_table_1():
    assert (MPSO().alpha, MPSO().beta) == (0.1, 0.9)
    assert [MPSO().stops(cities).stall for cities in (3, 103)] == [1, 25]
    assert [MPSO()._particles(cities) for cities in (575, 1000, 100_000, 10**7)] == [
        1150,
        2000,
        20,
        4,
    ]
    assert MPSO(population=5, patience=9).stops(100) == tspmeta.Stops(stall=9)


def test_figure_4(watch):
    watch.on(methods, "insert_common_runs", "descend")
    pbests = particles = None
    pbest_lengths = np.full(60, np.inf)
    for t, (move, *descents) in enumerate(watch.run(MPSO(), cities=30, unit=0.45)):
        costs, before, bests, (gcbest, gbest), choices, *turbulence, _ = move.arguments
        pbests, particles = (before.copy(), before) if t == 0 else (pbests, particles)
        assert np.array_equal(before, particles) and np.array_equal(bests, pbests)
        assert np.array_equal(gcbest, before[operators.tour_lengths(costs, before).argmin()])
        assert operators.tour_lengths(costs, [gbest]) == operators.tour_lengths(costs, bests).min()
        # a1 is 0.1, 0.3, 0.5 and 0.7.
        assert list(choices) == [t >= 2] * 60 and turbulence == [0, False]
        particles, lengths = move.result
        better = lengths < pbest_lengths
        assert len(descents) == better.any()
        for descent in descents:
            assert (
                np.array_equal(descent.arguments[1], particles[better])
                and descent.arguments[2] == 40
            )
            pbests[better], pbest_lengths[better] = descent.result
    assert watch.result.length == pbest_lengths.min()
    assert watch.result.evaluations == 60 + sum(len(call.result[0]) for call in watch.calls)


def test_without_a_budget_a1_rises_over_sc_iterations(watch):
    watch.on(mpso, "gbest_chance")
    shares = [
        calls[0].arguments[2] for calls in watch.run(MPSO(patience=2), iterations=None, stall=4)
    ]
    assert shares[:4] == [0, 0.5, 1, 1]


def test_a_local_search_follows_each_move(watch):
    watch.on(methods, "insert_common_runs")
    watch.on(mpso, "improve")
    [(_, move, improve), (following, _)] = watch.run(
        MPSO(local_search="2-opt"), cities=30, iterations=2
    )
    assert np.array_equal(improve.arguments[2], move.result[0])
    assert np.array_equal(following.arguments[1], improve.result[0])


@pytest.mark.parametrize("local_search", ["none", "one-2-opt-move"])
def test_pso_steers_by_each_best_position(watch, local_search):
    watch.on(methods, "move_particles")
    watch.on(pso, "improve")
    iterations = watch.run(PSO(local_search=local_search), unit=None, iterations=6)
    start, tours = iterations[0].pop(0), None
    bests, best_lengths = start.result
    for move, improve in iterations:
        _, positions, velocities, best_positions, leader, steering, _ = move.arguments
        assert np.array_equal(operators.decode_keys(best_positions), bests)
        assert (leader, steering, len(velocities)) == (best_lengths.argmin(), (1, 2, 2, 0.05), 50)
        assert velocities.any() == (tours is not None)
        # A particle flies on from its improved tour, even if that is no new best.
        assert np.array_equal(operators.decode_keys(positions), bests if tours is None else tours)
        assert start.arguments[1] == improve.arguments[1] == local_search
        tours, lengths = improve.result
        bests = np.where((lengths < best_lengths)[:, None], tours, bests)
        best_lengths = np.minimum(lengths, best_lengths)
    assert best_lengths.sum() < start.result[1].sum()
    assert PSO().greedy == 0


def test_the_notes_name_each_particles_guide(watch):
    watch.on(methods, "insert_common_runs")
    for [move], notes in watch.shown(MPSO(), unit=None):
        assert np.array_equal(notes["roles"] == "follows gbest", move.arguments[4])
    assert watch.shown(PSO(), unit=None)[0][1]["accepted"]["move"] > 0
