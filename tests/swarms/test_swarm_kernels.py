"""Each kernel against its plain twin, on ties, negative and asymmetric costs and tiny tours."""

from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from tspmeta import InputError, Problem, _native, operators
from tspmeta.operators._costs import Costs
from tspmeta.reference._random import Random
from tspmeta.reference._swarms import adoption, birds, classics, nearby, particles
from tspmeta.reference._swarms.moves import Table, edges

seeds = st.integers(0, 2**64 - 1)
temperatures = st.sampled_from([0.0, 2.0, 500.0])
widths = st.integers(1, 20)


class Case(NamedTuple):
    costs: object
    table: Table
    tours: np.ndarray
    relatives: np.ndarray  # The same tours after a few small changes, some turned round.


@st.composite
def cases(draw):
    rng = np.random.default_rng(draw(seeds))
    cities = draw(st.integers(4, 24))
    low, high = draw(st.sampled_from([(0, 3), (0, 1000), (-50, 50)]))
    matrix = rng.integers(low, high, (cities, cities))
    if draw(st.booleans()):
        matrix = np.minimum(matrix, matrix.T)
    shape = draw(st.sampled_from([{}, {}, {"closed": False}, {"required": [(0, 2)]}]))
    costs = Costs(Problem.from_matrix(matrix, **shape), threads=1)
    tours = np.array([rng.permutation(len(costs)) for _ in range(4)], dtype=np.int32)
    relatives = tours.copy()
    for tour in relatives:
        for _ in range(rng.integers(5)):
            start = rng.integers(cities)
            piece = tour[start : start + rng.choice([2, 3, cities])]
            piece[:] = piece[::-1] if rng.random() < 0.5 else np.roll(piece, 1)
        tour[:] = np.roll(tour, rng.integers(cities))[:: rng.choice([1, 1, -1])]
    return Case(costs, Table(costs.matrix().tolist(), costs.symmetric), tours, relatives)


def assert_same_cycles(case, measured, expected):
    tours, lengths = measured
    assert [edges(tour) for tour in tours.tolist()] == [edges(tour) for tour in expected]
    assert lengths.tolist() == [case.table.length(tour) for tour in expected]


def with_streams(tours, seed):
    return [(tour, Random.stream(seed, row)) for row, tour in enumerate(tours.tolist())]


@given(st.lists(st.integers(0, 5) | st.integers(0, 10**9), min_size=2, max_size=12), seeds)
def test_bird_behaviour(fitness, seed):
    array, floats = np.array(fitness), [float(value) for value in fitness]
    habits = (0.1, 1.5, 0.7, 1.9, seed)
    expected = birds.forage_or_keep_vigilance(floats, *habits)
    assert _native.methods.forage_or_keep_vigilance(array, *habits) == expected
    assert _native.methods.fly(array, seed) == birds.fly(floats, seed)


@given(cases(), st.integers(3, 20), widths, st.booleans(), widths, temperatures, seeds)
def test_entropy_and_operators(case, kept, top, linking, segment, temperature, seed):
    kernel, twin = _native.methods.Entropy(case.costs, kept), birds.Entropy(case.table, kept)
    for tours in (case.tours, case.relatives):
        reinforcements = [*_native.methods.fly(np.arange(4), seed), (1, 1, 9.0), (2, 0, 4.0)]
        kernel.reinforce(tours, reinforcements)
        twin.reinforce(tours.tolist(), reinforcements)
    assert [kernel.row(city) for city in range(len(case.costs))] == twin.rows
    settings = (30, top, linking, segment, temperature)
    expected = [
        twin.perform_operators(tour, *settings, random)
        for tour, random in with_streams(case.tours, seed)
    ]
    assert_same_cycles(case, kernel.perform_operators(case.tours, *settings, seed), expected)


@pytest.mark.parametrize("shape", [{}, {"closed": False}, {"required": [(0, 1)]}])
@pytest.mark.parametrize("linking", [False, True])
def test_birds_know_their_lengths_on_points_too_many_for_a_matrix(shape, linking):
    costs = Costs(Problem.from_points(np.random.default_rng(0).random((750, 2)), **shape))
    entropy, tours = _native.methods.Entropy(costs, 8), np.arange(len(costs), dtype=np.int32)[None]
    start = operators.tour_lengths(costs, tours)
    for seed, temperature in enumerate([1e-3 * abs(start[0]) / 750, 0, 0]):
        tours, lengths = entropy.perform_operators(tours, 9000, 6, linking, 1, temperature, seed)
        assert np.array_equal(lengths, operators.tour_lengths(costs, tours))
    assert (lengths < start).all()


def test_entries_follow_the_twin_over_several_blocks_of_rows():
    costs = Costs(Problem.from_points(np.random.default_rng(0).random((150, 2))))
    table = Table(costs.matrix().tolist(), symmetric=True)
    kernel, twin = _native.methods.Entropy(costs, 5), birds.Entropy(table, 5)
    tours = operators.nearest_neighbour_tours(costs, [0, 1, 2])
    reinforcements = [(1, 0, 0.7), (0, None, 0.3), (1, 2, 1.1)]
    kernel.reinforce(tours, reinforcements)
    twin.reinforce(tours.tolist(), reinforcements)
    assert [kernel.row(city) for city in range(150)] == twin.rows


@given(cases())
def test_adoption(case):
    tours, lengths = _native.variation.adopt_parts(case.costs, case.tours, case.relatives)
    pairs = zip(case.tours.tolist(), case.relatives.tolist(), strict=True)
    for tour, length, pair in zip(tours.tolist(), lengths, pairs, strict=True):
        assert edges(tour, case.table.symmetric) == adoption.adopt_parts(case.table, *pair)
        assert length == case.table.length(tour) <= min(map(case.table.length, pair))


