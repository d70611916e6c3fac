"""The reference backend: a run whose operators are their pure Python twins."""

from __future__ import annotations

from typing import Any

from tspmeta import reference
from tspmeta._driver.budget import Budget
from tspmeta._system.errors import InputError
from tspmeta._system.machine import require_memory
from tspmeta.operators._backend import Backend
from tspmeta.operators._costs import Costs, Tours, as_costs
from tspmeta.reference._table import Table
from tspmeta.reference._types import Tour, indices

_BYTES_PER_COST = 100  # A Python integer in a row, a column and a list of neighbours.


class _WatchedTable(Table):
    """Stops the twins with the search, and keeps the shortest tour that they have made."""

    def __init__(self, costs: Costs, budget: Budget) -> None:
        super().__init__(costs.matrix())
        self._budget = budget
        self.shortest: tuple[int, Tour] | None = None

    def reached(self, tour: Tour) -> None:
        length = self.length(tour)
        if self.shortest is None or length < self.shortest[0]:
            self.shortest = length, list(tour)
        self._budget.check()


class ReferenceBackend(Backend):
    """The twins in place of the kernels."""

    is_native = False

    def __init__(self, costs: Costs, budget: Budget) -> None:
        super().__init__(costs)
        what = f"The reference backend on {len(costs):,} cities"
        require_memory(_BYTES_PER_COST * len(costs) ** 2, what)
        self._table, self._budget = _WatchedTable(costs, budget), budget

    def call(self, operator: str, arguments: dict[str, Any]) -> Any:
        """Run an operator's twin."""
        if operator not in reference.__all__:
            raise InputError(f'{operator} has no twin, so it cannot run with backend="reference".')
        if (costs := arguments.pop("costs", None)) is not None:
            arguments["matrix"] = self._table if costs is self.costs else as_costs(costs)
        self._budget.check()
        return getattr(reference, operator)(**arguments)

    def rescued(self) -> Tours | None:
        """Return the shortest tour that a twin has made."""
        return None if self._table.shortest is None else indices(self._table.shortest[1])
