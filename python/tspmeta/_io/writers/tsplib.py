"""TSPLIB files: a route, and a problem as other solvers take it, closed and in small integers."""

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.lengths import data_of
from tspmeta._model.problem import Problem
from tspmeta._model.result import ResultData
from tspmeta._native import measure
from tspmeta._system.machine import require_memory
from tspmeta._system.wording import length_text, printable
from tspmeta._tables.metrics import TSPLIB_METRICS

# Solvers keep costs in 32 bits, and LKH multiplies them by 100.
_SCALED_SPAN = 1e6
_LARGEST_COST = 10**7


def tsplib_problem(problem: Problem, fixed_edges: list[tuple[int, int]]) -> str:
    """Return the file. An open route gains a last city that is free to reach and to leave.

    Floats are scaled and rounded, and a missing edge is very dear. The problem's name is left out.
    """
    lines = [
        "NAME : problem",
        f"TYPE : {'TSP' if problem.symmetric else 'ATSP'}",
        f"DIMENSION : {len(problem) + (not problem.closed)}",
    ]
    points, metric = problem.points, problem.metric
    if points is not None and metric == "euclidean" and points.shape[1] == 2:
        points = points - points.min(axis=0)
        points, metric = (points * (_SCALED_SPAN / (points.max() or 1))).round(3), "EUC_2D"
    if points is not None and metric in TSPLIB_METRICS and problem.closed:
        lines += [f"EDGE_WEIGHT_TYPE : {metric}", "NODE_COORD_SECTION"]
        lines += [" ".join(map(repr, [city, *row])) for city, row in enumerate(points.tolist(), 1)]
    else:
        lines += [
            "EDGE_WEIGHT_TYPE : EXPLICIT",
            "EDGE_WEIGHT_FORMAT : FULL_MATRIX",
            "EDGE_WEIGHT_SECTION",
        ]
        lines += [
            " ".join(map(str, row.tolist()))
            for row in np.pad(_small_integers(problem), (0, int(not problem.closed)))
        ]
    if fixed_edges:
        lines += [
            "FIXED_EDGES_SECTION",
            *(f"{tail + 1} {head + 1}" for tail, head in fixed_edges),
            "-1",
        ]
    return "\n".join([*lines, "EOF\n"])


def _small_integers(problem: Problem) -> NDArray[np.int64]:
    require_memory(40 * len(problem) ** 2, f"A TSPLIB matrix of {len(problem):,} cities")
    costs = (
        data_of(problem)
        if problem.points is None
        else measure.distance_matrix(1, problem.points, problem.metric)
    )
    # Every tour has as many edges, so a shift changes no order.
    costs = costs.astype(float) - min(0, costs.min())
    is_known = np.isfinite(costs)
    largest = costs[is_known].max() or 1
    if not problem.integral or largest > (_LARGEST_COST if is_known.all() else _SCALED_SPAN):
        costs = costs * (_SCALED_SPAN / largest)
    whole: NDArray[np.int64] = np.where(is_known, costs, _LARGEST_COST).round().astype(np.int64)
    np.fill_diagonal(whole, 0)
    return whole


def tsplib_tour(result: ResultData) -> str:
    """Return a route as a TSPLIB tour file."""
    shape = "closed tour" if result.problem.closed else "open route"
    if skipped := len(result.problem) - len(result.tour):
        shape += f" that skips {skipped} of {len(result.problem)} cities"
    lines = [
        f"NAME : {printable(result.problem.name) or 'route'}.tour",
        f"COMMENT : Length {length_text(result.length)}, {shape}, seed {result.seed}",
        "TYPE : TOUR",
        f"DIMENSION : {len(result.tour)}",
        "TOUR_SECTION",
        *map(str, (result.tour + 1).tolist()),
        "-1",
        "EOF\n",
    ]
    return "\n".join(lines)
