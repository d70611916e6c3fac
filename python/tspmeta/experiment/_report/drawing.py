"""What a study's plots share, so that a method looks the same in all of them."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from tspmeta._plot.labels import short_label
from tspmeta._system.extras import require
from tspmeta.experiment._report.study import Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

_LINE_STYLES = ("-", "--", ":", "-.")


def titled_axes(ax: Axes | None, title: str) -> Axes:
    """Return these axes or new ones, with a title and a grid."""
    if ax is None:
        pyplot = require("matplotlib.pyplot", extra="experiment")
        ax = pyplot.figure(figsize=(8, 5), layout="constrained").add_subplot()
    ax.set_title(short_label(title), parse_math=False)
    ax.grid(alpha=0.25)
    return ax


def plain_ticks(axis: Axis) -> None:
    """Label a logarithmic axis with plain numbers, more densely if it spans few decades."""
    low, high = axis.get_view_interval()
    first = math.floor(math.log10(low)) if low > 0 else 0
    decades = range(first, math.ceil(math.log10(high)) + 1)
    steps = (1, 2, 5) if len(decades) <= 4 else (1,)
    ticks = [0, *(step * 10.0**decade for decade in decades for step in steps)]
    shown = [tick for tick in ticks if low <= tick <= high]
    axis.set_ticks(shown, [f"{tick:g}" for tick in shown])
    axis.set_ticks([], minor=True)


def style_of(study: Study, method: str) -> dict[str, Any]:
    """Return a method's colour and dashes."""
    dashes, colour = divmod(list(study._settings.methods).index(method), 10)
    return {"color": f"C{colour}", "linestyle": _LINE_STYLES[dashes % len(_LINE_STYLES)]}


def add_legend(ax: Axes, methods: list[str]) -> None:
    """Name the last lines drawn, beside the axes."""
    if not methods:
        return
    lines = ax.get_lines()[-len(methods) :]
    legend = ax.legend(
        lines, map(short_label, methods), loc="upper left", bbox_to_anchor=(1, 1), fontsize="small"
    )
    legend.set_frame_on(False)
    for text in legend.get_texts():
        text.set_parse_math(False)
