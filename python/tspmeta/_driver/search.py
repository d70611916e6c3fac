"""What a method sees of a running search."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta._driver.ledger import Best, Ledger
from tspmeta._driver.stops import Stop, Stops
from tspmeta._model.problem import rules_in
from tspmeta._native import measure
from tspmeta._native.costs import facts
from tspmeta._system.errors import InputError
from tspmeta._system.numbers import checked_float
from tspmeta.operators._costs import Costs, Lengths, Tours
from tspmeta.operators._tours import tour_lengths


class Shown(NamedTuple):
    """A copy of what a method passed to `Search.show`."""

    tours: Tours
    notes: dict[str, Any]


class Search:
    """The costs, randomness and best tour of one run. `tspmeta.solve` makes it for the method.

    Attributes:
        costs: The closed, integer problem to search. It has at least four cities.
        initial: The user's warm start as a tour of `costs`, or None.
        has_rules: Whether the problem has rules. `evaluate` then gives a fitness, not a length.
    """

    def __init__(
        self,
        ledger: Ledger,
        costs: Costs,
        seed: int,
        initial: Tours | None,
        shown: list[Shown] | None = None,
    ) -> None:
        """`shown` receives the latest `show`, if anybody looks."""
        self.costs = costs
        self.initial = initial
        self._ledger, self._budget, self._seed = ledger, ledger.budget, seed
        self._shown = shown
        self.has_rules = rules_in(ledger.problem) is not None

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
        return self._budget.iteration

    @property
    def progress(self) -> float:
        """The share of the budget that is used, from 0 to 1, for schedules such as t / T."""
        return self._budget.progress

    @property
    def seconds(self) -> float:
        """The time since `solve` was called."""
        return self._budget.seconds

    @property
    def stops(self) -> Stops:
        """The limits in force: the user's, or else the method's own."""
        return self._budget.stops

    def draw_seed(self) -> int:
        """Draw a 64-bit seed for a kernel."""
        return int(self.rng.bit_generator.random_raw())

    def afford(self, count: int, each: int = 1) -> int:
        """Return how many of `count` steps the budget pays for, at `each` evaluations a step.

        The search ends here if that is none of them.
        """
        return self._budget.afford(count, each)

    def evaluate(self, tours: ArrayLike) -> Lengths:
        """Measure a population or one tour, count the evaluations and keep the best."""
        rows = _rows(tours)
        rows = rows[: self.afford(len(rows))]
        return self.record(rows, tour_lengths(self.costs, rows))

    def record(
        self, tours: ArrayLike, lengths: ArrayLike, evaluations: int | None = None
    ) -> Lengths:
        """Keep the best of tours whose lengths a kernel has already returned.

        They count as one evaluation each, unless `evaluations` gives another total. Tours that
        the budget does not pay for are not looked at. The shortest is measured again, and a wrong
        length is an error.

        Returns:
            What `evaluate` would: the same lengths, or under rules the fitness of each tour.
        """
        ledger, budget, rows = self._ledger, self._budget, _rows(tours)
        known = fitness = ledger.fitness(rows, _claims(lengths, len(rows), "record"))
        ledger.refuse_if_late()
        if evaluations is None:
            known = known[: self.afford(len(known))]
            evaluations = len(known)
        elif checked_float(evaluations, "evaluations") > budget.evaluations_left:
            known, evaluations = known[:0], int(budget.evaluations_left)
        budget.evaluations += int(evaluations)
        if len(known):
            row = int(known.argmin())
            length = self._confirmed(rows, known, row, "record")
            if ledger.best is None or length < ledger.best.length:
                ledger.offer(self.costs, rows[row])
        budget.check()
        return fitness

    def show(self, tours: ArrayLike, lengths: ArrayLike, **notes: Any) -> None:
        """Offer the population and some notes to `tspmeta.steps`, once an iteration.

        Nothing is done unless somebody looks. A note that takes work can be given as a function
        of no arguments, which is called only then.
        """
        if self._shown is None:
            return
        rows = _rows(tours).copy()
        claims = _claims(lengths, len(rows), "show")
        for row in range(len(rows)):
            self._confirmed(rows, claims, row, "show")
        values = {name: note() if callable(note) else note for name, note in notes.items()}
        self._shown[:] = [Shown(rows, copy.deepcopy(values))]

    def _confirmed(self, rows: Tours, claims: NDArray[Any], row: int, call: str) -> int:
        if self.has_rules:
            return int(claims[row])
        length = measure.tour_length(self.costs, rows[row])
        if claims[row] != length:
            raise InputError(
                f"search.{call} was given the length {claims[row]} for tour {row}, but it "
                f"measures {length}. Lengths are in the integer steps of search.costs."
            )
        return length

    def _known_best(self) -> Best:
        if self._ledger.best is None:
            raise InputError("There is no best tour yet: call search.evaluate(tours) first.")
        return self._ledger.best


class SolverView(Search):
    """A search as our own solvers see it.

    `Search` lacks these members because `optimal` is our promise and not a method's, and because
    a method under study must find its own way round missing edges.

    Attributes:
        budget: The clock and the counts.
        dimension: That of the points which are searched; 0 for a matrix.
        problem, routes, seed: For an outside solver, which works on the user's own problem.
    """

    def __init__(self, search: Search) -> None:
        ledger = search._ledger
        super().__init__(ledger, search.costs, search._seed, search.initial)
        self._search, self.budget = search, ledger.budget
        self.problem, self.routes, self.seed = ledger.problem, ledger.routes, search._seed
        self.dimension = facts(search.costs).dimension

    @cached_property
    def rng(self) -> np.random.Generator:
        """The generator of the search that is viewed."""
        return self._search.rng

    @property
    def has_route(self) -> bool:
        """Whether any tour so far avoids the missing edges."""
        return self._ledger.route is not None

    @property
    def is_proven(self) -> bool:
        """Whether the bound meets the best route."""
        return self._ledger.optimal

    @property
    def bound(self) -> int | float | None:
        """The length that no route is proven to be below, if any."""
        return self._ledger.bound

    @property
    def reserve(self) -> Tours | None:
        """The tour round the missing edges that the driver found, for a solver to improve."""
        reserve = self._ledger.reserve
        return reserve and self.routes.closed(reserve.cities)

    @property
    def cutoff(self) -> int:
        """The bound, in integer costs, that would settle that the best tour is optimal."""
        return self._ledger.cutoff(self.costs)

    @property
    def relative_gap(self) -> float:
        """The share of the best route's length that is above the bound; inf without them."""
        route, bound = self._ledger.route, self._ledger.bound
        if route is None or bound is None or not route.length:
            return math.inf
        return (route.length - bound) / abs(route.length)

    def record_tour(self, tour: Tours, evaluations: int) -> None:
        """Record a native search's tour, whatever the clock says, and what it cost to make."""
        self.budget.evaluations += evaluations
        self._ledger.offer(self.costs, tour)
        self.budget.check()

    def record_optimum(self, tour: Tours) -> None:
        """Record a tour that is proven to be the shortest of `costs`."""
        self._ledger.prove(self.costs, measure.tour_length(self.costs, tour))
        self.record_tour(tour, evaluations=1)

    def record_bound(self, steps: int) -> None:
        """Record that no tour of `costs` that makes a route is shorter than `steps`.

        It counts as one evaluation, so that a limit on those ends a proof too.
        """
        self.budget.evaluations += self.budget.evaluations_left > 0
        self._ledger.prove(self.costs, steps)

    @contextmanager
    def record_if_interrupted(self, tour: Callable[[], Tours]) -> Iterator[None]:
        """Record a native search's tour if the clock, a cancel or Ctrl-C ends a block."""
        try:
            yield
        except BaseException:
            # Another stop must not hide why the block ended.
            with suppress(Stop):
                self.record_tour(tour(), evaluations=0)
            raise


def _claims(lengths: ArrayLike, count: int, call: str) -> NDArray[Any]:
    claims = np.asarray(lengths).reshape(-1)
    if len(claims) != count:
        raise InputError(f"search.{call} was given {count} tours but {len(claims)} lengths.")
    if claims.dtype.kind not in "iuf":
        raise InputError(f"search.{call} takes lengths that are numbers, not {claims.dtype}.")
    if claims.dtype.kind == "f" and not np.isfinite(claims).all():
        row = np.isfinite(claims).argmin()
        raise InputError(f"search.{call} was given the length {claims[row]} for tour {row}.")
    return claims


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
