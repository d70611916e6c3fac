"""What the variation operators are by definition. test_twins.py holds them to their twins."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_array_equal
from pytest import approx
from tspmeta import operators
from tspmeta.testing import tours

FIRST, SECOND = operators.random_tours(400, 12, 1).reshape(2, 200, 12)


def test_draws_are_uniform():
    for drawn in operators.random_tours(6000, 3, 1), operators.random_positions(6000, 3, 1):
        counts = np.unique(drawn, axis=0, return_counts=True)[1]
        assert len(counts) == 6
        assert counts.min() > 900


@given(tours(9, 3))
def test_keys_round_trip(population):
    keys = np.random.default_rng(0).choice([-np.inf, -0.0, 0.0, 5e-324, 3.0], population.shape)
    encoded = operators.encode_keys(population, keys)
    assert_array_equal(operators.decode_keys(encoded, ties=population), population)


def test_only_keys_outside_the_bounds_are_redrawn():
    [keys] = operators.redraw_keys([[np.nan, np.inf, -2.1, -2, 0.5]], 2, 0)
    assert np.abs(keys).max() <= 2 and keys[3:].tolist() == [-2, 0.5]


def test_a_double_bridge_changes_four_edges_and_reverses_nothing():
    for before, after in zip(FIRST, operators.double_bridge_mutation(FIRST, 0), strict=True):
        assert operators.edge_distances([before, after], directed=True)[0, 1] == 4


def test_cycle_crossover_takes_the_cycles_in_turn():
    child = operators.cycle_crossover([range(9)], np.array([[9, 3, 7, 8, 2, 6, 5, 1, 4]]) - 1)
    assert (child + 1).tolist() == [[1, 3, 7, 4, 2, 6, 5, 8, 9]]


def test_position_based_crossover_keeps_some_places_and_the_others_order():
    children = operators.position_based_crossover(FIRST, SECOND, 0)
    assert 0.5 < np.mean(children == FIRST) < 0.7
    for child, first, second in zip(children, FIRST, SECOND, strict=True):
        moved = child[child != first]
        assert_array_equal(moved, second[np.isin(second, moved)])


def test_edge_recombination_inherits_nearly_every_edge():
    def edges(tour):
        return set(map(frozenset, zip(tour, np.roll(tour, 1), strict=True)))

    children = operators.edge_recombination_crossover(FIRST, SECOND, 0)
    families = zip(children, FIRST, SECOND, strict=True)
    # The closing edge is left to chance.
    assert np.mean([len(edges(c) - edges(a) - edges(b)) for c, a, b in families]) < 1


@pytest.mark.parametrize(
    ("chosen", "shares"),
    [
        (operators.tournament_selection([5, -1, 9], 9000, 0), [3 / 9, 5 / 9, 1 / 9]),
        (operators.roulette_selection([1, 0, 3], 9000, 0), [0.25, 0, 0.75]),
        (operators.roulette_selection([0, 0, 0], 9000, 0), [1 / 3] * 3),
    ],
)
def test_selection_has_its_chances(chosen, shares):
    assert np.bincount(chosen) / 9000 == approx(shares, abs=0.02)


def test_greedy_replacement_takes_only_shorter_tours():
    kept, lengths, taken = operators.greedy_replacement(FIRST[:3], [5] * 3, SECOND[:3], [4, 5, 6])
    assert (lengths.tolist(), taken.tolist()) == ([4, 5, 5], [True, False, False])
    assert_array_equal(kept, [SECOND[0], FIRST[1], FIRST[2]])
