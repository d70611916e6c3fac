"""Draw routes whose work lies along lines, so that it can be told from mere travel."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.cover import NO_ARC, StreetStops
from tspmeta._system.wording import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WORK, _TRAVEL = "#2b6cb0", "#dd6b20"


class Work(NamedTuple):
    """The lines that are the job, the travel between them, and the job's `size` in words."""

    lines: list[NDArray[np.float64]]
    travel: list[NDArray[np.float64]]
    verb: str
    size: str


def street_work(
    stops: StreetStops, order: NDArray[np.int32], closed: bool, is_beyond_180: bool
) -> Work:
    """Split a covering route into its drives and the paths between them."""
    way = stops.way(order, closed)
    lines = stops.network.lines(way.arcs, way.nodes[:-1])
    for line in lines if is_beyond_180 else ():
        line[line[:, 0] < 0, 0] += 360
    drives = set((way.stops[: len(order)][stops.arcs[order] != NO_ARC] - 1).tolist())
    travel = [line for step, line in enumerate(lines) if step not in drives]
    return Work([lines[step] for step in drives], travel, "covered", counted(len(drives), "street"))


def draw_work(ax: Axes, work: Work) -> None:
    """Draw the work solid, and the travel dashed above it."""
    from matplotlib.collections import LineCollection

    width = float(np.clip(70 / math.sqrt(len(work.lines)), 0.15, 2.5))
    ax.add_collection(LineCollection(work.lines, colors=_WORK, linewidths=width, label=work.verb))
    ax.add_collection(
        LineCollection(
            work.travel, colors=_TRAVEL, linewidths=0.6 * width, linestyles="--", label="travel"
        )
    )
