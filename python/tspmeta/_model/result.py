"""What a solve returns, as plain data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.names import length_text, quoted
from tspmeta._model.problem import Problem

JSON_FORMAT = "tspmeta-result"
JSON_VERSION = 1
_CITIES_IN_REPR = 8


class Improvement(NamedTuple):
    """A moment at which the search found a better tour."""

    seconds: float
    iteration: int
    evaluations: int
    length: int | float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ResultData:
    """The fields of `tspmeta.Result`, which adds saving and drawing."""

    problem: Problem
    tour: NDArray[np.int32]
    length: int | float
    optimal: bool
    seed: int
    method: str
    seconds: float
    iterations: int
    evaluations: int
    stop_reason: str
    history: tuple[Improvement, ...]
    lower_bound: int | float | None = None

    @property
    def route(self) -> list[str] | list[int]:
        """The cities in visiting order: their names, or their indices if they have none."""
        indices: list[int] = self.tour.tolist()
        names = self.problem.names
        return indices if names is None else [names[city] for city in indices]

    def to_dict(self) -> dict[str, Any]:
        """Return the result as plain values: the object that a .json file holds."""
        return {
            "format": JSON_FORMAT,
            "version": JSON_VERSION,
            "name": self.problem.name,
            "metric": self.problem.metric,
            "closed": self.problem.closed,
            "length": self.length,
            "optimal": bool(self.optimal),
            "lower_bound": self.lower_bound,
            "method": self.method,
            "seed": int(self.seed),
            "seconds": self.seconds,
            "iterations": int(self.iterations),
            "evaluations": int(self.evaluations),
            "stop_reason": self.stop_reason,
            "tour": self.tour.tolist(),
            "route": None if self.problem.names is None else self.route,
            "history": [step._asdict() for step in self.history],
        }

    def __repr__(self) -> str:
        """Summarise the result, with the beginning of the route."""
        names = self.problem.names
        shown = [
            quoted(names[city]) if names else str(city) for city in self.tour[:_CITIES_IN_REPR]
        ]
        if len(self.tour) > _CITIES_IN_REPR:
            shown.append(f"... {len(self.tour) - _CITIES_IN_REPR:,} more")
        return (
            f"<Result: length {length_text(self.length)}{' (optimal)' * self.optimal}, "
            f"{self.method} in {self.seconds:.3g} s, seed {self.seed}, route [{', '.join(shown)}]>"
        )
