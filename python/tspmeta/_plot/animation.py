"""Draw a run as a GIF: the best tour over the population's edges, beside the curve."""

from __future__ import annotations

import io
import warnings
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.outcome import skipped_by
from tspmeta._model.problem import Problem
from tspmeta._plot.labels import short_label
from tspmeta._plot.layout import layout
from tspmeta._plot.tours import rank_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BEST, _POPULATION, _CITY, _SKIPPED = "#2b6cb0", "#dd6b20", "#1a202c", "#8a97a8"
_MOST_EDGES = 20_000  # More would only be a blur, and slow to draw.
_MOST_DOTS = 3000
_FRAME_MILLISECONDS, _LAST_MILLISECONDS = 150, 2500
_COLOURS = 64


class Frame(NamedTuple):
    """One moment of a run.

    Attributes:
        edges: The population's edges as rows of two cities.
        shares: The share of the population that holds each.
    """

    iteration: int
    length: int | float
    tour: NDArray[np.int32] | None
    edges: NDArray[np.int64]
    shares: NDArray[np.float64]


class Curve(NamedTuple):
    """The best length and the population's median, by iteration; or the same of prizes."""

    iterations: NDArray[np.float64]
    best: NDArray[np.float64]
    median: NDArray[np.float64]
    measure: str = "length"


def common_edges(
    problem: Problem, tours: NDArray[np.int32]
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """Return the edges that most routes hold, rarest first, and the share that holds each."""
    following = np.column_stack((tours[:, 1:], np.full(len(tours), -1)))
    # A route ends with its row, or where the padding for skipped cities begins.
    if problem.closed:
        following = np.where(following < 0, tours[:, :1], following)
    ends = np.array([tours, following], dtype=np.int64)
    low, high = np.sort(ends[:, (ends >= 0).all(axis=0)], axis=0)
    codes, counts = np.unique(low * len(problem) + high, return_counts=True)
    kept = counts.argsort(kind="stable")[-_MOST_EDGES:]
    shares = np.minimum(counts[kept] / max(len(tours), 1), 1)
    return np.column_stack(np.divmod(codes[kept], len(problem))), shares


def animation(problem: Problem, method: str, frames: list[Frame], curve: Curve) -> bytes:
    """Return the content of a GIF file."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.collections import LineCollection
    from matplotlib.figure import Figure
    from PIL import Image

    figure = Figure(figsize=(9, 4.2), dpi=90, layout="constrained")
    canvas: Any = FigureCanvasAgg(figure)
    left, right = figure.subplots(1, 2, width_ratios=(5, 4))
    positions, size = _draw_cities(left, problem)
    population: Any = LineCollection([], colors=_POPULATION, zorder=1)
    left.add_collection(population, autolim=False)
    width = float(np.clip(15 / np.sqrt(len(problem)), 0.2, 1.3))
    [route] = left.plot([], [], color=_BEST, linewidth=width, zorder=2)
    dots: dict[str, Any] = {"markersize": 1.2 * size, "markeredgewidth": size / 6}
    [skipped] = left.plot([], [], "o", color=_SKIPPED, markerfacecolor="white", **dots)
    lines = _draw_curve(right, curve)
    name = f" on {short_label(problem.name)}" if problem.name else ""
    figure.suptitle(f"{short_label(method)}{name}", parse_math=False)
    title = left.set_title("Iteration", fontsize="medium")

    images = []
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        # What never changes is drawn once.
        moving = [skipped, population, route, title, *lines]
        for artist in moving:
            artist.set_animated(True)
        canvas.draw()
        background = canvas.copy_from_bbox(figure.bbox)
    for frame in frames:
        population.set_segments(list(positions[frame.edges]))
        population.set_linewidth(width * (0.5 + 3 * frame.shares))
        population.set_alpha(0.06 + 0.5 * np.sqrt(frame.shares) if len(frame.shares) else 0)
        text = "no route yet"
        if (tour := frame.tour) is not None:
            route.set_data(*positions[np.append(tour, tour[0]) if problem.closed else tour].T)
            skipped.set_data(*positions[skipped_by(problem, tour)].T)
            text = rank_text(problem, tour)
            text += f"length {frame.length:{',' if problem.integral else ',.7g'}}"
        title.set_text(f"Iteration {frame.iteration:,}: {text}")
        shown = int(np.searchsorted(curve.iterations, frame.iteration, side="right"))
        for line, values in zip(lines, (curve.best, curve.median), strict=False):
            line.set_data(curve.iterations[:shown], values[:shown])
            line.set_markevery([shown - 1])
        canvas.restore_region(background)
        for artist in moving:
            figure.draw_artist(artist)
        pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())[..., :3])
        images.append(pixels.quantize(_COLOURS, Image.Quantize.MAXCOVERAGE))
    content = io.BytesIO()
    durations = [_FRAME_MILLISECONDS] * (len(images) - 1) + [_LAST_MILLISECONDS]
    options = {"duration": durations if images[1:] else durations[0], "loop": 0}
    images[0].save(content, "GIF", save_all=True, append_images=images[1:], **options)
    return content.getvalue()


def _draw_cities(ax: Axes, problem: Problem) -> tuple[NDArray[np.float64], float]:
    positions, kind = layout(problem)
    size = min(4.0, 30 / np.sqrt(len(problem))) if len(problem) <= _MOST_DOTS else 0
    ax.plot(*positions.T, "o", color=_CITY, markersize=size, markeredgewidth=0)
    latitude = (positions[:, 1].min() + positions[:, 1].max()) / 2 if kind == "map" else 0
    ax.set_aspect(1 / max(0.2, np.cos(np.radians(latitude))), adjustable="datalim")
    note = "; positions are estimated" if kind == "estimated" else ""
    ax.set(xticks=[], yticks=[], xlabel=f"Common edges are thick{note}")
    return positions, size


def _draw_curve(ax: Axes, curve: Curve) -> list[Any]:
    """Draw the whole curve, so that the axes fit it, and return its lines."""
    from matplotlib.ticker import MaxNLocator

    style: dict[str, Any] = {"marker": "o", "markersize": 4, "markevery": [-1]}
    lines = ax.plot(curve.iterations, curve.best, color=_BEST, label="best tour", **style)
    if (curve.median != curve.best).any():
        label = "population's median"
        lines += ax.plot(curve.iterations, curve.median, color=_POPULATION, label=label, **style)
    ax.set(xlabel="iteration", ylabel=curve.measure)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    ax.grid(alpha=0.25)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False, borderpad=0)
    return list(lines)