def test_adoption_combines_the_good_halves_of_two_tours():
    angles = np.linspace(0, 2 * np.pi, 10, endpoint=False)
    circle = Costs(Problem.from_points(np.column_stack([np.cos(angles), np.sin(angles)])))
    tour = np.array([[0, 2, 1, 3, 4, 5, 6, 7, 8, 9]], dtype=np.int32)
    offer = np.array([[0, 1, 2, 3, 4, 5, 8, 7, 6, 9]], dtype=np.int32)
    (adopted,), _ = _native.variation.adopt_parts(circle, tour, offer)
    assert edges(adopted.tolist(), True) == edges(list(range(10)), True)


@given(cases(), st.sampled_from([0.0, 0.2]), st.booleans(), seeds)
def test_common_runs(case, forgetting, shuffle, seed):
    swarm, choices = np.roll(case.tours, 1, axis=0), np.array([0, 1, 2, 0], dtype=np.int32)
    guides = case.relatives[choices].tolist()
    rows = zip(with_streams(swarm, seed), case.tours.tolist(), guides, strict=True)
    expected = [
        particles.insert_common_runs(
            tour, best, guide, case.table.symmetric, forgetting, shuffle, random
        )
        for (tour, random), best, guide in rows
    ]
    measured = _native.methods.insert_common_runs(
        case.costs, swarm, case.tours, case.relatives, choices, forgetting, shuffle, seed
    )
    assert_same_cycles(case, measured, expected)


@given(cases(), widths)
def test_descent(case, neighbours):
    tours = case.tours[:2]
    expected = [particles.descend(case.table, tour, neighbours) for tour in tours.tolist()]
    assert_same_cycles(case, _native.methods.descend(case.costs, tours, neighbours), expected)


@given(cases(), seeds)
def test_velocity(case, seed):
    positions, velocities, bests = np.random.default_rng(seed).normal(size=(3, *case.tours.shape))
    steering = (0.7, 2.0, 1.5, 0.9)
    expected_positions, expected_velocities = positions.tolist(), velocities.tolist()
    for row, (best, random) in enumerate(with_streams(bests, seed)):
        state = (expected_positions[row], expected_velocities[row], best, bests[2].tolist())
        particles.move_particle(*state, *steering, random)
    _native.methods.move_particles(case.costs, positions, velocities, bests, 2, steering, seed)
    assert (positions.tolist(), velocities.tolist()) == (expected_positions, expected_velocities)


@given(cases(), widths, widths, temperatures, seeds)
def test_annealing(case, neighbours, segment, temperature, seed):
    settings = (neighbours, 60, segment, temperature)
    expected = [
        classics.anneal(case.table, tour, *settings, random)
        for tour, random in with_streams(case.tours, seed)
    ]
    assert_same_cycles(
        case, _native.methods.anneal(case.costs, case.tours, *settings, seed), expected
    )


@given(cases(), widths, seeds)
def test_ants(case, width, seed):
    cities = len(case.costs)
    appeal = np.random.default_rng(seed).choice([0, 0.1, 1, 7.3], (cities, min(width, cities - 1)))
    expected = [
        classics.walk_ant(case.table, appeal.tolist(), Random.stream(seed, ant)) for ant in range(3)
    ]
    assert_same_cycles(case, _native.methods.walk_ants(case.costs, appeal, 3, seed), expected)


@given(cases(), st.integers(3, 20))
def test_scale_of_short_edges(case, width):
    assert _native.spatial.typical_detour(case.costs) == nearby.typical_detour(case.table, 4)
    expected = [
        [row[other] for other in case.table.nearest(city, width)]
        for city, row in enumerate(nearby.distances(case.table))
    ]
    assert _native.spatial.neighbour_distances(case.costs, width).tolist() == expected


TOURS = np.array([[0, 1, 2, 3, 4]] * 2, dtype=np.int32)
CHOICES = np.array([0, 2], dtype=np.int32)
BAD_CALLS = {
    "at least one entry": lambda costs: _native.methods.Entropy(costs, 0),
    "no such city": lambda costs: _native.methods.Entropy(costs, 2).row(5),
    "does not exist": lambda costs: _native.methods.Entropy(costs, 2).reinforce(
        TOURS, [(0, 2, 1.0)]
    ),
    "two birds": lambda costs: _native.methods.fly(np.array([1]), 0),
    "negative": lambda costs: _native.methods.fly(np.array([1, -1]), 0),
    "one offer": lambda costs: _native.variation.adopt_parts(costs, TOURS, TOURS[:1]),
    "repeats city": lambda costs: _native.methods.descend(costs, TOURS // 2, 3),
    "holds 2": lambda costs: _native.methods.insert_common_runs(
        costs, *[TOURS] * 3, CHOICES, 0, False, 0
    ),
    "one neighbour": lambda costs: _native.methods.anneal(costs, TOURS, 0, 9, 1, 1.0, 0),
    "a row for each city": lambda costs: _native.methods.walk_ants(costs, np.ones((4, 2)), 1, 0),
    "leader": lambda costs: _native.methods.move_particles(
        costs, *np.ones((3, 2, 5)), 2, (1,) * 4, 0
    ),
}


@pytest.mark.parametrize("message", BAD_CALLS)
def test_bad_arguments_are_refused(message):
    costs = Costs(Problem.from_points(np.arange(10).reshape(5, 2)))
    with pytest.raises(InputError, match=message):
        BAD_CALLS[message](costs)
