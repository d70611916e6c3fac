"""The result that users get: the driver's data, with files and pictures."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tspmeta._api.saving import check_on_globe, save
from tspmeta._io.writers.frame import route_frame
from tspmeta._io.writers.geojson import route_geojson
from tspmeta._model.result import ResultData
from tspmeta._plot.tours import plot_tour

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(ResultData):
    """The best route of a search, and how it was found.

    Attributes:
        problem: The problem that was solved.
        tour: Each visited city's 0-based index once, in visiting order.
        length: The route's length in the problem's own costs.
        optimal: True only if no better route can exist; for floats, none better by a billionth.
        seed: The seed that repeats this search.
        method: The method's name.
        seconds: The time taken, set-up included.
        iterations: The method's completed iterations.
        evaluations: The number of tours measured.
        stop_reason: "time_limit", "iterations", "evaluations", "stall", "stall_seconds",
            "target", "callback", "cancelled", "timeout", "optimal", "finished" or "interrupted";
            or, if `exact` cannot prove anything more, "precision", "no_solver" or "memory".
        history: The improvements, oldest first. With rules, each has a `prize` and a `lateness`.
        lower_bound: The length that this search proved no route to be below, or None.
    """

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write .tour, .csv, .html, .xlsx, .json, .geojson, .gpx, .png or .svg, atomically."""
        save(self, path)

    def to_frame(self) -> DataFrame:
        """Return a pandas frame of the stops in order, with their times, columns and legs.

        The index holds the cities' 0-based indices. Skipped cities come last, with no `order`.
        """
        return route_frame(self)

    def to_geojson(self) -> dict[str, Any]:
        """Return the FeatureCollection that a .geojson file holds."""
        check_on_globe(self.problem, "GeoJSON")
        return route_geojson(self)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the route on matplotlib axes, new ones by default, and return them."""
        return plot_tour(self.problem, self.tour, ax)


def as_result(data: ResultData) -> Result:
    """Give the driver's data its files and pictures."""
    result = object.__new__(Result)
    vars(result).update(vars(data))
    return result


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search.

    Attributes:
        result: The best route so far; None only if no route around missing edges was found yet.
        results: From `solve_many`, each problem's result, or None where it was not finished.
    """

    results: Sequence[Result | None] = ()

    def __init__(self, result: Result | None = None) -> None:
        super().__init__(result)
        self.result = result
