"""The swarms' kernels on what the test kit does not reach: many points, and bad arguments."""

import numpy as np
import pytest
from tspmeta import InputError, Problem, _native, operators, reference
from tspmeta.operators._costs import Costs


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
    kernel, twin = _native.methods.Entropy(costs, 5), reference.EntropyMatrix(costs, 5)
    tours = operators.nearest_neighbour_tours(costs, [0, 1, 2])
    reinforcements = [(1, 0, 0.7), (0, None, 0.3), (1, 2, 1.1)]
    kernel.reinforce(tours, reinforcements)
    twin.reinforce(tours.tolist(), reinforcements)
    assert [kernel.row(city) for city in range(150)] == list(map(twin.row, range(150)))


def test_adoption_combines_the_good_halves_of_two_tours():
    angles = np.linspace(0, 2 * np.pi, 10, endpoint=False)
    circle = Costs(Problem.from_points(np.column_stack([np.cos(angles), np.sin(angles)])))
    tour = np.array([[0, 2, 1, 3, 4, 5, 6, 7, 8, 9]], dtype=np.int32)
    offer = np.array([[0, 1, 2, 3, 4, 5, 8, 7, 6, 9]], dtype=np.int32)
    (adopted,), _ = _native.variation.adopt_parts(circle, tour, offer)
    assert operators.edge_distances([adopted, range(10)])[0, 1] == 0


TOURS = np.array([[0, 1, 2, 3, 4]] * 2, dtype=np.int32)
CHOICES = np.array([0, 2], dtype=np.int32)
BAD_CALLS = {
    "at least one entry": lambda costs: _native.methods.Entropy(costs, 0),
    "no such city": lambda costs: _native.methods.Entropy(costs, 2).row(5),
    "does not exist": lambda costs: _native.methods.Entropy(costs, 2).reinforce(
        TOURS, [(0, 2, 1.0)]
    ),
    "finite": lambda costs: operators.EntropyMatrix(costs, 2).reinforce(TOURS, [(0, 1, np.nan)]),
    "guide, bird": lambda costs: operators.EntropyMatrix(costs, 2).reinforce(TOURS, [(0, -1)]),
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
