"""The equations that run in Rust, on numbers worked out from the papers.

The kernels draw their own random numbers, so the draws are scripted for their twins. Property tests
hold the kernels to the twins.
"""

import itertools
import math

import pytest
from pytest import approx
from tspmeta import operators, reference
from tspmeta.reference._random import Random

FLOCK = [[0.1, 0.5], [0.3, 0.1], [0.2, 0.9], [1.1, -0.9]]


@pytest.fixture
def draws(monkeypatch):
    """Set the uniform draws, which repeat. Every normal draw is 2, and every choice the first."""

    def script(*units):
        cycle = itertools.cycle(units)
        monkeypatch.setattr(Random, "unit", lambda _: next(cycle))
        monkeypatch.setattr(Random, "below", lambda *_: 0)
        monkeypatch.setattr(Random, "normals", lambda _: itertools.repeat(2.0))

    return script


def test_bso_equation_4(draws):
    draws(0.25, 0.5)
    [idea] = reference.blend_keys([[4, 0], [0, 8]], [[0, 1]], 0.1, 0)
    assert idea == approx([1 + 0.05 * 2, 6 + 0.05 * 2])


def test_ssa_equation_5(draws):
    draws(0.9, 0.1)  # A = (1, -1), so its pseudo-inverse is (0.5, -0.5).
    second, third, _ = reference.scrounge(FLOCK, [0, 1, 2, 3], 1, 0, 0)
    assert second == approx([0.1 + (0.2 - 0.4) / 2, 0.5 + (0.2 - 0.4) / 2])
    assert third == approx([2 * math.exp(0.9 / 9), 2 * math.exp(-1.8 / 9)])


def test_ssa_equation_6(draws):
    draws(0.5)
    best, other = reference.flee(FLOCK, [10, 12, 13, 14], [0, 1], 0)
    assert best == approx([0.1 + 0.5 * 1.0 / -4, 0.5 + 0.5 * 1.4 / -4])
    assert other == approx([0.1 + 2 * 0.2, 0.5 + 2 * 0.4])


def test_ggsc_ssa_equation_9(draws):
    draws(1 / 12, 0.75)  # r2 is 30 degrees, and r3 is 1.5.
    [moved] = reference.sine_cosine([[1, 4]], [2, 2], 0.8, 0)
    assert moved == approx([1 + 0.8 * 0.5 * 2, 4 + 0.8 * 0.5 * 1])


def test_dbsa_equation_17(draws):
    draws(0.5)  # P is 0.9.
    assert reference.forage_or_keep_vigilance([3, 1], 0.8, 1.5, 1, 1, 0) == [
        (1, 0, 0.75),
        (1, 1, 0.75),
    ]


def test_dbsa_equations_3_4_and_18(draws):
    draws(0, 0.95, 0.5, 0.25)
    reinforcements = reference.forage_or_keep_vigilance([10, 30, 20], 0.8, 1.5, 1, 2, 0)
    # For the first bird, A1 = exp(-10 / 60 * 3), and A2 = 2 exp(-30 * 3 / 60) as it is the better.
    assert reinforcements[:2] == [
        (2, 0, approx(0.5 * math.exp(-0.5))),
        (1, 0, approx(0.5 * math.exp(-1.5))),
    ]
    assert reinforcements[3] == (2, 1, approx(0.5 * math.exp(1)))


def test_dbsa_equations_19_and_20(draws):
    draws(0.75)  # FL is 1.5.
    assert reference.fly([30, 10], 0) == [(1, None, 0.75), (1, 0, 1.5 * 0.75)]


def test_pso_equations_1_and_2(draws):
    draws(0.25, 0.5)
    moved = reference.move_particles([[1], [0]], [[0.5], [0]], [[3], [0]], 1, (1, 2, 2, 9), 0)
    assert [own[0, 0] for own in moved] == [1.5, 0.5 + 2 * 0.25 * 2 + 2 * 0.5 * -1]


def test_ssa_equation_5_draws_one_q_for_all_keys():
    """With equal keys, Eq. 5 leaves a hungry sparrow's keys at Q."""
    for own in reference, operators:
        hungry = own.scrounge([[0.5] * 6] * 4, [0, 1, 2, 3], 2, 0, 0)
        assert [len(set(keys)) for keys in hungry] == [1, 1] and hungry[0, 0] != hungry[1, 0]
