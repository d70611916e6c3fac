"""Write a result in the format that a file's extension names."""

import json
import os
from collections.abc import Callable
from pathlib import Path

from tspmeta._io.atomic import check_writable, write_atomically
from tspmeta._io.writers.geojson import route_geojson
from tspmeta._io.writers.gpx import route_gpx
from tspmeta._io.writers.itinerary import itinerary_csv
from tspmeta._io.writers.page import plan_page
from tspmeta._io.writers.tsplib import tsplib_tour
from tspmeta._io.writers.workbook import check_workbook, plan_workbook
from tspmeta._model.problem import Problem, degrees_of
from tspmeta._model.result import ResultData
from tspmeta._plot.page_map import page_map
from tspmeta._plot.tours import picture
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require

PICTURES = (".png", ".svg")
_MAPS = {".geojson": "GeoJSON", ".gpx": "GPX"}


def check_output(path: str | os.PathLike[str], problem: Problem) -> None:
    """Raise now whatever would keep a result for `problem` from being saved at `path`."""
    suffix = Path(path).suffix.lower()
    if suffix not in _WRITERS:
        raise InputError(f"Cannot write {path}: the name must end in one of {' '.join(_WRITERS)}")
    if suffix in _MAPS:
        check_on_globe(problem, f"Cannot write {path}: {_MAPS[suffix]}")
    if suffix == ".xlsx":
        check_workbook(problem)
    if suffix in PICTURES:
        require("matplotlib", extra="plot")
    check_writable(path)


def check_on_globe(problem: Problem, what: str) -> None:
    """Refuse a problem that has no place on a map. `what` begins the message."""
    if degrees_of(problem) is None:
        raise InputError(
            f"{what} needs latitudes and longitudes. If the coordinates are degrees, use the "
            "metric haversine."
        )


def save(result: ResultData, path: str | os.PathLike[str]) -> None:
    """Write `result` to `path`, atomically."""
    check_output(path, result.problem)
    write_atomically(path, _WRITERS[Path(path).suffix.lower()](result))


_WRITERS: dict[str, Callable[[ResultData], str | bytes]] = {
    ".tour": tsplib_tour,
    ".csv": itinerary_csv,
    ".html": lambda result: plan_page(result, page_map(result)),
    ".xlsx": plan_workbook,
    ".json": lambda result: json.dumps(result.to_dict()) + "\n",
    ".geojson": lambda result: json.dumps(route_geojson(result)) + "\n",
    ".gpx": route_gpx,
    ".png": lambda result: picture(result.problem, result.tour, "png"),
    ".svg": lambda result: picture(result.problem, result.tour, "svg"),
}
