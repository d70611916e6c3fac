"""The Bellman-Held-Karp dynamic programme."""

from collections.abc import Iterator
from dataclasses import dataclass

from tspmeta._driver.method import Method
from tspmeta._driver.search import Search
from tspmeta._driver.subsets import solve_by_subsets
from tspmeta._model.errors import InputError
from tspmeta._native import proof


@dataclass(frozen=True, kw_only=True)
class Exact(Method):
    """Dynamic programming over subsets: a proven optimum for up to 22 cities."""

    def run(self, search: Search) -> Iterator[None]:
        """Fill the table, in a single iteration."""
        return solve_by_subsets(search)

    def memory(self, cities: int) -> int:
        """Return the size of the table, which has a length for each subset and last city."""
        if cities > proof.MOST_EXACT_CITIES:
            raise InputError(
                f"exact takes at most {proof.MOST_EXACT_CITIES} cities (one fewer on an open "
                "route), because its time and memory double with each city. Use auto."
            )
        return 8 * cities << (cities - 1)


PRESETS = {"exact": Exact()}
