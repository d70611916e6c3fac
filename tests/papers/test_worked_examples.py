"""The worked examples of the bird swarm and particle swarm papers, in their own numbering."""

import numpy as np
import pytest
from tspmeta import Problem, _native
from tspmeta.operators._costs import Costs
from tspmeta.reference._birds import minus
from tspmeta.reference._ring import Insert, Reverse, Ring, Swap
from tspmeta.reference._table import Table, edge_set

BIRD, OWN_BEST, GLOBAL_BEST = [1, 2, 3, 4], [2, 3, 1, 4], [1, 2, 4, 3]


def directed_costs(cities):
    return Costs(Problem.from_matrix(np.arange(cities**2).reshape(cities, cities)))


def ones(matrix):
    return {(row + 1, column + 1) for row, column in np.argwhere(matrix).tolist()}


def test_equation_12_is_the_matrix_of_edges():
    matrix = [[0, 0, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]
    assert edge_set([3, 2, 1, 4]) == ones(matrix)


def test_equations_14_and_16_subtract_tours():
    own = [[0, 0, 0, 1], [0, 0, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0]]
    swarm = [[0, 0, 0, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, 0, 1, 0]]
    assert minus(OWN_BEST, BIRD, symmetric=False) == ones(own)
    assert minus(GLOBAL_BEST, BIRD, symmetric=False) == ones(swarm)


def entries(entropy):
    matrix = np.zeros((4, 4))
    for city in range(4):
        for other, value in entropy.row(city):
            matrix[city, other] = value
    return matrix


def test_equation_17_raises_the_entries_shown():
    entropy, c, s = _native.methods.Entropy(directed_costs(4), 3), 0.25, 2.0
    before = entries(entropy)
    tours = np.array([BIRD, OWN_BEST, GLOBAL_BEST], dtype=np.int32) - 1
    entropy.reinforce(tours, [(1, 0, c), (2, 0, s)])
    raised = [[0, 0, 0, c], [0, 0, 0, s], [c + s, 0, 0, 0], [0, c, s, 0]]
    assert entries(entropy) - before == pytest.approx(np.array(raised))


def test_entries_are_equation_9_less_a_constant_in_each_row():
    costs = directed_costs(4)
    entropy, distances = _native.methods.Entropy(costs, 3), costs.matrix()
    for city, row in enumerate(distances):
        for other, value in entropy.row(city):
            assert value + np.log2(row.sum()) == pytest.approx(np.log2(row.sum() / row[other]))


@pytest.mark.parametrize(
    ("tour", "move", "printed"),
    [
        ([2, 3, 1, 4], Insert(1, 1, behind=2), [2, 1, 3, 4]),
        ([2, 1, 3, 4], Swap(3, 2), [3, 1, 2, 4]),
        ([3, 1, 2, 4, 5, 6], Reverse(1, 5), [3, 5, 4, 2, 1, 6]),
    ],
)
def test_the_three_operators(tour, move, printed):
    move.make(Ring(Table(directed_costs(7).matrix()), tour))
    assert edge_set(tour) == edge_set(printed)


def test_a_particle_takes_in_the_common_runs():
    # The paper prints a second 8 in pbest and a second 2 in the result.
    best, guide, particle = np.array(
        [
            [[0, 3, 2, 1, 5, 6, 8, 7, 4]],
            [[0, 4, 5, 2, 1, 3, 6, 8, 7]],
            [[0, 3, 1, 4, 5, 8, 7, 2, 6]],
        ],
        dtype=np.int32,
    )
    choices = np.zeros(1, dtype=np.int32)
    costs = directed_costs(9)
    moved, _ = _native.methods.insert_common_runs(
        costs, particle, best, guide, choices, 0, False, 0
    )
    assert moved.tolist() == [[0, 3, 2, 1, 4, 5, 6, 8, 7]]
