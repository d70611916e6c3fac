"""Draw a route with matplotlib."""

from __future__ import annotations

import io
import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta._model.graphs.cover import StreetStops
from tspmeta._model.graphs.places import PlaceStops
from tspmeta._model.lengths import length_of
from tspmeta._model.outcome import prize_and_lateness, skipped_by
from tspmeta._model.problem import Problem, checked_tour, rules_in, source_of
from tspmeta._model.units import with_unit
from tspmeta._plot.badges import MOST_BADGES
from tspmeta._plot.course import Course, course_of, wrapped
from tspmeta._plot.labels import (
    CITY,
    END,
    LITERAL,
    ROUTE,
    SKIPPED,
    START,
    TYPE_SIZE,
    draw_scale,
    draw_visits,
    has_key,
    short_label,
)
from tspmeta._plot.layout import layout
from tspmeta._plot.work import draw_work, street_work
from tspmeta._system.extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DOTS = 3000
_POINTS_PER_LINE = 20_000  # The PNG renderer overflows on much longer lines.
_ARROW, _STREET = "#dd6b20", "#cbd5e0"
_FEW_ARROWS, _MANY_ARROWS = 12, 24


def plot_tour(
    problem: Problem, tour: ArrayLike, ax: Axes | None = None, *, labelled: bool = True
) -> Axes:
    """Draw `tour` on `ax`, or on a new pyplot figure, and return the axes.

    Unless it is `labelled`, it has no numbers, names or scale.
    """
    order = checked_tour(problem, tour, "tour")
    if ax is None:
        require("matplotlib", extra="plot")
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=_figure_size(problem, len(order)), layout="constrained")[1]
    positions, kind = places = layout(problem)
    course = course_of(problem, order, places)
    path, ends, work = course.path, positions[order[[0, -1]]], None
    if (stops := source_of(problem).stops) is not None and kind != "estimated":
        _draw_streets(ax, course, isinstance(stops, PlaceStops))
        if isinstance(stops, StreetStops):
            is_beyond_180 = kind == "map" and positions[:, 0].max() > 180
            ends, work = path[[0, -1]], street_work(stops, order, problem.closed, is_beyond_180)
    ax.update_datalim(np.vstack((positions, path)))
    ax.margins(0.07)
    path = wrapped(path) if kind == "map" else path
    if work:
        draw_work(ax, work)
    else:
        _draw_route(ax, path, len(order))
        _draw_cities(ax, problem, positions, order)
    _draw_ends(ax, problem, ends)
    if kind == "map":
        _frame_map(ax, positions)
    else:
        ax.set_aspect("equal", adjustable="datalim")
    if kind == "estimated":
        ax.set(xticks=[], yticks=[], xlabel="Positions are estimated from the costs")
    _draw_arrows(ax, path, len(order))
    if labelled and kind != "estimated":
        draw_scale(ax, np.vstack((positions, course.path)), kind == "map")
    if labelled and not work:
        draw_visits(ax, problem, positions, order)
    length = length_of(problem, order)
    shown = with_unit(problem, f"{length:,}" if problem.integral else f"{length:,.7g}")
    name = f"{short_label(problem.name)}: " if problem.name else ""
    visited = f"{len(order):,} of " if len(order) < len(problem) else ""
    size = work.size if work else f"{visited}{len(problem):,} cities"
    ax.set_title(f"{name}{size}, {rank_text(problem, order)}length {shown}", **LITERAL)
    return ax


def rank_text(problem: Problem, route: NDArray[np.int32]) -> str:
    """Return what a title says before the length: any lateness, and any prize."""
    rules, (prize, lateness) = rules_in(problem), prize_and_lateness(problem, route)
    text = f"prize {prize:,.10g}, " if rules and rules.stated.prizes else ""
    if rules and rules.timing and lateness:
        return f"late by {rules.timing.clock.duration_text(lateness)}, {text}"
    return text


def picture(problem: Problem, tour: ArrayLike, file_format: str) -> bytes:
    """Return the drawing as a "png" or "svg" file's content, without opening a window."""
    require("matplotlib", extra="plot")
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=_figure_size(problem, np.size(tour)), layout="constrained")
    plot_tour(problem, tour, figure.add_subplot())
    content = io.BytesIO()
    with rc_context({"svg.fonttype": "none"}):  # Names stay text that can be searched.
        dpi = 150 if len(problem) <= _MOST_DOTS else 300
        figure.savefig(content, format=file_format, dpi=dpi, bbox_inches="tight")
    return content.getvalue()


