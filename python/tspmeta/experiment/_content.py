"""A problem's content: as bytes to store or send, and as a hash to recognise it by."""

from __future__ import annotations

import hashlib
import io
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.problem import Problem

_HEADER = ("metric", "integral", "names", "name", "closed", "start", "end", "required")


def pack(problem: Problem) -> bytes:
    """Return the problem as a NumPy archive. It holds no pickle, so opening it runs no code."""
    header = json.dumps({name: getattr(problem, name) for name in _HEADER})
    arrays = {"points": problem.points, "matrix": problem.matrix, "display": problem._display}
    present: dict[str, Any] = {name: array for name, array in arrays.items() if array is not None}
    archive = io.BytesIO()
    np.savez(archive, header=np.frombuffer(header.encode(), np.uint8), **present)
    return archive.getvalue()


def unpack(data: bytes) -> Problem:
    """Return the problem that `pack` was given."""
    with np.load(io.BytesIO(data), allow_pickle=False) as archive:
        arrays = dict(archive)
    header = json.loads(arrays["header"].tobytes())
    metric, integral = header.pop("metric"), header.pop("integral")
    if "points" in arrays:
        return (
            Problem._of_points(arrays["points"], metric)
            ._named(header["name"], header["names"])
            ._shaped(*(header[key] for key in _HEADER[4:]))
        )
    # Whole costs with missing edges are held as floats.
    problem = Problem.from_matrix(arrays["matrix"], **header, missing=())
    return problem._with(integral=integral, _display=arrays.get("display"))


def shuffled(problem: Problem, seed: int) -> tuple[Problem, NDArray[np.int64]]:
    """Renumber a closed problem's cities at random, and return each one's old number too."""
    order = np.random.default_rng(seed).permutation(len(problem))
    number = np.argsort(order).tolist()
    required = [(number[tail], number[head]) for tail, head in problem.required]
    if problem.points is None:
        plain = Problem._of_matrix(problem._data[np.ix_(order, order)], problem.integral)
    else:
        plain = Problem._of_points(problem.points[order], problem.metric)
    return plain._with(name=problem.name)._shaped(True, None, None, required), order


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
        sorted(map(sorted, edges)) if problem.symmetric else sorted(edges),
    ]
    digest = hashlib.sha256(json.dumps(description).encode())
    # Adding zero turns -0.0 into 0.0, whose bytes differ.
    digest.update((values + 0).astype(values.dtype.newbyteorder("<")).tobytes())
    return digest.hexdigest()[:32]
