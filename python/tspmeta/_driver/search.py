"""What a method sees of a running search."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import numpy as np
from numpy.typing import ArrayLike

from tspmeta._driver.stops import Stops
from tspmeta._model.errors import InputError
from tspmeta._native import measure
from tspmeta.operators._costs import Costs, Lengths, Tours


class Stop(BaseException):
    """Unwinds a method when a limit is reached. A method's `except Exception` must not catch it."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


class Search:
    """The costs, randomness and best tour of one run. `tspmeta.solve` makes it for the method.

    Attributes:
        costs: The closed, integer problem to search. It has at least four cities.
        rng: The run's seeded NumPy generator.
        initial: The user's warm start as a tour of `costs`, or None.
        iteration: The number of completed iterations.
    """

    def __init__(
        self,
        costs: Costs,
        seed: int,
        initial: Tours | None,
        stops: Stops,
        started: float,
    ) -> None:
        self.costs = costs
        self.rng = np.random.default_rng(seed)
        self.initial = initial
        self.iteration = 0
        self._stops = stops
        self._started = started
        self._on_best: Callable[[Tours, int], None] | None = None
        self._best: tuple[Tours, int] | None = None
        self._evaluations = 0
        self._last_gain = 0
        self._proven = False
        # Schedules need a horizon even when the only limit is a stall.
        self._horizon = stops.iterations

    @property
    def best(self) -> Tours:
        """The shortest tour recorded so far (read-only)."""
        return self._known_best()[0]

    @property
    def best_length(self) -> int:
        """The length of `best` in integer costs."""
        return self._known_best()[1]

    @property
    def progress(self) -> float:
        """The share of the budget that is used, from 0 to 1, for schedules such as t / T."""
        stops = self._stops
        used = [(self.iteration, self._horizon), (self._evaluations, stops.evaluations)]
        shares = [amount / limit for amount, limit in used if limit]
        if stops.time_limit:
            shares.append(self._seconds / stops.time_limit)
        return min(1.0, max(shares, default=0.0))

    def draw_seed(self) -> int:
        """Draw a 64-bit seed for a kernel."""
        return int(self.rng.bit_generator.random_raw())

    def evaluate(self, tours: ArrayLike) -> Lengths:
        """Measure a population or one tour, count the evaluations and keep the best."""
        rows = _rows(tours)
        lengths = measure.tour_lengths(self.costs._handle, rows)
        self.record(rows, lengths)
        return lengths

    def record(self, tours: ArrayLike, lengths: ArrayLike, evaluations: int | None = None) -> None:
        """Keep the best of tours whose lengths a kernel has already returned.

        They count as one evaluation each, unless `evaluations` gives another total.
        """
        known = np.asarray(lengths).reshape(-1)
        if evaluations is None:
            # Tours beyond the budget are not looked at, so that large populations gain nothing.
            known = known[: int(min(len(known), self._evaluations_left))]
        self._evaluations += len(known) if evaluations is None else int(evaluations)
        if len(known):
            row = known.argmin()
            if self._best is None or known[row] < self._best[1]:
                self._offer(_rows(tours)[row])
        self._check_budget()

    def _check_budget(self) -> None:
        if self._evaluations_left <= 0:
            raise Stop("evaluations")
        if self._seconds_left <= 0:
            raise Stop("time_limit")

    @contextmanager
    def _keeping(self, tour: Callable[[], Tours]) -> Iterator[None]:
        """Offer a native search's tour after a block, even one that the clock or Ctrl-C ended."""
        try:
            yield
        except BaseException:
            # Reaching the target now must not hide why the block ended.
            with suppress(Stop):
                self._offer(tour())
            raise
        self._offer(tour())
        self._check_budget()

    def _offer(self, tour: Tours) -> None:
        """Keep a copy of `tour` if it is the best. It is measured here: no method is trusted."""
        length = self.costs._handle.length(tour)
        if self._best is None or length < self._best[1]:
            tour = tour.copy()
            tour.flags.writeable = False
            self._best = (tour, length)
            self._last_gain = self.iteration + 1
            if self._on_best is not None:
                self._on_best(tour, length)

    def _known_best(self) -> tuple[Tours, int]:
        if self._best is None:
            raise InputError("There is no best tour yet: call search.evaluate(tours) first.")
        return self._best

    @property
    def _seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def _seconds_left(self) -> float:
        limit = self._stops.time_limit
        return math.inf if limit is None else limit - self._seconds

    @property
    def _evaluations_left(self) -> float:
        limit = self._stops.evaluations
        return math.inf if limit is None else limit - self._evaluations


def _rows(tours: ArrayLike) -> Tours:
    array = np.asarray(tours)
    if array.dtype.kind not in "iu" or array.ndim not in (1, 2):
        raise InputError(
            "Tours must be whole numbers, one tour in each row, "
            f"not a {array.ndim}-dimensional array of {array.dtype}."
        )
    if array.dtype != np.int32:
        # Narrowing must not wrap a wild index round to a valid one.
        array = np.clip(array.astype(np.int64), -1, 2**31 - 1)
    return np.ascontiguousarray(np.atleast_2d(array), dtype=np.int32)
