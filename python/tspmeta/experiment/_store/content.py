"""A problem's content: as bytes to store or send, and as a hash to recognise it by."""

from __future__ import annotations

import hashlib
import io
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.lengths import data_of
from tspmeta._model.matrices import checked_costs
from tspmeta._model.problem import (
    Problem,
    changed,
    is_exactly_symmetric,
    of_matrix,
    of_points,
    source_of,
    with_shape,
    with_source,
)
from tspmeta._model.shape import Shape

_HEADER = ("metric", "integral", "names", "name", "closed", "start", "end", "required")


def pack(problem: Problem) -> bytes:
    """Return the problem as a NumPy archive. It holds no pickle, so opening it runs no code."""
    header = json.dumps({name: getattr(problem, name) for name in _HEADER})
    arrays = {
        "points": problem.points,
        "matrix": problem.matrix,
        "display": source_of(problem).positions,
    }
    present: dict[str, Any] = {name: array for name, array in arrays.items() if array is not None}
    archive = io.BytesIO()
    np.savez(archive, header=np.frombuffer(header.encode(), np.uint8), **present)
    return archive.getvalue()


def unpack(data: bytes) -> Problem:
    """Return the problem that `pack` was given."""
    with np.load(io.BytesIO(data), allow_pickle=False) as archive:
        arrays = dict(archive)
    header = json.loads(arrays["header"].tobytes())
    if "points" in arrays:
        problem = of_points(arrays["points"], header["metric"])
    else:
        problem = of_matrix(checked_costs(arrays["matrix"], None)[0], header["integral"])
    names = None if header["names"] is None else tuple(header["names"])
    problem = changed(problem, name=header["name"], names=names)
    required = tuple(map(tuple, header["required"]))
    shape = Shape(header["closed"], header["start"], header["end"], required)
    return with_source(with_shape(problem, shape), positions=arrays.get("display"))


def shuffled(problem: Problem, seed: int) -> tuple[Problem, NDArray[np.int64]]:
    """Renumber a closed problem's cities at random, and return each one's old number too."""
    order = np.random.default_rng(seed).permutation(len(problem))
    number = np.argsort(order).tolist()
    required = tuple((number[tail], number[head]) for tail, head in problem.required)
    if problem.points is None:
        plain = of_matrix(data_of(problem)[np.ix_(order, order)], problem.integral)
    else:
        plain = of_points(problem.points[order], problem.metric)
    return with_shape(changed(plain, name=problem.name), Shape(required=required)), order


def fingerprint(problem: Problem) -> str:
    """Hash the costs and the route's shape. Equal hashes mean that tours are interchangeable."""
    return _hash_in_order(problem, np.arange(len(problem)), problem.start)


def unordered_fingerprint(problem: Problem) -> str:
    """Hash what decides the optimal length, with the cities sorted so that shuffles agree.

    Cities that tie in the sort keep their order. That can hide a match, never make a false one.
    """
    if problem.points is not None:
        keys = problem.points
    else:
        matrix = np.asarray(problem.matrix)
        keys = np.hstack([np.sort(matrix, axis=1), np.sort(matrix.T, axis=1)])
    return _hash_in_order(problem, np.lexsort(keys.T), None if problem.closed else problem.start)


def _hash_in_order(problem: Problem, order: NDArray[np.intp], start: int | None) -> str:
    if problem.points is not None:
        values = problem.points[order]
    else:
        values = np.asarray(problem.matrix)[np.ix_(order, order)]
    place = np.argsort(order).tolist()
    edges = [[place[tail], place[head]] for tail, head in problem.required]
    description = [
        problem.metric,
        values.shape,
        problem.closed,
        [None if city is None else place[city] for city in (start, problem.end)],
        sorted(map(sorted, edges)) if is_exactly_symmetric(problem) else sorted(edges),
    ]
    digest = hashlib.sha256(json.dumps(description).encode())
    # Adding zero turns -0.0 into 0.0, whose bytes differ.
    digest.update((values + 0).astype(values.dtype.newbyteorder("<")).tobytes())
    return digest.hexdigest()[:32]
