import inspect

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from numpy.testing import assert_array_equal
from tspmeta import InputError, Problem, operators

SQUARE = operators.Costs(Problem.from_points([[0, 0], [0, 1], [1, 1], [1, 0]]))
TOURS = [[0, 2, 1, 3], [3, 2, 1, 0]]
GOOD = {
    "costs": SQUARE,
    **dict.fromkeys(["tours", "first", "second", "parents", "ties", "keys", "points"], TOURS),
    **dict.fromkeys(["positions", "cuts"], ((0, 1), (3, 1))),
    **dict.fromkeys(["count", "cities", "clusters", "seed", "neighbours", "threads"], 2),
    **dict.fromkeys(["offers", "particles", "bests", "guides", "velocities"], TOURS),
    **dict.fromkeys(["starts", "lengths", "offer_lengths", "fitness", "weights"], (0, 3)),
    **dict.fromkeys(["labels", "ranking", "watchers", "choices"], (1, 0)),
    **dict.fromkeys(["sources", "paths"], ((0, 1), (1, 1))),
    **dict.fromkeys(["producers", "leader", "moves", "segment", "size", "kept"], 1),
    **dict.fromkeys(["bound", "step", "amplitude", "temperature", "forgetting"], 0.5),
    **dict.fromkeys(["foraging", "social", "centre", "rival"], 0.5),
    "appeal": [[1, 2]] * 4,
    "best": TOURS[0],
}
FUNCTIONS = [getattr(operators, name) for name in operators.__all__ if name != "Costs"]

junk = (
    arrays.arrays(
        st.sampled_from(["i1", "i4", ">i4", "u8", "f4", "f8", "?", "U2"]),
        arrays.array_shapes(min_dims=0, max_dims=3, min_side=0, max_side=4),
    )
    | arrays.arrays("i4", st.sampled_from([(2,), (2, 2), (2, 4)]), elements=st.integers(-1, 4))
    | st.sampled_from([None, -1, 0, 2.5, 2**70, "two", [[0], [1, 2]], [[None]], [[2**70]]])
)


def good_arguments(function):
    good = GOOD | {"chances": (0.5,) * 3, "steering": (1,) * 4}
    if function is operators.move_particles:
        good["positions"] = TOURS
    return {name: good[name] for name in inspect.signature(function).parameters if name in good}


@pytest.mark.parametrize("function", FUNCTIONS)
@settings(max_examples=30)
@given(data=st.data())
def test_a_bad_argument_raises_nothing_but_an_input_error(function, data):
    arguments = good_arguments(function)
    name, value = data.draw(st.sampled_from(sorted(arguments))), data.draw(junk)
    try:
        result = function(**{**arguments, name: value})
    except InputError as error:
        assert len(str(error).split()) > 2
    else:
        assert isinstance(result, np.ndarray | tuple | list | int | operators.EntropyMatrix)


@pytest.mark.parametrize("function", list(filter(inspect.isfunction, FUNCTIONS)))
def test_any_layout_gives_the_same_result_and_stays_unchanged(function):
    plain = good_arguments(function)
    lists = [
        name for name, value in plain.items() if isinstance(value, list | tuple) and name in GOOD
    ]
    for layout in ({"dtype": np.int32}, {"dtype": np.int32, "order": "F"}, {"dtype": ">u2"}):
        given_arrays = {name: np.array(plain[name], **layout) for name in lists}
        np.testing.assert_equal(function(**{**plain, **given_arrays}), function(**plain))
        for name in lists:
            assert_array_equal(given_arrays[name], plain[name])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: operators.two_opt(SQUARE, [0, 1, 2, 3]), "put a single row in a list"),
        (lambda: operators.two_opt(SQUARE, [[0, 1, 1, 3]]), "repeats city 1 at position 2"),
        (lambda: operators.two_opt(SQUARE, [[0, 1, 2, 2**32 + 3]]), "at most"),
        (lambda: operators.two_opt(SQUARE, TOURS, TOURS[:1]), "expected 2 tours, not 1"),
        (lambda: operators.reverse_mutation(TOURS, [[0, 1], [0, 4]]), "row 1 holds 4"),
        (lambda: operators.swap_gains(SQUARE, TOURS, [[0, 1]]), r"shape \(2, 2\)"),
        (lambda: operators.roulette_selection([1, -2], 1, 0), "weight 1 is -2"),
        (lambda: operators.greedy_replacement(TOURS, [1], TOURS, [1, 2]), "do not match"),
        (lambda: operators.decode_keys([[0, np.nan]]), "NaN in row 0, column 1"),
        (lambda: operators.ward_linkage([[0], [np.inf]]), "point 1 holds inf"),
        (lambda: operators.random_tours(10**9, 10**9, 0), "memory"),
        (lambda: operators.distance_matrix(np.zeros((10**6, 1))), "memory"),
    ],
)
def test_errors_name_cause_and_place(call, message):
    with pytest.raises(InputError, match=message):
        call()
