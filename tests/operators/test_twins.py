"""The kernels against their twins, one by one and in whole runs, by the checks of the test kit."""

import dataclasses
import inspect
import sys

import numpy as np
import pytest
import tspmeta
from tspmeta import InputError, Problem, operators, reference
from tspmeta._methods.registry import name_of, presets
from tspmeta.testing._twins import assert_same_run, checks

CHECKS = checks(examples=30)
PAPERS = ["agbso", "bso", "ggsc-ssa", "ssa", "dbsa", "mpso", "pso", "aeo"]
CLASSICS = ["ga", "sa", "aco", "gwo", "afsa"]


def lattice(cities):
    return Problem.from_points(np.random.default_rng(0).integers(25, size=(cities, 2)), "EUC_2D")


def small(name):
    method = presets()[name]
    return dataclasses.replace(method, **({"moves": 2} if name == "sa" else {"population": 6}))


@pytest.mark.parametrize("name", CHECKS)
def test_the_kit_passes(name):
    CHECKS[name]()


def test_every_operator_has_a_twin_with_its_arguments():
    def described(function):
        parameters = inspect.signature(function).parameters.values()
        return [(p.name.replace("matrix", "costs"), p.kind, p.default) for p in parameters]

    assert set(operators.__all__) - set(reference.__all__) == {"Costs", "lin_kernighan"}
    for name in reference.__all__:
        assert described(getattr(reference, name)) == described(getattr(operators, name)), name


@pytest.mark.parametrize(
    "method",
    [
        *map(small, ["agbso", "ggsc-ssa", "dbsa", "mpso", "aco"]),
        tspmeta.BSO(population=8, ward=True),
        tspmeta.BSO(population=8, tour_operators=True),
        tspmeta.GGSCSSA(population=8, encoding="sequence", local_search="2-opt", reach=20),
        dataclasses.replace(presets()["dbsa+"], population=3, local_search="or-opt"),
        dataclasses.replace(presets()["mpso+"], population=3, local_search="2-opt"),
    ],
    ids=name_of,
)
def test_runs_agree_on_points_that_tie_in_a_spatial_index(method):
    assert_same_run(lattice(160), method, seed=1, iterations=3)


def test_wards_ties_agree_in_a_full_population():
    assert_same_run(lattice(15), "agbso", seed=1, iterations=8)


@pytest.mark.parametrize("name", PAPERS + CLASSICS)
def test_the_reference_backend_calls_no_kernel(name):
    def kernels_called(backend):
        called = set()

        def note(_, event, function):
            if event == "c_call" and "_native" in (getattr(function, "__module__", "") or ""):
                called.add(function.__name__)

        sys.setprofile(note)
        try:
            tspmeta.solve(lattice(8), small(name), seed=1, iterations=3, backend=backend)
        finally:
            sys.setprofile(None)
        # The driver converts the costs, and measures and turns each best tour.
        return called - {"facts", "matrix", "tour_length", "turned"}

    assert kernels_called("reference") == set() != kernels_called("native")


@pytest.mark.parametrize(("name", "lacking"), [("auto", "auto"), ("mpso+", "lin_kernighan")])
def test_what_has_no_twin_is_refused(name, lacking):
    with pytest.raises(InputError, match=f"{lacking} has no twin"):
        tspmeta.solve(lattice(20), name, backend="reference")


def test_the_backend_holds_only_inside_the_method():
    problem = lattice(8)

    def descend(_=None):
        operators.lin_kernighan(problem, [range(8)])

    options = {"iterations": 2, "callback": descend, "backend": "reference"}
    for _ in tspmeta.steps(problem, small("aeo"), **options):
        descend()
