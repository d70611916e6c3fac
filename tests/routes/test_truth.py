"""`optimal` and bounds against brute force in exact arithmetic, on costs of wild sizes."""

import contextlib
import functools
import itertools
import math
import sys
from fractions import Fraction

import numpy as np
import pytest
import tspmeta
from hypothesis import given, settings
from hypothesis import strategies as st
from route_oracle import SHAPES, shape_options
from tspmeta import Interrupted, NoRouteError, Problem
from tspmeta._driver.method import Solver
from tspmeta._driver.subsets import solve_by_subsets
from tspmeta._methods.registry import presets

TOLERANCE = Fraction(1, 10**9)
SEARCHES = [name for name in presets() if name != "exact"]


def whole(rng, n, high=20):
    return rng.integers(1, high, (n, n))


def among(rng, costs, huge):
    return np.where(rng.random(costs.shape) < rng.choice([0.1, 0.4, 0.7]), huge, costs)


# The optimum of these must be found and proven.
SOLVABLE = {
    "float stand-ins": lambda rng, n: among(rng, whole(rng, n) + 0.5, 1e18),
    "the largest stand-ins": lambda rng, n: among(rng, rng.random((n, n)) * 1e-12, 1e290),
    "modest stand-ins": lambda rng, n: among(rng, rng.random((n, n)), 1e9),
    "uneven stand-ins": lambda rng, n: among(rng, rng.random((n, n)), 1e30 * rng.random((n, n))),
    "two stand-ins": lambda rng, n: among(rng, among(rng, rng.random((n, n)), 1e12), 1e40),
    "negative stand-ins": lambda rng, n: among(rng, rng.random((n, n)), -1e18),
    "integer stand-ins": lambda rng, n: among(rng, whole(rng, n), 2**63 - 1),
    "added stand-ins": lambda rng, n: whole(rng, n) + 10**18 * rng.integers(-2, 3, (n, n)),
    "a float offset": lambda rng, n: 1e15 + whole(rng, n),
    "an integer offset": lambda rng, n: whole(rng, n) + int(rng.choice([-1, 1])) * 2**62,
    "offset and stand-ins": lambda rng, n: among(rng, whole(rng, n) + 10**15, 9 * 10**18),
    "every size": lambda rng, n: 10 ** rng.uniform(-40, 40, (n, n)),
    "zeros": lambda rng, n: among(rng, among(rng, rng.random((n, n)), 0.0), 1e18),
    "small floats of both signs": lambda rng, n: rng.integers(-3, 4, (n, n)) / 2,
}
# No 64 bits can resolve these, so nothing but the truth is asked.
HOPELESS = {
    "tolls": lambda rng, n: whole(rng, n) + np.add.outer(*[rng.integers(2**61, size=n)] * 2),
    "63 random bits": lambda rng, n: rng.integers(-(2**63) + 1, 2**63 - 1, (n, n)),
    "near ties in 63 bits": lambda rng, n: (
        rng.choice(rng.integers(2**62, size=3), (n, n)) + whole(rng, n)
    ),
    "cancelling": lambda rng, n: rng.choice([-1e18, 1e18, 0.1, -0.3, 1e-9], (n, n)),
    "every size and sign": lambda rng, n: (
        rng.choice([-1, 1], (n, n)) * 10 ** rng.uniform(-200, 200, (n, n))
    ),
}


class Case:
    def __init__(self, kind, shape, cities, seed):
        rng = np.random.default_rng(seed)
        matrix = (SOLVABLE | HOPELESS)[kind](rng, cities)
        witness = rng.permutation(cities).tolist()
        required = np.flatnonzero(rng.random(cities - 1) < rng.choice([0, 0, 0.3]))
        self.options = shape_options(shape, witness, required)
        if matrix.dtype.kind == "f" and rng.random() < 0.3:
            gaps = rng.random(matrix.shape) < 0.3
            gaps[witness, np.roll(witness, -1)] = gaps[np.roll(witness, -1), witness] = False
            matrix[gaps] = np.inf
        if rng.random() < 0.5:
            matrix = np.where(np.tri(cities, dtype=bool), matrix, matrix.T)
        self.problem = Problem.from_matrix(matrix, **self.options)
        self.costs = [[c if c == math.inf else Fraction(c) for c in row] for row in matrix.tolist()]

    @functools.cached_property
    def optimum(self):
        return min(map(self.length, itertools.permutations(range(len(self.problem)))))

    def length(self, tour):
        tour, options = list(tour), self.options
        edges = list(zip(tour, tour[1:] + tour[: options["closed"]], strict=False))
        used = {*edges, *(edge[::-1] for edge in edges if self.problem.symmetric)}
        ends = (options.get("start", tour[0]), options.get("end", tour[-1]))
        if ends != (tour[0], tour[-1]) or not used >= set(options["required"]):
            return math.inf
        legs = [self.costs[a][b] for a, b in edges]
        return math.inf if math.inf in legs else sum(legs)

    def is_shortest(self, result):
        length = self.length(result.tour.tolist())
        assert length < math.inf
        return length - self.optimum <= (0 if self.problem.integral else TOLERANCE * abs(length))


