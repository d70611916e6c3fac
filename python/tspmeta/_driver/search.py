"""What a method sees of a running search."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tspmeta._driver.ledger import Best, Ledger
from tspmeta._driver.stops import Stop, Stops
from tspmeta._native import measure
from tspmeta._system.errors import InputError
from tspmeta.operators._costs import Costs, Lengths, Tours


class Search:
    """The costs, randomness and best tour of one run. `tspmeta.solve` makes it for the method.

    Attributes:
        costs: The closed, integer problem to search. It has at least four cities.
        initial: The user's warm start as a tour of `costs`, or None.
    """

    def __init__(self, ledger: Ledger, costs: Costs, seed: int, initial: Tours | None) -> None:
        self.costs = costs
        self.initial = initial
        self._ledger, self._seed = ledger, seed

    @cached_property
    def rng(self) -> np.random.Generator:
        """The run's seeded NumPy generator."""
        return np.random.default_rng(self._seed)

    @property
    def best(self) -> Tours:
        """The shortest tour recorded so far (read-only)."""
        return self._known_best().tour

    @property
    def best_length(self) -> int:
        """The length of `best` in integer costs."""
        return self._known_best().length

    @property
    def iteration(self) -> int:
        """The number of completed iterations."""
        return self._ledger.iteration

    @property
    def progress(self) -> float:
        """The share of the budget that is used, from 0 to 1, for schedules such as t / T."""
        return self._ledger.progress

    @property
    def seconds(self) -> float:
        """The time since `solve` was called."""
        return self._ledger.seconds

    @property
    def stops(self) -> Stops:
        """The limits in force: the user's, or else the method's own."""
        return self._ledger.stops

    def draw_seed(self) -> int:
        """Draw a 64-bit seed for a kernel."""
        return int(self.rng.bit_generator.random_raw())

    def afford(self, count: int, each: int = 1) -> int:
        """Return how many of `count` steps the budget pays for, at `each` evaluations a step.

        The search ends here if that is none of them.
        """
        left = self._ledger.evaluations_left
        if count * each <= left:
            return count
        if left < each:
            raise Stop("evaluations")
        return int(left) // each

    def evaluate(self, tours: ArrayLike) -> Lengths:
        """Measure a population or one tour, count the evaluations and keep the best."""
        rows = _rows(tours)
        lengths = measure.tour_lengths(self.costs, rows[: self.afford(len(rows))])
        self.record(rows, lengths)
        return lengths

    def record(self, tours: ArrayLike, lengths: ArrayLike, evaluations: int | None = None) -> None:
        """Keep the best of tours whose lengths a kernel has already returned.

        They count as one evaluation each, unless `evaluations` gives another total. Tours that
        the budget does not pay for are not looked at.
        """
        ledger, known = self._ledger, np.asarray(lengths).reshape(-1)
        ledger.refuse_if_late()
        if evaluations is None:
            known = known[: self.afford(len(known))]
            evaluations = len(known)
        elif evaluations > ledger.evaluations_left:
            known, evaluations = known[:0], int(ledger.evaluations_left)
        ledger.evaluations += int(evaluations)
        if len(known):
            row = known.argmin()
            if ledger.best is None or known[row] < ledger.best.length:
                ledger.offer(self.costs, _rows(tours)[row])
        ledger.check_budget()

    def _known_best(self) -> Best:
        if self._ledger.best is None:
            raise InputError("There is no best tour yet: call search.evaluate(tours) first.")
        return self._ledger.best


def record_optimum(search: Search, tour: Tours) -> None:
    """Record a tour that is proven to be the shortest of `search.costs`.

    This is no member of `Search`, because `optimal` is our promise and not a method's.
    """
    search._ledger.prove(search.costs, measure.tour_length(search.costs, tour))
    record_tour(search, tour, evaluations=1)


def record_tour(search: Search, tour: Tours, evaluations: int) -> None:
    """Record a native search's tour, whatever the clock says, and what it cost to make.

    This spares a short search the conversions of `Search.record`.
    """
    ledger = search._ledger
    ledger.evaluations += evaluations
    ledger.offer(search.costs, tour)
    ledger.check_budget()


def record_bound(search: Search, steps: int) -> None:
    """Record that no tour of `search.costs` that makes a route is shorter than `steps`.

    It counts as one evaluation, so that a limit on those ends a proof too.
    """
    ledger = search._ledger
    ledger.evaluations += ledger.evaluations_left > 0
    ledger.prove(search.costs, steps)


def cutoff(search: Search) -> int:
    """Return the bound, in integer costs, that would settle that the best tour is optimal."""
    return search._ledger.cutoff(search.costs)


def relative_gap(search: Search) -> float:
    """Return the share of the best route's length that is above the bound; inf without them."""
    route, bound = search._ledger.route, search._ledger.bound
    if route is None or bound is None or not route.length:
        return float("inf")
    return (route.length - bound) / abs(route.length)


def outside_view(search: Search) -> tuple[Ledger, int]:
    """Return the ledger and the seed, for a solver that works on the user's own problem."""
    return search._ledger, search._seed


def has_route(search: Search) -> bool:
    """Return whether any tour so far avoids the missing edges."""
    return search._ledger.route is not None


def check_budget(search: Search) -> None:
    """End the search if its time or its evaluations are used up."""
    search._ledger.check_budget()


def planning_seconds(search: Search) -> float:
    """Return the time that a method can count on, even if it finds no better tour meanwhile."""
    return min(search._ledger.seconds_left, search._ledger.patience_left)


def reserve_tour(search: Search) -> Tours | None:
    """Return the tour round the missing edges that the driver found, for a solver to improve.

    This is no member of `Search`, because a method under study must find its own.
    """
    ledger = search._ledger
    return ledger.reserve and ledger.routes.closed(ledger.reserve.cities)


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
