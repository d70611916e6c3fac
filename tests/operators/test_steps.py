"""`tspmeta.steps` and `search.show`."""

import numpy as np
import pytest
import tspmeta
from tspmeta import InputError, Problem, operators

POINTS = np.random.default_rng(0).random((20, 2))
PROBLEM = Problem.from_points(POINTS)


def sampling(search):
    counts = np.zeros(1)
    while True:
        tours = operators.random_tours(3, len(search.costs), search.draw_seed())
        counts += 1
        search.show(tours, search.evaluate(tours), counts=counts, lazy=lambda: search.iteration)
        tours[:] = 0
        yield


@pytest.mark.parametrize("shape", [{}, {"start": 3, "end": 7, "required": [(0, 1)]}])
def test_steps_hold_copies_in_the_problems_own_terms(shape):
    problem = Problem.from_points(POINTS, **shape)
    steps = list(tspmeta.steps(problem, sampling, seed=1, iterations=4))
    assert [(step.iteration, step.evaluations) for step in steps] == [
        (1, 3),
        (2, 6),
        (3, 9),
        (4, 12),
    ]
    assert [step.notes for step in steps] == [{"counts": [i + 1], "lazy": i} for i in range(4)]
    for step in steps:
        assert step.tours.shape == (3, 20)
        assert step.lengths.tolist() == [problem.length(tour) for tour in step.tours]
    result = tspmeta.solve(problem, sampling, seed=1, iterations=4)
    assert (steps[-1].tour.tolist(), steps[-1].length) == (result.tour.tolist(), result.length)


def test_a_member_that_needs_a_missing_edge_is_infinitely_long():
    matrix = np.where(np.roll(np.eye(6), 1, axis=1), 1.0, np.inf)

    def both_ways(search):
        yield np.array([range(6), range(5, -1, -1)])

    [step] = tspmeta.steps(Problem.from_matrix(matrix), both_ways)
    assert step.lengths.tolist() == [6, np.inf]
    assert step.tours.tolist() == [[0, 1, 2, 3, 4, 5], [0, 5, 4, 3, 2, 1]]


def test_under_rules_the_members_are_decoded_routes():
    problem = PROBLEM.with_rules(prizes=dict.fromkeys(range(1, 20), 1), budget=2)
    *_, step = tspmeta.steps(problem, "agbso", seed=1, iterations=2)
    routes = [tour[tour >= 0] for tour in step.tours]
    assert max(map(len, routes)) < 20 and step.tour.tolist() in [own.tolist() for own in routes]
    assert step.lengths.tolist() == [problem.length(route) for route in routes]


def test_show_does_nothing_when_nobody_looks():
    def careless(search):
        search.show(None, None, note=lambda: 1 / 0)
        yield np.arange(20)

    assert tspmeta.solve(PROBLEM, careless).stop_reason == "finished"


def test_a_method_that_shows_nothing_gives_its_best():
    *_, step = tspmeta.steps(PROBLEM, "ils", seed=1, iterations=2)
    assert (step.tours.tolist(), step.lengths.tolist()) == ([step.tour.tolist()], [step.length])


def test_an_iteration_that_is_cut_short_is_yielded_if_it_gained():
    target = tspmeta.solve(PROBLEM, sampling, seed=1, iterations=50).length
    *_, before, last = tspmeta.steps(PROBLEM, sampling, seed=1, target=target)
    assert before.length > last.length == target


@pytest.mark.parametrize(
    ("name", "accepted", "roles"),
    [
        ("agbso", ["one cluster", "two clusters"], None),
        ("ggsc-ssa", ["crossover", "producing", "scrounging", "fleeing"],
         {"producer", "scrounger"}),
        ("dbsa", ["moves"], {"forager", "vigilant", "producer", "scrounger"}),
        ("mpso", ["move"], {"follows gbest", "follows gcbest"}),
        ("aeo", ["consumption", "decomposition"],
         {"producer", "herbivore", "carnivore", "omnivore"}),
    ],
)  # fmt: skip
def test_the_papers_notes(name, accepted, roles):
    steps = list(tspmeta.steps(PROBLEM, name, seed=1, iterations=3))
    for step in steps:
        count, notes = len(step.tours), step.notes
        lacking = operators.edge_distances(step.tours).sum() / (count * (count - 1))
        assert notes["diversity"] == pytest.approx(lacking / 20)
        assert list(notes["accepted"]) == accepted
        assert step.lengths.min() == pytest.approx(step.length)
        assert len(notes["roles" if roles else "clusters"]) == count
    assert 0 < max(steps[0].notes["accepted"].values()) <= 1
    assert roles is None or {role for step in steps for role in step.notes["roles"]} == roles


def test_bad_arguments_are_refused_before_the_first_step():
    with pytest.raises(InputError, match="backend"):
        tspmeta.steps(PROBLEM, backend="python")
    with pytest.raises(TypeError, match="iteratons"):
        tspmeta.steps(PROBLEM, iteratons=3)
