"""The rules as they bear on a route of a given shape."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.cities import Cities
from tspmeta._model.lengths import Measurable
from tspmeta._model.rules.obstacles import (
    Exclusions,
    check_circles,
    exclude_by_order,
    exclude_by_time,
)
from tspmeta._model.rules.stated import Stated
from tspmeta._model.rules.timing import Timing, timing_of
from tspmeta._model.shape import Shape

# A float length is over the budget only beyond this share of it.
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Rules:
    """What the searches and the checks read.

    Attributes:
        choice: For each city, the first city of its `one_of` list, or else itself.
        is_compulsory: Whether the city, or another of its choice, must be visited.
        is_excluded: Whether the city can be on no route.
        prizes: Each city's prize, or 0.
        longest: The budget, and what rounding may add to a length.
    """

    stated: Stated
    choice: NDArray[np.int32]
    is_compulsory: NDArray[np.bool_]
    is_excluded: NDArray[np.bool_]
    prizes: NDArray[np.float64]
    longest: int | float
    timing: Timing | None

    @cached_property
    def choice_count(self) -> int:
        """The number of cities, with each `one_of` list as one."""
        return int((self.choice == np.arange(len(self.choice))).sum())

    @cached_property
    def may_skip(self) -> bool:
        """Whether a route may leave a city out."""
        return not self.is_compulsory.all() or self.choice_count < len(self.choice)

    @cached_property
    def has_windows(self) -> bool:
        """Whether a route can be late."""
        return self.timing is not None and bool(np.isfinite(self.timing.closes).any())

    def prize_of(self, route: NDArray[Any]) -> int | float:
        """Return what a route collects: an int if all prizes are whole."""
        total = float(self.prizes[np.sort(route)].sum())
        return int(total) if (self.prizes == np.round(self.prizes)).all() else total


def needs_start(stated: Stated) -> bool:
    """Tell whether it matters where a round trip begins."""
    return bool(len(stated.before)) or stated.windows is not None


def rules_of(stated: Stated, problem: Measurable, shape: Shape, cities: Cities) -> Rules:
    """Apply rules to a shape.

    Raises:
        ImpossibleRules: A quick look shows that no route can keep them.
    """
    choice = np.arange(len(cities), dtype=np.int32)
    prizes = stated.prizes.values[:, 0] if stated.prizes else np.full(len(cities), np.nan)
    is_compulsory = np.isnan(prizes)
    for group in map(list, stated.one_of):
        choice[group], is_compulsory[group] = group[0], True
    ends = [city for city in (shape.start, shape.end) if city is not None]
    pinned = np.unique([*ends, *np.ravel(shape.required)]).astype(np.int32)
    is_compulsory[pinned] = True
    timing = timing_of(stated, problem, shape, cities) if stated.has_time else None
    exclusions = Exclusions(choice, is_compulsory, pinned, cities)
    exclude_by_order(exclusions, stated.before, shape)
    if timing and not stated.allow_late:
        exclude_by_time(exclusions, timing, problem, shape)
    check_circles(stated.before, exclusions.is_certain, cities)
    longest = np.inf if stated.budget is None else stated.budget
    if not problem.integral:
        longest += _ROUNDING * abs(longest)
    excluded = exclusions.is_excluded
    return Rules(stated, choice, is_compulsory, excluded, np.nan_to_num(prizes), longest, timing)
