"""The sections of a TSPLIB file that list edges: those that exist, and those that are fixed."""

import numpy as np

from tspmeta._io.tsplib.sections import Entry, Section
from tspmeta._model.cities import counting_from
from tspmeta._model.lengths import data_of
from tspmeta._model.matrices import LARGEST_EXACT_FLOAT
from tspmeta._model.problem import Problem, of_matrix, places_of, source_of, with_shape, with_source
from tspmeta._model.shape import Shape
from tspmeta._native import measure
from tspmeta._system.errors import InputError
from tspmeta._system.machine import require_memory


def with_edges_only(problem: Problem, section: Section, layout: Entry | None) -> Problem:
    """Return the problem as a matrix in which only the section's edges exist."""
    if layout is None or layout.word not in ("EDGE_LIST", "ADJ_LIST"):
        raise InputError(
            f"line {section.line}: the edges need an EDGE_DATA_FORMAT of EDGE_LIST or ADJ_LIST."
        )
    numbers = section.numbers(np.int64)
    is_end = numbers == -1
    if (wrong := ~is_end & ((numbers < 1) | (numbers > len(problem)))).any():
        raise InputError(
            f"line {section.line_of(int(wrong.argmax()))}: cities are numbered 1 to {len(problem)}."
        )
    lists = [own[own != -1] - 1 for own in np.split(numbers, np.flatnonzero(is_end))]
    lists = [own for own in lists if len(own)]
    if not lists or (layout.word == "EDGE_LIST" and (len(lists) > 1 or len(lists[0]) % 2)):
        raise InputError(
            f"line {section.line_of(len(numbers))}: {section.name} must list whole edges, then -1."
        )
    if layout.word == "EDGE_LIST":
        pairs = lists[0][::2], lists[0][1::2]
    else:
        pairs = (
            np.concatenate([own[:1].repeat(len(own) - 1) for own in lists]),
            np.concatenate([own[1:] for own in lists]),
        )
    tails, heads = (ends.astype(np.int32) for ends in pairs)
    require_memory(10 * len(problem) ** 2, f"a matrix of {len(problem):,} cities")
    if problem.points is not None:
        costs = measure.edge_costs(problem.points, problem.metric, tails, heads)
    else:
        costs = data_of(problem)[tails, heads]
    if problem.integral and (np.abs(costs[np.isfinite(costs)]) > LARGEST_EXACT_FLOAT).any():
        raise InputError(
            f"line {section.line}: beside missing edges, costs must lie within ±2**53."
        )
    matrix = np.full((len(problem), len(problem)), np.inf)
    matrix[tails, heads] = costs
    if problem.symmetric:
        matrix[heads, tails] = costs
    np.fill_diagonal(matrix, 0)
    places = places_of(problem)
    display = next(
        (own for own in (places, problem.points) if own is not None), source_of(problem).positions
    )
    return with_source(
        of_matrix(matrix, problem.integral), positions=display, is_on_map=places is not None
    )


def with_fixed_edges(problem: Problem, section: Section) -> Problem:
    """Return the problem with the section's edges required."""
    ends = section.numbers(np.int64)
    if len(ends) and ends[-1] == -1:
        ends = ends[:-1]
    wrong = (ends < 1) | (ends > len(problem))
    if wrong.any() or len(ends) % 2:
        line = section.line_of(int(wrong.argmax()) if wrong.any() else len(ends) - 1)
        raise InputError(f"line {line}: a fixed edge is two city numbers from 1 to {len(problem)}.")
    try:
        with counting_from(0):
            required = tuple(map(tuple, (ends.reshape(-1, 2) - 1).tolist()))
            return with_shape(problem, Shape(required=required))
    except InputError as error:
        raise InputError(f"line {section.line}, counting cities from 0: {error}") from None