def _figure_size(problem: Problem, visits: int) -> tuple[float, float]:
    return (10, 8) if has_key(problem, visits) else (8, 7)


def _draw_streets(ax: Axes, course: Course, has_doors: bool) -> None:
    """Draw the network around the route faintly, and the way from it to each door."""
    from matplotlib.collections import LineCollection

    streets = LineCollection(course.streets, colors=_STREET, linewidths=0.6, zorder=1)
    ax.add_collection(streets, autolim=False)
    if has_doors:
        links = list(np.stack((course.visits, course.feet), axis=1))
        ax.add_collection(LineCollection(links, colors=CITY, linewidths=0.6, linestyles=":"))


def _draw_arrows(ax: Axes, path: NDArray[np.float64], cities: int) -> None:
    """Show the direction of travel in the middle of legs at even distances along the route."""
    steps = np.diff(path, axis=0)
    travelled = np.cumsum(np.nan_to_num(np.hypot(*steps.T)))
    if not len(steps) or not 0 < travelled[-1] < np.inf:
        return
    count = _FEW_ARROWS if cities <= MOST_BADGES else _MANY_ARROWS
    for leg in np.unique(
        np.searchsorted(travelled, (np.arange(count) + 0.5) / count * travelled[-1])
    ):
        middle = path[leg] + steps[leg] / 2
        style = {
            "arrowstyle": "-|>",
            "color": _ARROW,
            "linewidth": 0,
            "shrinkA": 0,
            "shrinkB": 0,
            "mutation_scale": 16,
        }
        ax.annotate(
            "", tuple(middle + steps[leg] / 100), tuple(middle), arrowprops=style, zorder=2.5
        )


def _draw_route(ax: Axes, path: NDArray[np.float64], cities: int) -> None:
    width = float(np.clip(40 / math.sqrt(cities), 0.05, 1.5))
    for begin in range(0, len(path), _POINTS_PER_LINE):
        ax.plot(*path[begin : begin + _POINTS_PER_LINE + 1].T, color=ROUTE, linewidth=width)


def _draw_cities(
    ax: Axes, problem: Problem, positions: NDArray[np.float64], order: NDArray[np.int32]
) -> None:
    size, skipped = min(4.0, 45 / math.sqrt(len(problem))), skipped_by(problem, order)
    if len(order) <= _MOST_DOTS:
        visited = np.delete(positions, skipped, axis=0)
        ax.plot(*visited.T, "o", color=CITY, markersize=size, markeredgewidth=0)
    if len(skipped):
        size = max(1.3 * size, 1.5)
        style: dict[str, Any] = {"markersize": size, "markeredgewidth": size / 5, "zorder": 1.5}
        ax.plot(*positions[skipped].T, "x", color=SKIPPED, label="skipped", **style)


def _draw_ends(ax: Axes, problem: Problem, ends: NDArray[np.float64]) -> None:
    label = "start and end" if problem.closed else "start"
    ax.plot(*ends[0], "o", color=START, markersize=8, label=label)
    if not problem.closed:
        ax.plot(*ends[1], "s", color=END, markersize=8, label="end")
    ax.legend(loc="best" if len(problem) <= _MOST_DOTS else "upper right", fontsize=TYPE_SIZE)


def _frame_map(ax: Axes, positions: NDArray[np.float64]) -> None:
    (west, south), (east, north) = positions.min(axis=0), positions.max(axis=0)
    stretch = 1 / max(0.2, math.cos(math.radians((south + north) / 2)))
    if east - west > 180:
        ax.set(xlim=(west - 15, east + 15), ylim=(max(-90, south - 20), min(90, north + 20)))
        ax.set_aspect(stretch, adjustable="box")
    else:
        ax.set_aspect(stretch, adjustable="datalim")
    ax.xaxis.set_major_formatter(lambda x, _: f"{x - 360 if x > 180 else x:.8g}°")
    ax.yaxis.set_major_formatter(lambda y, _: f"{y:.8g}°")
    ax.set(xlabel="longitude", ylabel="latitude")