def cases(kinds, cities=st.integers(2, 6)):  # noqa: B008
    return st.builds(
        Case, st.sampled_from(kinds), st.sampled_from(SHAPES), cities, st.integers(0, 2**32)
    )


@pytest.mark.parametrize("kind", SOLVABLE)
@given(data=st.data())
def test_huge_costs_do_not_hide_the_optimum_or_its_proof(kind, data):
    case = data.draw(cases([kind]))
    result = tspmeta.solve(case.problem)
    assert case.is_shortest(result)
    assert (result.optimal, result.stop_reason) == (True, "optimal")
    assert tspmeta.lower_bound(case.problem) <= case.optimum or len(case.problem) < 4


class BySubsets(Solver):
    run = staticmethod(solve_by_subsets)


@settings(max_examples=150)
@given(cases([*SOLVABLE, *HOPELESS], st.integers(9, 13)))
def test_branch_and_bound_claims_what_the_dynamic_programme_does(case):
    result, exact = (tspmeta.solve(case.problem, method) for method in ("auto", BySubsets()))
    case.optimum = case.length(exact.tour.tolist())
    assert result.optimal == exact.optimal
    assert case.is_shortest(result) or not result.optimal


@pytest.mark.parametrize("kind", HOPELESS)
@given(data=st.data())
def test_what_rounding_hides_is_not_claimed(kind, data):
    case = data.draw(cases([kind], st.integers(4, 6)))
    result = tspmeta.solve(case.problem, "exact")
    assert case.is_shortest(result) or not result.optimal
    assert result.optimal == (result.stop_reason == "optimal")
    assert tspmeta.lower_bound(case.problem) <= case.optimum


@given(st.integers(4, 7), st.integers(0, 2**32), st.booleans())
def test_huge_tolls_on_the_cities_change_no_round_trip(cities, seed, symmetric):
    rng = np.random.default_rng(seed)
    real, (leaving, arriving) = whole(rng, cities), rng.integers(2**61, size=(2, cities))
    if symmetric:
        real, leaving = real + real.T, arriving
    result = tspmeta.solve(Problem.from_matrix(real + np.add.outer(leaving, arriving)))
    tolls = sum(leaving.tolist() + arriving.tolist())
    assert result.length - tolls == tspmeta.solve(Problem.from_matrix(real)).length
    assert result.optimal


def test_the_reported_matrix_with_1e18_for_no_road():
    rng = np.random.default_rng(135)
    costs = rng.integers(1, 20, (10, 10)) + 0.5
    costs[rng.random((10, 10)) < 0.65] = 1e18
    result = tspmeta.solve(Problem.from_matrix(costs))
    assert (result.length, result.optimal) == (89, True)


@contextlib.contextmanager
def ctrl_c_at(moment):
    """Raise KeyboardInterrupt before a chosen line of the driver; yield the lines run so far."""
    lines = []

    def trace(frame, event, _):
        if "_driver" not in frame.f_code.co_filename:
            return None
        lines.append(event)
        # Raising from here inside an `except` would leave its exception set for good.
        if len(lines) == moment and event == "line" and sys.exc_info()[0] is None:
            raise KeyboardInterrupt
        return trace

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        yield lines
    finally:
        sys.settrace(previous)


@settings(max_examples=15)
@given(cases([*SOLVABLE], st.integers(5, 6)), st.booleans())
def test_a_stop_at_any_moment_claims_nothing_false(clock, case, warm):
    poor = max(
        (t for t in itertools.permutations(range(len(case.problem))) if case.length(t) < math.inf),
        key=case.length,
    )
    options = {"initial": poor} if warm else {}
    claims = set()

    def attempt(**limit):
        with contextlib.suppress(NoRouteError, KeyboardInterrupt):
            try:
                result = tspmeta.solve(case.problem, **options, **limit)
            except Interrupted as interruption:
                result = interruption.result
            if result is not None:
                assert case.is_shortest(result) or not result.optimal
                claims.add(result.optimal)

    for reading in range(1, 12):
        attempt(time_limit=clock.expire_at(reading))
    with ctrl_c_at(0) as lines:
        attempt()
    for moment in range(1, len(lines)):
        with ctrl_c_at(moment):
            attempt()
    assert claims == {False, True}


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize(
    ("offset", "huge"), [(0, 2**63 - 1), (10**17, 9 * 10**18), (0.0, 1e18), (1e15, 1e18)]
)
def test_every_method_sees_the_real_costs_beside_huge_ones(method, offset, huge):
    rng = np.random.default_rng(0)
    real, dear = whole(rng, 30, 100), rng.random((30, 30)) < 0.2
    plain = Problem.from_matrix(np.where(dear, 10**6, real))
    wild = Problem.from_matrix(np.where(dear, huge, real + offset))
    expected = tspmeta.solve(plain, method, seed=0, iterations=10).length
    found = plain.length(tspmeta.solve(wild, method, seed=0, iterations=10).tour)
    # A search that saw only the stand-ins would end near 1,500.
    assert found <= 1.5 * expected
    costs = tspmeta.operators.Costs(wild).matrix()[~dear & ~np.eye(30, dtype=bool)]
    assert len(np.unique(costs)) == len(np.unique(real[~dear & ~np.eye(30, dtype=bool)]))
