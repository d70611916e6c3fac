"""Plots of the methods on one instance."""

from __future__ import annotations

import math
from collections.abc import Container
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.result import Improvement
from tspmeta._plot.labels import short_label
from tspmeta.experiment._report.drawing import add_legend, plain_ticks, style_of, titled_axes
from tspmeta.experiment._report.study import Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BANDS = 4  # More of them would hide each other.
_WIDEST_LINEAR_GAP = 10  # Beyond it, one poor method would squeeze the others into a line.


def plot_convergence(
    study: Study, instance: str, ax: Axes | None = None, *, x: str | None = None
) -> Axes:
    """Draw each method's median gap as the search goes on, and return the axes.

    The four best methods get a band between the quartiles. `x` is "seconds", "evaluations" or
    "iteration"; by default it is what the study's budget counts.
    """
    return draw_convergence(study, instance, ax, study._axis(x), study._settings.methods)


def draw_convergence(
    study: Study, instance: str, ax: Axes | None, x: str, methods: Container[str]
) -> Axes:
    """Draw the curves of some of the study's methods."""
    runs = {method: own for method, own in study._runs_on(instance).items() if method in methods}
    ax = titled_axes(ax, instance)
    histories = {
        method: [study._gap_history(run) for run in runs[method] if run.error is None]
        for method in _best_first(study, instance)
        if method in methods
    }
    spent = "iterations" if x == "iteration" else x
    end = max((getattr(run, spent) or 0 for cell in runs.values() for run in cell), default=0)
    moments = [getattr(step, x) for cell in histories.values() for run in cell for step in run]
    start = min((moment for moment in moments if moment > 0), default=1)
    grid = np.geomspace(start, max(end, 2 * start), 150)
    for place, (method, cell) in enumerate(histories.items()):
        gaps = [_gaps_at(grid, history, x) for history in cell]
        with np.errstate(invalid="ignore"):  # Nothing is drawn while runs have no tour yet.
            low, median, high = np.quantile(gaps, [0.25, 0.5, 0.75], axis=0)
        style = style_of(study, method)
        ax.plot(grid, median, **style)
        if place < _MOST_BANDS:
            ax.fill_between(grid, low, high, color=style["color"], alpha=0.18, linewidth=0)
    ax.set(xscale="log", xlabel=spent, ylabel=_gap_label(study, instance))
    plain_ticks(ax.xaxis)
    if ax.dataLim.y1 > _WIDEST_LINEAR_GAP:
        ax.set_yscale("symlog", linthresh=1, linscale=0.5)
        ax.set_ylim(min(0, ax.dataLim.y0) - 0.1, 1.3 * ax.dataLim.y1)
        plain_ticks(ax.yaxis)
    add_legend(ax, list(histories))
    return ax


def plot_gaps(study: Study, instance: str, ax: Axes | None = None) -> Axes:
    """Draw a box plot of each method's final gaps, the best on top, and return the axes."""
    runs = study._runs_on(instance)
    ax = titled_axes(ax, instance)
    methods = _best_first(study, instance)
    for place, method in enumerate(methods):
        gaps = [study._gap(run) for run in runs[method] if run.error is None]
        ax.boxplot(
            gaps,
            positions=[-place],
            widths=0.6,
            orientation="horizontal",
            manage_ticks=False,
            patch_artist=True,
            boxprops={"facecolor": style_of(study, method)["color"], "alpha": 0.7},
            medianprops={"color": "black"},
            flierprops={"markersize": 3},
        )
    ax.set_yticks(-np.arange(len(methods)), map(short_label, methods), parse_math=False)
    if ax.dataLim.x1 > _WIDEST_LINEAR_GAP:
        ax.set_xscale("symlog", linthresh=1, linscale=0.5)
        ax.set_xlim(min(0, ax.dataLim.x0) - 0.1, 1.3 * ax.dataLim.x1)
        plain_ticks(ax.xaxis)
    ax.set_xlabel(_gap_label(study, instance))
    return ax


def plot_time_to_target(study: Study, instance: str, ax: Axes | None = None) -> Axes:
    """Draw the share of runs that are within the target gap by each time, and return the axes."""
    runs = study._runs_on(instance)
    ax = titled_axes(ax, instance)
    methods = _best_first(study, instance)
    times = {method: sorted(map(study._seconds_to_target, runs[method])) for method in methods}
    end = max((run.seconds or 0 for cell in runs.values() for run in cell), default=0) or 1
    start = min((t for cell in times.values() for t in cell if 0 < t <= end), default=end) / 2
    for method, cell in times.items():
        reached = [max(seconds, start) for seconds in cell if seconds < math.inf]
        shares = 100 * np.array([*range(len(reached) + 1), len(reached)]) / len(cell)
        ax.step([start, *reached, end], shares, where="post", **style_of(study, method))
    ax.set(xscale="log", xlabel="seconds", ylim=(-3, 103))
    plain_ticks(ax.xaxis)
    ax.set_ylabel(f"% of runs with a gap of at most {study._target_gap:g}%")
    add_legend(ax, methods)
    return ax


def _gaps_at(grid: NDArray[Any], history: list[Improvement], x: str) -> NDArray[np.float64]:
    gaps = np.array([math.inf, *(step.length for step in history)])
    return gaps[np.searchsorted([getattr(step, x) for step in history], grid, side="right")]


def _best_first(study: Study, instance: str) -> list[str]:
    return list(study._standings(instance).dropna(subset="gap")["method"])


def _gap_label(study: Study, instance: str) -> str:
    _, kind, objective = study._references[instance]
    return f"gap to the {kind}{f' {objective}' * study._has_rules(instance)}, %"
