"""Small problems of every kind of cost and route."""

from __future__ import annotations

from typing import Any

import numpy as np

from tspmeta._model.problem import Problem

KINDS = ("points", "lattice", "symmetric", "directed", "negative", "sparse")
SHAPES = ("closed", "open", "start", "ends", "required")


def example(rng: np.random.Generator, cities: int, kind: str, shape: str) -> Problem:
    """Make a random problem that has a route. All kinds but "points" may be full of ties."""
    route, spread = rng.permutation(cities).tolist(), int(rng.choice([3, 12, 10**6]))
    options = _shape(route, shape)
    if kind == "points":
        return Problem.from_points(rng.random((cities, 2)), **options)
    if kind == "lattice":
        points = rng.integers(min(spread, 40), size=(cities, 2))
        return Problem.from_points(points, "EUC_2D", **options)
    matrix = rng.integers(-spread if kind == "negative" else 0, spread, (cities, cities)) * 1.0
    if kind == "sparse":
        is_missing = rng.random(matrix.shape) < 0.4
        is_missing[route, np.roll(route, -1)] = False
        matrix = np.where(is_missing, np.inf, matrix / 10)
    if kind == "symmetric" or (kind != "directed" and rng.random() < 0.5):
        matrix = np.minimum(matrix, matrix.T)
    np.fill_diagonal(matrix, 0)
    return Problem.from_matrix(matrix, missing=(), **options)


def _shape(route: list[int], shape: str) -> dict[str, Any]:
    """Return options that `route` obeys."""
    if shape == "closed" or len(route) < 3:
        return {"closed": shape in ("closed", "required")}
    if shape == "required":
        return {"required": [(route[0], route[1])]}
    ends = {"open": {}, "start": {"start": route[0]}, "ends": {"start": route[0], "end": route[-1]}}
    return {"closed": False, **ends[shape]}
