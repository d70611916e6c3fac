"""AG-BSO's and BSO's equations on numbers worked out from the paper, and their use."""

import math

import numpy as np
import pytest
from pytest import approx
from tspmeta import AGBSO, BSO, Problem, operators
from tspmeta._methods.papers import agbso
from tspmeta._native import clustering, methods


def test_equation_3_chooses_a_cluster_by_its_size():
    labels = np.repeat([0, 1], [3000, 1000]).astype(np.int32)
    centres, sources = methods.choose_sources(labels, np.arange(4000)[::-1].copy(), (1, 1, 0), 0)
    assert centres == [2999, 3999]
    assert np.mean(sources == 2999) == approx(0.75, abs=0.02)


def test_equation_4_adds_normal_noise():
    keys, sources = np.full((1, 20_000), 7.0), np.zeros((1, 2), np.int32)
    once, twice = (methods.blend_keys(1, keys, sources, step, 3)[0] - 7 for step in (1, 2))
    assert twice == approx(2 * once)
    assert 0 < once.std() < 1 and np.mean(abs(once) < once.std()) == approx(0.683, abs=0.01)


@pytest.mark.parametrize(
    ("iteration", "step"), [(300, 0.5), (280, 1 / (1 + math.e**-1)), (340, 1 / (1 + math.e**2))]
)
def test_equation_5(iteration, step):
    assert agbso.step_size(iteration, 600, 20) == approx(step)


def test_equation_6():
    # {0, 1} has its centre at 0.5, which is 3.5 from the point 4.
    heights = operators.ward_linkage([[0], [1], [4]])[:, 2]
    assert heights == approx([1, math.sqrt(2 * 2 * 1 / 3) * 3.5])


def test_algorithm_2_goes_on_to_the_nearer_right_hand_city():
    line = Problem.from_points([[0], [1], [3], [7], [15]])
    # From 0, city 1 is nearer than 3; from 1, city 2 is nearer than 4; from 2, 3 is nearer than 4.
    child = operators.heuristic_crossover(line, [[0, 3, 1, 2, 4]], [[0, 1, 4, 2, 3]], [0])
    assert child.tolist() == [[0, 1, 2, 3, 4]]


@pytest.mark.parametrize(
    ("method", "row"), [(AGBSO(), (0.3, 0.6, 0.45, 0.5)), (BSO(), (0.4, 0.5, 0.4, 0.45))]
)
def test_table_1(method, row):
    assert (method.p_replace, method.p_one, method.p_one_centre, method.p_two_centres) == row
    assert (method.population, method.clusters, method.slope) == (100, 5, 20)
    assert [method.stops(cities).iterations for cities in (150, 151)] == [600, 1000]


@pytest.fixture
def steps(watch):
    watch.on_populations()
    watch.on(clustering, "k_means", "ward_clusters_of_tours")
    watch.on(methods, "choose_sources", "blend_keys", "breed_tours")
    return watch


@pytest.mark.parametrize("directed", [False, True])
def test_agbso_clusters_chooses_breeds_and_compares(steps, directed):
    for cluster, choose, breed, offer in steps.run(AGBSO(), unit=0.31, directed=directed):
        members, rows, ideas = offer.arguments
        assert (cluster.name, *cluster.arguments[2:]) == ("ward_clusters_of_tours", directed, 5)
        assert np.array_equal(cluster.arguments[1], members.tours) and not hasattr(members, "keys")
        assert np.array_equal(choose.arguments[0], cluster.result)
        assert choose.arguments[2] == (0.6, 0.45, 0.5)
        assert np.array_equal(breed.arguments[2], choose.result[1])
        assert np.array_equal(offer.parents, choose.result[1][:, 0])
        assert np.array_equal(ideas, breed.result) and list(rows) == list(range(100))


def test_bso_blends_keys_with_a_falling_step(steps):
    for t, (cluster, _, blend, offer) in enumerate(
        steps.run(BSO(iterations=40), cities=16, unit=0.41)
    ):
        assert (cluster.name, cluster.arguments[2], offer.name) == ("k_means", 5, "offer_keys")
        assert blend.arguments[3] == approx(1 / (1 + math.exp(-(20 - 10 * t) / 20)))
        assert np.array_equal(offer.arguments[2], blend.result) and offer.arguments[0]._bound == 4


def test_a_centre_is_replaced_by_a_random_tour_unless_it_is_the_best(steps):
    replaced = []
    for _, choose, *replacement, _, _ in steps.run(AGBSO(), unit=0.29, iterations=30):
        for call in replacement:
            members, [row], tours = call.arguments
            assert call.force and len(tours) == 1 and row != members.lengths.argmin()
            replaced.append(choose.result[0].index(row))
    assert 15 < len(replaced) < 30 and len(set(replaced)) > 2


@pytest.mark.parametrize(
    ("switch", "used"),
    [
        ("ward", ["ward_clusters_of_tours", "blend_keys"]),
        ("tour_operators", ["k_means", "breed_tours"]),
    ],
)
def test_bso1_and_bso2_switch_on_one_component(steps, switch, used):
    assert [call.name for call in steps.run(BSO(**{switch: True}), unit=0.9)[0][::2]] == used


@pytest.mark.parametrize(
    ("method", "cities", "share"), [(AGBSO(), 150, 0), (AGBSO(), 151, 0.9), (BSO(), 151, 0)]
)
def test_most_starts_are_greedy_above_150_cities(watch, method, cities, share):
    watch.on(agbso, "start_tours")
    assert watch.run(method, cities, iterations=1)[0][0].arguments[1:] == [100, share]


def test_the_notes_tell_ideas_from_one_cluster_and_from_two_apart(steps):
    for (cluster, choose, _, offer), notes in steps.shown(AGBSO(), unit=0.31):
        centres, (first, second) = choose.result[0], choose.result[1].T
        assert (list(notes["clusters"]), notes["centres"]) == (list(cluster.result), centres)
        assert notes["accepted"] == {
            "one cluster": offer.result[first == second].mean(),
            "two clusters": offer.result[first != second].mean(),
        }
