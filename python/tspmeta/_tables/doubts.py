"""Values that can be read, but are hard to believe."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import warn
from tspmeta._system.wording import advice, quoted
from tspmeta._tables.cells import label_key
from tspmeta._tables.metrics import TSPLIB_METRICS

_SAMPLED = 1000
# A place is far at so many times the distance from the middle within which most places lie.
_FAR_ON_A_MAP, _FAR_IF_SWAPPED, _FAR_IN_A_PLANE = 10, 3, 30
_NEAR_DEGREES = 1
_FINEST_SPACING = 5


def looks_like_degrees(points: NDArray[np.float64]) -> bool:
    """Tell whether two columns are more like places on a map, in either order, than a drawing."""
    sample = points[:: 1 + len(points) // _SAMPLED]
    if points.shape[1] != 2 or len(points) < 3 or not (np.abs(sample) <= 180).all():
        return False
    sizes, spans = np.abs(sample).max(axis=0), np.ptp(sample, axis=0)
    decimals = sum(not np.array_equal(sample, sample.round(digits)) for digits in range(3))
    if sizes.min() > 90 or not decimals:
        return False
    offsets = np.abs(sample).min(axis=0)
    is_town = spans.max() < 5 and offsets.max() > max(1, 4 * spans.max())
    is_country = offsets.max() > max(5, spans.max() / 2)
    is_world = sizes.max() > 90 and sizes.min() < 80 and sample.min() < 0
    return bool(is_town or (decimals > 1 and (is_country or is_world)))


def warn_of_strays(points: NDArray[np.float64], is_map: bool, name: Callable[[int], str]) -> None:
    """Warn of places at 0, 0 or far from the rest. `name` names one by its row."""
    if points.shape[1] != 2:
        return
    is_zero = (points[:, 0] == 0) & (points[:, 1] == 0)
    sample = (points[~is_zero] if is_zero.any() else points)[:: 1 + len(points) // _SAMPLED]
    if len(points) > 2 and (points[-1] == points[0]).all() and (points == points[0]).all():
        warn(f"all places lie at {points[0, 0]:.10g}, {points[0, 1]:.10g}, so all costs are zero.")
    if len(sample) < (1 if is_map else 2):
        return
    middle = np.sort(sample, axis=0)[len(sample) // 2]

    def distances(own: NDArray[np.float64]) -> Any:
        across = np.abs(own[:, 1] - middle[1])
        across = np.minimum(across, np.abs(360 - across)) if is_map else across
        return np.maximum(np.abs(own[:, 0] - middle[0]), across)

    usual = np.sort(distances(sample))[max(len(sample) * 3 // 4 - 1, min(len(sample) - 1, 1))]
    is_stray = is_zero & bool(is_map and np.abs(sample).max(axis=1).min() > _NEAR_DEGREES)
    corners = np.array([[own.min(), own.max()] for own in points.T]).T
    if distances(corners).max() > _FAR_IF_SWAPPED * usual and (is_map or usual):
        far = distances(points)
        limit = max(_FAR_ON_A_MAP * usual, _NEAR_DEGREES) if is_map else _FAR_IN_A_PLANE * usual
        # Places that thin out by degrees are no strays.
        is_far = far > max(limit, _FAR_IF_SWAPPED * far[far <= limit].max(initial=0))
        is_stray |= is_far & (is_zero | (is_map or len(sample) > 5))
        is_swapped = _FAR_IF_SWAPPED * np.maximum(distances(points[:, ::-1]), usual) < far
        if (is_map or np.abs(middle).max() > limit) and is_swapped.sum() * 4 <= len(points):
            is_stray |= is_swapped & (far > 1.5 * far[~is_swapped].max()) & (far > _NEAR_DEGREES)
    if len(rows := np.flatnonzero(is_stray).tolist()):
        more = f", and so do {len(rows) - 1:,} more, from {name(rows[1])} on" if rows[1:] else ""
        warn(
            f"{name(rows[0])} lies at {points[rows[0], 0]:.10g}, {points[rows[0], 1]:.10g}, far "
            f"from the other places{more}. If a position was not found, or its coordinates are "
            "swapped, correct or delete that row."
        )


def warn_of_rounding(points: NDArray[np.float64], metric: str) -> None:
    """Warn if neighbours are so close that TSPLIB's whole distances no longer tell them apart."""
    if metric not in TSPLIB_METRICS or metric == "GEO" or len(points) < 4:
        return
    sample = points[:: 1 + len(points) // _SAMPLED]
    spans = np.ptp(sample, axis=0) / (10**0.5 if metric == "ATT" else 1)
    spacing = max(np.sqrt(np.sort(spans)[-2:].prod() / len(points)), spans.max() / len(points))
    if 0 < spacing < _FINEST_SPACING and (sample % 1).any():
        warn(
            f"{metric} rounds each distance to a whole number, but neighbours are only about "
            f"{spacing:.2g} apart. For unrounded distances, give {advice(metric='euclidean')}; to "
            f"round them, {advice(metric=metric)}."
        )


def warn_of_look_alikes(labels: Sequence[Any]) -> None:
    """Warn of two nodes whose labels differ only in case or punctuation."""
    texts = [label for label in labels if isinstance(label, str) and not label.isdigit()]
    firsts: dict[str, str] = {}
    for label, key in zip(texts, label_key("\0".join(texts)).split("\0"), strict=False):
        if key and firsts.setdefault(key, label) != label:
            warn(
                f"{quoted(firsts[key])} and {quoted(label)} differ only in case or punctuation, "
                "and were taken for two nodes. If they are one, spell them alike."
            )
            return
