"""Cities that can be on no route, and rules that plainly contradict each other."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.cities import Cities
from tspmeta._model.lengths import Measurable
from tspmeta._model.rules.timing import Timing
from tspmeta._model.shape import Shape
from tspmeta._native import rules as native
from tspmeta._system.errors import ImpossibleRules

LATENESS_ADVICE = "With allow_late=True (--allow-late), you get the route that is least late."

_MOST_NAMED = 12
_MOST_CITIES_FOR_DETOURS = 3_000
_WITHOUT_SHORTCUTS = ("euclidean", "manhattan", "chebyshev", "haversine", "CEIL_2D", "ATT", "GEO")


class Exclusions:
    """Rules cities out, as long as every compulsory choice keeps one."""

    def __init__(
        self,
        choice: NDArray[np.int32],
        is_compulsory: NDArray[np.bool_],
        pinned: NDArray[np.int32],
        cities: Cities,
    ) -> None:
        """The route's shape holds the `pinned` cities, which settles their choices."""
        self.cities, self._choice, self._is_compulsory = cities, choice, is_compulsory
        if (rivals := np.bincount(choice[pinned], minlength=1)).max() > 1:
            first, second = map(cities.name, pinned[choice[pinned] == rivals.argmax()][:2])
            _refuse(
                f"one_of allows only one of {first} and {second}, but the route's ends and "
                "required edges need both."
            )
        self.is_excluded = np.isin(choice, choice[pinned])
        self.is_excluded[pinned] = False

    @property
    def is_certain(self) -> NDArray[np.bool_]:
        """Whether each city is on every route."""
        return np.asarray(self._is_compulsory & ~self.is_excluded & (self._options() == 1))

    def add(self, excluded: Any, reason: Callable[[int], str]) -> None:
        """Exclude more cities. `reason` says why one of them cannot be visited."""
        is_new = ~self.is_excluded
        self.is_excluded[excluded] = True
        is_new &= self.is_excluded
        if (is_lost := is_new & self._is_compulsory & (self._options() == 0)).any():
            city, count = int(is_lost.argmax()), len(np.unique(self._choice[is_lost]))
            has_rivals = (self._choice == self._choice[city]).sum() > 1
            _refuse(
                reason(city),
                "No other city of its one_of list will do." if has_rivals else "",
                f"The same goes for {count - 1:,} more." if count > 1 else "",
            )

    def _options(self) -> NDArray[np.intp]:
        counts = np.bincount(self._choice[~self.is_excluded], minlength=len(self._choice))
        return counts[self._choice]


def exclude_by_order(exclusions: Exclusions, before: NDArray[np.int32], shape: Shape) -> None:
    """Exclude what would have to come before the start or after the end."""
    name = exclusions.cities.name
    if (start := shape.start) is not None:
        exclusions.add(
            before[before[:, 1] == start, 0],
            lambda city: f"{name(city)} must come before {name(start)}, where the route starts.",
        )
    if (end := shape.end) is not None:
        exclusions.add(
            before[before[:, 0] == end, 1],
            lambda city: f"{name(city)} must come after {name(end)}, where the route ends.",
        )


def exclude_by_time(
    exclusions: Exclusions, timing: Timing, problem: Measurable, shape: Shape
) -> None:
    """Exclude the cities that even the quickest way reaches too late, or leaves too late."""
    name, text, start = exclusions.cities.name, timing.clock.text, shape.start
    opens, closes = timing.opens, timing.closes + timing.tolerance
    if start is None or np.isinf(closes).all():
        return
    earliest = np.maximum(
        opens, opens[start] + _quickest(timing, problem, start, closes - opens[start])
    )
    exclusions.add(
        (earliest > closes) & np.isfinite(earliest),
        lambda city: (
            f"{name(city)} cannot be served before {text(earliest[city])}, and must be by "
            f"{text(timing.closes[city])}. {LATENESS_ADVICE}"
        ),
    )
    last = start if shape.closed else shape.end
    if last is not None and np.isfinite(closes[last]):
        arrival = earliest + _quickest(
            timing, problem, last, closes[last] - earliest, backwards=True
        )
        exclusions.add(
            (arrival > closes[last]) & np.isfinite(arrival),
            lambda city: (
                f"after {name(city)}, the route cannot reach {name(last)} before "
                f"{text(arrival[city])}, and must by {text(timing.closes[last])}. {LATENESS_ADVICE}"
            ),
        )


def check_circles(before: NDArray[np.int32], is_certain: NDArray[np.bool_], cities: Cities) -> None:
    """Name a circle of precedences among cities that cannot be skipped."""
    if circle := native.circle(
        len(cities), np.ascontiguousarray(before[is_certain[before].all(1)])
    ):
        names = [cities.name(city) for city in circle[:_MOST_NAMED]]
        if len(circle) > _MOST_NAMED:
            names.append(f"{len(circle) - _MOST_NAMED:,} more")
        _refuse(f"the precedences form a circle: {' before '.join([*names, names[0]])}.")


def _quickest(
    timing: Timing, problem: Measurable, source: int, enough: Any, backwards: bool = False
) -> NDArray[np.float64]:
    """Return the least time from `source` to each city, or back, exactly where over `enough`."""
    everyone = np.arange(len(timing.opens))

    def legs(city: int) -> NDArray[np.float64]:
        tails, heads = (everyone, np.full_like(everyone, city))[:: 1 if backwards else -1]
        return np.where(
            everyone == city, 0, timing.service[tails] + timing.travel(problem, tails, heads)
        )

    least = legs(source)
    if (timing.times is None and problem.metric in _WITHOUT_SHORTCUTS) or (least <= enough).all():
        return least
    if problem.points is not None and len(everyone) > _MOST_CITIES_FOR_DETOURS:
        return np.zeros(len(everyone))
    is_settled = everyone == source
    while not (is_settled | (least <= enough)).all():
        waiting = np.flatnonzero(~is_settled)
        city = waiting[least[waiting].argmin()]
        is_settled[city] = True
        least = np.minimum(least, least[city] + legs(city))
    return least


def _refuse(*sentences: str) -> NoReturn:
    raise ImpossibleRules(f"No route exists: {' '.join(filter(None, sentences))}")
