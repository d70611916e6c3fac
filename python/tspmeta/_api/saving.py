"""Write a result in the format that a file's extension names."""

import json
import os
from collections.abc import Callable
from pathlib import Path

from tspmeta._io.atomic import check_writable, write_atomically
from tspmeta._io.geojson import route_geojson
from tspmeta._io.itinerary import itinerary_csv
from tspmeta._io.solution import Solution
from tspmeta._model.errors import InputError
from tspmeta._model.extras import require
from tspmeta._model.metrics import GEOGRAPHIC_METRICS
from tspmeta._model.names import length_text, printable
from tspmeta._model.problem import Problem
from tspmeta._plot.tours import picture

PICTURES = (".png", ".svg")


def check_output(path: str | os.PathLike[str], problem: Problem) -> None:
    """Raise now whatever would keep a result for `problem` from being saved at `path`."""
    suffix = Path(path).suffix.lower()
    if suffix not in _WRITERS:
        raise InputError(f"Cannot write {path}: the name must end in one of {' '.join(_WRITERS)}")
    if suffix == ".geojson" and problem.metric not in GEOGRAPHIC_METRICS:
        raise InputError(
            f"Cannot write {path}: GeoJSON needs latitudes and longitudes. If the coordinates "
            "are degrees, use the metric haversine."
        )
    if suffix in PICTURES:
        require("matplotlib", extra="plot")
    check_writable(path)


def save(solution: Solution, path: str | os.PathLike[str]) -> None:
    """Write `solution` to `path`, atomically."""
    check_output(path, solution.problem)
    write_atomically(path, _WRITERS[Path(path).suffix.lower()](solution))


def _tsplib_tour(solution: Solution) -> str:
    facts = solution.facts
    shape = "closed tour" if solution.problem.closed else "open route"
    lines = [
        f"NAME : {printable(solution.problem.name) or 'route'}.tour",
        f"COMMENT : Length {length_text(facts['length'])}, {shape}, seed {facts['seed']}",
        "TYPE : TOUR",
        f"DIMENSION : {len(solution.tour)}",
        "TOUR_SECTION",
        *map(str, (solution.tour + 1).tolist()),
        "-1",
        "EOF\n",
    ]
    return "\n".join(lines)


_WRITERS: dict[str, Callable[[Solution], str | bytes]] = {
    ".tour": _tsplib_tour,
    ".csv": itinerary_csv,
    ".json": lambda solution: json.dumps(solution.facts) + "\n",
    ".geojson": route_geojson,
    ".png": lambda solution: picture(solution.problem, solution.tour, "png"),
    ".svg": lambda solution: picture(solution.problem, solution.tour, "svg"),
}
