"""A quick tour for a search that was stopped before its method had one."""

import numpy as np

from tspmeta._model.problem import Problem
from tspmeta._native import construct
from tspmeta.operators._costs import Costs, Tours

# Points times dimension squared: the spatial index slows down quickly with the dimension.
_MOST_GREEDY_WORK = 20_000


def quick_tour(problem: Problem, costs: Costs) -> Tours:
    """Return a greedy tour or, for many points, a sweep along strips, which costs two sorts."""
    points = problem.points
    if points is None or points.size * points.shape[1] <= _MOST_GREEDY_WORK:
        return construct.greedy_edge_tour(costs._handle)
    strips = np.array_split(np.argsort(points[:, 0]), 2 * int((len(points) / 12) ** 0.5) or 1)
    sweeps = [
        strip[np.argsort(points[strip, -1])][:: -1 if number % 2 else 1]
        for number, strip in enumerate(strips)
    ]
    return np.concatenate([*sweeps, np.arange(len(points), len(costs))]).astype(np.int32)
