"""Where to draw the cities of a problem."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.problem import Problem, places_of, source_of

_LANDMARKS = 300  # Cities whose mutual distances fix the layout; the rest are placed by them.


class Layout(NamedTuple):
    """An (n, 2) array of positions, and what they mean."""

    positions: NDArray[np.float64]
    kind: Literal["plane", "map", "estimated"]


def layout(problem: Problem) -> Layout:
    """Use the coordinates, or failing those, positions that roughly keep the distances."""
    if (places := places_of(problem)) is not None:
        longitude, latitude = places.T
        return Layout(np.column_stack((_unbroken(longitude), latitude)), "map")
    if problem.points is not None and problem.metric == "cosine":
        return Layout(_by_direction(problem.points), "estimated")
    points = source_of(problem).positions if problem.points is None else problem.points
    if points is not None:
        return Layout(np.column_stack((points[:, :2], np.zeros(len(points))))[:, :2], "plane")
    assert problem.matrix is not None
    return Layout(_scaled(problem.matrix), "estimated")


def _by_direction(vectors: NDArray[np.float64]) -> NDArray[np.float64]:
    """Project the unit vectors on the two axes along which they differ most."""
    units = vectors / np.abs(vectors).max(axis=1, keepdims=True)
    units /= np.linalg.norm(units, axis=1, keepdims=True)
    units -= units.mean(axis=0)
    axes = np.linalg.svd(units[:: 1 + len(units) // _LANDMARKS], full_matrices=False)[2][:2]
    return np.column_stack((units @ axes.T, np.zeros(len(units))))[:, :2]


def _unbroken(longitudes: NDArray[np.float64]) -> NDArray[np.float64]:
    """Put the map's edge in the widest empty stretch, so Fiji and Samoa lie side by side."""
    ordered = np.sort(longitudes)
    gaps = np.diff(ordered, prepend=ordered[-1] - 360)
    west = ordered[gaps.argmax()] if gaps.max() > 90 else -180
    return np.where(longitudes < west, longitudes + 360, longitudes)


def _scaled(matrix: NDArray[np.generic]) -> NDArray[np.float64]:
    """Lay out a matrix by classical multidimensional scaling on landmarks."""
    cities = len(matrix)
    marks = np.linspace(0, cities - 1, min(cities, _LANDMARKS)).astype(int)
    distances = np.minimum(matrix[marks].astype(float), matrix[:, marks].T.astype(float))
    known = np.isfinite(distances)
    distances -= distances[known].min()
    # Missing edges and huge stand-ins for them would squash everything else into a dot.
    far = 2 * np.quantile(distances[known], 0.75) or 1.0
    distances = np.minimum(distances, far) / far
    for position, mark in enumerate(marks if not known.all() else ()):
        detours = distances[:, mark, None] + distances[position]
        distances = np.where(known, distances, np.minimum(distances, detours))
    squares = distances**2 - (distances[:, marks] ** 2).mean(axis=1, keepdims=True)
    squares -= squares.mean(axis=0)
    values, vectors = np.linalg.eigh(-squares[:, marks] / 2)
    if cities < 3 or values[-2] <= 1e-9 * values[-1]:
        angles = np.linspace(0, 2 * np.pi, cities, endpoint=False)
        return np.column_stack((np.cos(angles), np.sin(angles)))
    return np.asarray(squares.T @ (vectors[:, :-3:-1] / np.sqrt(values[:-3:-1])))
