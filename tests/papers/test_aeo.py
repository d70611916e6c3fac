"""AEO's equations on numbers worked out from the paper, and Algorithm 2's use of them."""

import numpy as np
import pytest
from pytest import approx
from tspmeta import AEO, Problem, solve
from tspmeta._methods.papers import aeo

OWN, PRODUCER, PREY = np.array([[10.0, -20]]), np.array([4.0, 0]), np.array([[2.0, -40]])


def test_equation_7():
    # A quarter of the way, with theta 0.4, the random tour weighs 0.3.
    assert aeo.produce(np.array([100.0, 0]), np.array([0.0, 10]), 0.25, 0.4) == approx([70, 3])


@pytest.mark.parametrize(
    ("kind", "moved"),
    [
        (0.33, [10 + 2 * 6, -20 + 2 * -20]),
        (0.34, [10 + 2 * 8, -20 + 2 * 20]),
        (0.66, [10 + 2 * 8, -20 + 2 * 20]),
        (0.67, [10 + 2 * (0.25 * 6 + 0.75 * 8), -20 + 2 * (0.25 * -20 + 0.75 * 20)]),
    ],
)
def test_equations_8_to_10_each_have_a_third(kind, moved):
    plant = aeo.plant_share(np.array([[kind]]), np.array([[0.25]]))
    assert aeo.consume(OWN, PRODUCER, PREY, np.array([[2.0]]), plant)[0] == approx(moved)


def test_equation_11():
    assert aeo.consumption_factor(np.array([0.6 / 0.2])) == approx([1.5])


def test_equations_12_and_13():
    betas = aeo.decomposition_weights(np.array([[0.8]]), np.array([[1.5]]))
    assert np.ravel(betas) == approx([0.2, 0.6])
    moved = aeo.decompose(OWN, PRODUCER, np.array([[0.5]]), *betas)
    assert moved[0] == approx([4 + 1.5 * (0.8 - 6), 0 + 1.5 * (0 + 12)])


def test_algorithm_2(watch):
    watch.on_populations()
    for k, (first, second) in enumerate(watch.run(AEO(), unit=0.8)):
        before, rows, consumed = first.arguments
        best = before.keys[before.lengths.argmin()]
        weight = (1 - k / 4) * 0.8
        producer = (1 - weight) * best + weight * 600
        assert consumed[0] == approx(producer)
        own, prey = before.keys[1:], before.keys[-1]
        assert consumed[1:] == approx(own + 0.25 * (0.8 * (own - producer) + 0.2 * (own - prey)))
        # Line 31 updates the best tour only after both generations.
        between, more_rows, decomposed = second.arguments
        assert decomposed == approx(best + 1.5 * ((0.8 * 1.8 - 1) * best - 0.6 * between.keys))
        assert list(rows) == list(more_rows) == list(range(10))
        assert (before._local_search, before._bound) == ("one-2-opt-move", 1000)


@pytest.mark.parametrize(
    ("cities", "population", "iterations"),
    [(14, 10, 50), (15, 20, 200), (30, 20, 200), (31, 40, 300)],
)
def test_the_sizes_of_section_4(watch, cities, population, iterations):
    assert AEO().stops(cities).iterations == iterations
    watch.on_populations()
    watch.run(AEO(), cities, iterations=2)
    assert {len(call.arguments[0].tours) for call in watch.calls} == {population}
    assert AEO(iterations=7).stops(cities).iterations == 7


def consumption(monkeypatch):
    """Return the factor and the plant share of many organisms, as drawn in a real run."""
    drawn, consume = [], aeo.consume
    monkeypatch.setattr(aeo, "consume", lambda *given: drawn.append(given[3:]) or consume(*given))
    solve(Problem.from_points(np.eye(4)), AEO(population=9000), seed=0, iterations=1)
    return np.squeeze(drawn[0])


def test_the_consumption_factor_is_half_a_ratio_of_normal_variates(monkeypatch):
    factor, _ = consumption(monkeypatch)
    shares = np.array([0.05, 0.25, 0.75, 0.95])
    assert np.quantile(factor, shares) == approx(np.tan(np.pi * (shares - 0.5)) / 2, rel=0.15)


def test_an_omnivores_theta_is_drawn_apart_from_its_kind(monkeypatch):
    _, plant = consumption(monkeypatch)
    thetas = plant[(plant > 0) & (plant < 1)]
    assert len(thetas) == approx(3000, rel=0.05)
    assert np.quantile(thetas, [0.1, 0.5, 0.9]) == approx([0.1, 0.5, 0.9], abs=0.03)


@pytest.mark.parametrize(
    ("unit", "role"), [(0.2, "herbivore"), (0.5, "carnivore"), (0.8, "omnivore")]
)
def test_the_notes_name_what_each_organism_ate(watch, unit, role):
    watch.on_populations()
    for (first, second), notes in watch.shown(AEO(), unit=unit):
        assert list(notes["roles"]) == ["producer", *[role] * 9]
        assert list(notes["accepted"].values()) == [first.result.mean(), second.result.mean()]
