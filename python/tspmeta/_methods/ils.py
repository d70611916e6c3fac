"""Chained Lin-Kernighan."""

from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta._methods.base import Method
from tspmeta._native import search as native
from tspmeta._search import Search


@dataclass(frozen=True, kw_only=True)
class ILS(Method):
    """Chained Lin-Kernighan: kick the tour, descend, and keep it unless it is longer."""

    def run(self, search: Search) -> Iterator[None]:
        """Make one batch of kicks per iteration."""
        graph = native.Sketch(search.costs.native).into_graph(40)
        chain = native.Chain(graph, search.initial, search.draw_seed())
        while True:
            kicks = max(50, len(graph) // 10)
            try:
                chain.advance(kicks, search.draw_seed())
            finally:
                tour = chain.tour()
                search.record(tour, search.costs.native.length(tour), kicks)
            yield


PRESETS = {"ils": ILS()}
