"""What is written on a picture: the visits' numbers, the names and the scale."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.outcome import skipped_by
from tspmeta._model.problem import Problem
from tspmeta._plot.badges import MOST_BADGES, numbered_steps, spread
from tspmeta._plot.course import Points
from tspmeta._plot.scale import scale_bar
from tspmeta._system.wording import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TYPE_SIZE = 8
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
ROUTE, CITY, START, END, SKIPPED = "#2b6cb0", "#1a202c", "#2f855a", "#c53030", "#8a97a8"
_MOST_NAMES_IN_PLACE = 20
_LONGEST_LABEL = 40
_CORNERS = np.array([[1, 1], [-1, 1], [1, -1], [-1, -1]])
_RADIUS = 8


def has_key(problem: Problem, visits: int) -> bool:
    """Tell whether the names are too many for the map, and so are listed beside it."""
    return bool(problem.names) and _MOST_NAMES_IN_PLACE < visits <= MOST_BADGES


def draw_visits(ax: Axes, problem: Problem, positions: Points, order: NDArray[np.int32]) -> None:
    """Number the visits, and name the cities if they are few."""
    ax.autoscale_view()
    ax.apply_aspect()
    to_points = 72 / ax.figure.dpi  # The type is measured in them.
    spots = ax.transData.transform(positions) * to_points
    steps = numbered_steps(len(order))
    numbered, centres = order[steps], spots.copy()
    low, high = ax.bbox.get_points() * to_points
    gap = 2 * _RADIUS + 4 * max(0, len(str(len(order))) - 2)
    centres[numbered] = spread(spots[numbered], gap, low + _RADIUS, high - _RADIUS)
    colours = {0: START} if problem.closed else {len(order) - 1: END, 0: START}
    for step, city in zip(steps.tolist(), numbered.tolist(), strict=True):
        _draw_number(ax, step + 1, positions[city], centres[city] - spots[city], colours.get(step))
    if not problem.names or len(order) > MOST_BADGES:
        return
    named = skipped_by(problem, order).tolist() if len(problem) <= MOST_BADGES else []
    if has_key(problem, len(order)):
        _draw_key(ax, [problem.names[city] for city in order])
    else:
        named = order.tolist() + named
    radii = np.full((len(spots), 1), 3.0)
    radii[order] = _RADIUS - 2
    boxes = np.hstack((centres - radii, centres + radii))
    for city in named:
        name = short_label(problem.names[city])
        corner, box = _freest_corner(name, centres[city], radii[city, 0], boxes)
        boxes = np.vstack((boxes, box))
        ax.annotate(
            name,
            tuple(positions[city]),
            tuple(centres[city] - spots[city] + radii[city] * corner),
            textcoords="offset points",
            ha="left" if corner[0] > 0 else "right",
            va="bottom" if corner[1] > 0 else "top",
            fontsize=TYPE_SIZE,
            color=None if city in order else SKIPPED,
            **LITERAL,
        )


def draw_scale(ax: Axes, drawn: Points, is_map: bool) -> None:
    """Put a scale bar below the axes, where it hides nothing."""
    from matplotlib.offsetbox import AnchoredOffsetbox, AuxTransformBox, HPacker, TextArea
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    low, high = np.nanmin(drawn, axis=0), np.nanmax(drawn, axis=0)
    if (low == high).all():
        return
    ax.autoscale_view()
    ax.apply_aspect()
    bar = scale_bar(abs(ax.viewLim.width), (low[1], high[1]) if is_map else None)
    line = AuxTransformBox(ax.transData)
    line.add_artist(PathPatch(Path([(0, 0), (bar.width, 0)]), edgecolor=CITY, linewidth=2))
    label = TextArea(bar.label, textprops={"fontsize": TYPE_SIZE})
    ax.add_artist(
        AnchoredOffsetbox(
            "upper left",
            child=HPacker(children=[line, label], align="center", pad=0, sep=4),
            bbox_to_anchor=(0, -0.04),
            bbox_transform=ax.transAxes,
            frameon=False,
        )
    ).set_clip_on(False)


def short_label(name: str) -> str:
    """Make a user's name fit to draw."""
    text = printable(name)
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"


def _draw_number(ax: Axes, number: int, at: Points, offset: Points, fill: str | None) -> None:
    leader = {"arrowstyle": "-", "color": CITY, "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0}
    ax.annotate(
        str(number),
        tuple(at),
        tuple(offset),
        textcoords="offset points",
        ha="center",
        va="center",
        fontsize=TYPE_SIZE - 1,
        color="white" if fill else CITY,
        bbox={
            "boxstyle": f"circle,pad={0.35 if number < 10 else 0.2}",
            "facecolor": fill or "white",
            "edgecolor": fill or ROUTE,
            "linewidth": 0.8,
        },
        arrowprops=leader if offset.any() else None,
        zorder=3 if offset.any() else 4,  # So that no leader crosses a number that stayed.
    )


def _draw_key(ax: Axes, names: Sequence[str]) -> None:
    size = min(TYPE_SIZE, 0.95 * ax.bbox.height * 72 / ax.figure.dpi / len(names))
    style = {"xycoords": "axes fraction", "textcoords": "offset points", "va": "top", **LITERAL}
    for step, name in enumerate(names):
        at = (1, 1 - step / max(len(names), 40))
        ax.annotate(str(step + 1), at, (20, 0), ha="right", fontsize=size, color=ROUTE, **style)
        ax.annotate(short_label(name), at, (25, 0), fontsize=size, **style)


def _freest_corner(name: str, spot: Points, radius: float, boxes: Points) -> tuple[Points, Points]:
    """Return the corner of a spot at which a name covers the fewest boxes, and its box there."""
    size = np.array([0.55 * len(name), 1]) * TYPE_SIZE
    near, far = spot + radius * _CORNERS, spot + (radius + size) * _CORNERS
    options = np.hstack((np.minimum(near, far), np.maximum(near, far)))[:, None]
    covered = (options[..., :2] < boxes[:, 2:]) & (options[..., 2:] > boxes[:, :2])
    best = covered.all(axis=2).sum(axis=1).argmin()
    return _CORNERS[best], options[best]
