"""The default method."""

from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta._methods.base import Method, Stops
from tspmeta._methods.exact import Exact
from tspmeta._methods.ils import ILS
from tspmeta._search import Search


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """The best method for the size."""

    def run(self, search: Search) -> Iterator[None]:
        """Solve tiny problems exactly, and others by chained Lin-Kernighan."""
        return (Exact() if len(search.costs) <= 16 else ILS()).run(search)

    def stops(self, cities: int) -> Stops:
        """Stop after a few kicks for each city."""
        return Stops(iterations=30)


PRESETS = {"auto": Auto()}
