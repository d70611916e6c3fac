"""Chained Lin-Kernighan (Martin, Otto and Felten 1991; Applegate, Cook and Rohe 2003)."""

from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta._driver.method import Solver, Stops, parameter
from tspmeta._driver.ruled_view import RuledView
from tspmeta._driver.search import Search, SolverView
from tspmeta._methods.strong.candidates import BYTES_PER_CITY
from tspmeta._methods.strong.chained import first_descent, kick_for_ever
from tspmeta._methods.strong.ruled.free_order import kicks
from tspmeta._methods.strong.ruled.plan import Plan


@dataclass(frozen=True, kw_only=True)
class ILS(Solver):
    """Chained Lin-Kernighan: kick the tour, descend, and keep it unless it is longer.

    The first iteration is a descent from a greedy tour, and each later one a batch of local
    double-bridge kicks. One kick counts as one evaluation. On a problem with rules, a kick is a
    step of ruin and recreate.
    """

    kicks: int | None = parameter(
        None, "Kicks in one iteration; by default one for every 8 cities, at least 200.", low=1
    )

    def run(self, search: Search) -> Iterator[None]:
        """Descend, then kick for ever."""
        if search.has_rules:
            plan = Plan(
                RuledView(search), kicks(len(search.costs)), has_beams=False, batch=self.kicks
            )
            yield from plan.begin()
            yield from plan.go_on()
        search = SolverView(search)
        graph, chain, _ = first_descent(search)
        yield
        yield from kick_for_ever(search, graph, chain, self.kicks)

    def stops(self, cities: int) -> Stops:
        """Stop after about ten kicks for each city, or fewer when there are very many."""
        return Stops(iterations=max(2, min(80, 4_000_000 // cities)))

    def memory(self, cities: int) -> int:
        """Return a size in proportion to the cities."""
        return BYTES_PER_CITY * cities


PRESETS = {"ils": ILS()}
