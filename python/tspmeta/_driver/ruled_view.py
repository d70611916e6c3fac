"""A search with rules, as our own solvers see it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import numpy as np

from tspmeta._driver.budget import Budget
from tspmeta._driver.ledger import Ledger
from tspmeta._driver.objective import Score
from tspmeta._driver.ruled_ledger import RuledLedger
from tspmeta._driver.search import Search, SolverView
from tspmeta._driver.stops import Stop
from tspmeta._model.problem import Problem
from tspmeta._native.rules import Beam
from tspmeta.operators._costs import Costs, Tours, converted

_BYTES_FOR_FEW_CITIES = 1 << 20


class RuledView(SolverView):
    """Adds what searches on routes need. They record routes, not tours.

    Attributes:
        ledger: The best route so far, and the proofs.
    """

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        assert isinstance(self._ledger, RuledLedger)
        self.ledger = self._ledger
        self.rules, self.objective = self.ledger.rules, self.ledger.objective

    def score(self, route: Tours) -> Score:
        """Score a route."""
        return Score(*self.objective.score(route))

    def record_route(self, route: Tours, evaluations: int) -> None:
        """Record a route, whatever the clock says, and what it cost to make."""
        self.budget.evaluations += evaluations
        self.ledger.offer_route(route)
        self.budget.check()

    @contextmanager
    def record_route_if_interrupted(self, route: Callable[[], Tours]) -> Iterator[None]:
        """Record a native search's route if the clock, a cancel or Ctrl-C ends a block."""
        try:
            yield
        except BaseException:
            with suppress(Stop):
                self.record_route(route(), evaluations=0)
            raise

    def side_search(
        self, problem: Problem, initial: Tours | None, on_route: Callable[[Tours], None]
    ) -> SolverView:
        """Return a search of a plain problem that spends this one's budget.

        `on_route` gets each of its better routes.
        """
        ledger = _SideLedger(problem, self.budget, on_route)
        costs = converted(Costs, problem, self.budget.context)
        tour = None if initial is None else ledger.routes.closed(initial)
        return SolverView(Search(ledger, costs, self.draw_seed(), tour))


class _SideLedger(Ledger):
    def __init__(self, problem: Problem, budget: Budget, on_route: Callable[[Tours], None]) -> None:
        super().__init__(problem, budget)
        self._on_route = on_route

    def _note_gain(self) -> None:
        assert self.best is not None
        self._on_route(self.routes.cities_of(self.best.tour))


def solve_by_labels(search: Search) -> Iterator[None]:
    """Find and prove the best route of a tiny problem, in a single iteration."""
    view = RuledView(search)
    route, *_ = Beam(view.objective).search(None, 100, _BYTES_FOR_FEW_CITIES, True)
    view.budget.evaluations += 1
    if route is None:  # The error names what an order does not fit.
        view.ledger.offer(view.costs, np.arange(len(view.costs), dtype=np.int32))
    else:
        view.ledger.offer_route(route)
    if route is None or view.score(route) == view.ledger.score:
        view.ledger.record_no_better()
    yield
