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
    rules_in,
    source_of,
    with_shape,
    with_source,
    with_stated_rules,
)
from tspmeta._model.shape import Shape
from tspmeta.experiment._store.rules import renumbered, rules_as_parts, rules_from_parts

_HEADER = ("metric", "integral", "names", "name", "closed", "start", "end", "required")


def pack(problem: Problem) -> bytes:
    """Return the problem as a NumPy archive. It holds no pickle, so opening it runs no code."""
    fields = {name: getattr(problem, name) for name in _HEADER}
    arrays = {
        "points": problem.points,
        "matrix": problem.matrix,
        "display": source_of(problem).positions,
    }
    present: dict[str, Any] = {name: array for name, array in arrays.items() if array is not None}
    if rules := rules_in(problem):
        fields["rules"], parts = rules_as_parts(rules.stated)
        present |= parts
    header, archive = json.dumps(fields), io.BytesIO()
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
    problem = with_source(with_shape(problem, shape), positions=arrays.get("display"))
    if "rules" not in header:
        return problem
    return with_stated_rules(problem, rules_from_parts(header["rules"], arrays))


def shuffled(problem: Problem, seed: int) -> tuple[Problem, NDArray[np.int64]]:
    """Renumber the cities at random, and return each one's old number too."""
    order = np.random.default_rng(seed).permutation(len(problem))
    number = np.argsort(order).tolist()
    required = tuple((number[tail], number[head]) for tail, head in problem.required)
    if problem.points is None:
        plain = of_matrix(data_of(problem)[np.ix_(order, order)], problem.integral)
    else:
        plain = of_points(problem.points[order], problem.metric)
    start, end = (None if city is None else number[city] for city in _ends(problem))
    plain = changed(plain, name=problem.name)
    plain = with_shape(plain, Shape(problem.closed, start, end, required))
    rules = rules_in(problem)
    return with_stated_rules(plain, renumbered(rules.stated, order)) if rules else plain, order


def fingerprint(problem: Problem) -> str:
    """Hash the costs, shape and rules. Equal hashes mean that tours are interchangeable."""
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
    return _hash_in_order(problem, np.lexsort(keys.T), _ends(problem)[0])


def _ends(problem: Problem) -> tuple[int | None, int | None]:
    """Return the ends that matter. Rules count from a round trip's start, and nothing else does."""
    return None if problem.closed and not rules_in(problem) else problem.start, problem.end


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
    arrays = [values]
    if rules := rules_in(problem):
        header, parts = rules_as_parts(renumbered(rules.stated, order))
        if header["budget"] is not None and header["budget"] % 1 == 0:
            header["budget"] = int(header["budget"])
        description += [header, len(parts["before"])]
        # NaN has many bit patterns.
        arrays += [np.where(np.isnan(own), np.nan, own) for own in parts.values()]
    digest = hashlib.sha256(json.dumps(description).encode())
    # Adding zero turns -0.0 into 0.0, whose bytes differ.
    for array in arrays:
        digest.update((array + 0).astype(array.dtype.newbyteorder("<")).tobytes())
    return digest.hexdigest()[:32]
