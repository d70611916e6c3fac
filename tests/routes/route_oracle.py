"""Cases of every route shape and kind of cost, and slow, obvious answers to them."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
import pytest
from tspmeta import Problem

SHAPES = ["closed", "closed from", "open", "open from", "open to", "open from to"]
POINTS = {
    "unit square": lambda rng, n: rng.random((n, 2)),
    "tiny points": lambda rng, n: rng.random((n, 2)) * 1e-12,
    "huge points": lambda rng, n: rng.random((n, 2)) * 1e15,
    "far from the origin": lambda rng, n: rng.random((n, 2)) + 1e9,
    "duplicates": lambda rng, n: rng.integers(3, size=(n, 2)),
    "all equal": lambda rng, n: np.ones((n, 2)),
    "collinear": lambda rng, n: rng.random((n, 1)) * [3, 4],
    "five dimensions": lambda rng, n: rng.random((n, 5)),
}
MATRICES = {
    "integers": lambda rng, n: rng.integers(1, 100, (n, n)),
    "huge integers": lambda rng, n: 10**15 + rng.integers(100, size=(n, n)),
    "fractions": lambda rng, n: rng.random((n, n)),
    "tiny costs": lambda rng, n: rng.random((n, n)) * 1e-12,
    "huge costs": lambda rng, n: rng.random((n, n)) * 1e15,
    "outlier": lambda rng, n: rng.random((n, n)) + 1e15 * np.eye(n, k=n - 1),
    "mostly zeros": lambda rng, n: rng.integers(4, size=(n, n)) // 3,
    "negatives": lambda rng, n: rng.integers(-50, 50, (n, n)),
    "all negative": lambda rng, n: -rng.random((n, n)),
    "missing edges": lambda rng, n: np.where(rng.random((n, n)) < 0.3, np.inf, rng.random((n, n))),
}
KINDS = [*POINTS, *MATRICES]


@dataclass
class Case:
    """A problem, with what is needed to judge a route without asking the library."""

    problem: Problem
    costs: list
    options: dict
    witness: list  # Has the right ends and required edges, but may use missing ones.

    def length(self, tour):
        """Return a tour's length, or inf if it is not a route."""
        tour, options = [int(city) for city in tour], self.options
        edges = list(zip(tour, tour[1:] + tour[: options["closed"]], strict=False))
        used = set(edges) | {(b, a) for a, b in edges if self.problem.symmetric}
        if (
            sorted(tour) != list(range(len(self.costs)))
            or options.get("start", tour[0]) != tour[0]
            or options.get("end", tour[-1]) != tour[-1]
            or not used >= set(options["required"])
        ):
            return math.inf
        legs = [self.costs[a][b] for a, b in edges]
        return sum(legs) if isinstance(self.costs[0][0], int) else math.fsum(legs)

    def optimum(self):
        return min(map(self.length, itertools.permutations(range(len(self.costs)))))

    def check(self, result):
        """Assert that a result is a route of this case, measured truly."""
        length = self.length(result.tour)
        assert length < math.inf
        assert result.length == close_to(length)
        assert type(result.length) is type(self.costs[0][0])
        if self.options["closed"]:
            assert result.tour[0] == self.options.get("start", 0)
        lengths = [step.length for step in result.history]
        assert lengths == sorted(lengths, reverse=True)
        assert lengths[-1] == close_to(length)


def close_to(length):
    return length if isinstance(length, int) else pytest.approx(length, rel=1e-9, abs=0)


def shape_options(shape, route, required):
    """Return options that `route` satisfies, requiring its edges at the positions `required`."""
    options = {
        "closed": shape.startswith("closed"),
        "required": [(route[i], route[i + 1]) for i in required],
    }
    if "from" in shape:
        options["start"] = route[0]
    if "to" in shape.split():
        options["end"] = route[-1]
    return options


def make_case(kind, shape, cities, seed):
    rng = np.random.default_rng(seed)
    witness = rng.permutation(cities).tolist()
    required = np.flatnonzero(rng.random(cities - 1) < rng.choice([0, 0, 0.2, 0.7]))
    options = shape_options(shape, witness, required)
    if kind in POINTS:
        points = POINTS[kind](rng, cities)
        costs = [[math.dist(a, b) for b in points] for a in points]
        return Case(Problem.from_points(points, **options), costs, options, witness)
    matrix = MATRICES[kind](rng, cities)
    for a, b in options["required"]:
        matrix[a, b] = matrix[b, a] = 1 if matrix[a, b] == np.inf else matrix[a, b]
    matrix = np.triu(matrix, 1) + (
        np.triu(matrix, 1).T if rng.random() < 0.5 else np.tril(matrix, -1)
    )
    return Case(Problem.from_matrix(matrix, **options), matrix.tolist(), options, witness)


def planted_case(shape, cities, seed, scale, symmetric):
    """Return a case whose witness is optimal, since each of its edges is cheaper than any other."""
    rng = np.random.default_rng(seed)
    witness = rng.permutation(cities).tolist()
    options = shape_options(shape, witness, [3, 4, 20])
    matrix = rng.uniform(2, 9, (cities, cities))
    matrix[rng.random(matrix.shape) < 0.3] = np.inf
    matrix[witness, np.roll(witness, -1)] = 1
    matrix = (np.minimum(matrix, matrix.T) if symmetric else matrix) * scale
    return Case(Problem.from_matrix(matrix, **options), matrix.tolist(), options, witness)
