"""Convergence curves, as the papers draw them: the best length against the iteration."""

import io
import math
from pathlib import Path

from tspmeta._system.extras import require
from tspmeta.experiment import Study
from tspmeta.experiment._report.plots import draw_convergence

_MOST_PANELS = 12


def convergence_picture(
    folder: Path, instances: list[str], methods: set[str], file_format: str
) -> bytes:
    """Return a panel for each of the first instances that the study has runs on."""
    study = Study(folder)
    shown = [name for name in instances if name in set(study.runs["instance"])][:_MOST_PANELS]
    rows = max(1, math.ceil(len(shown) / 2))
    figure = require("matplotlib.figure", extra="experiment").Figure(
        (13, 3.6 * rows), layout="constrained"
    )
    for place, name in enumerate(shown, 1):
        draw_convergence(study, name, figure.add_subplot(rows, 2, place), "iteration", methods)
    figure.savefig(content := io.BytesIO(), format=file_format, dpi=100)
    return content.getvalue()
