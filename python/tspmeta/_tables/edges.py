"""A table with a row for each edge: which columns are its ends, and which its cost."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import listed, quoted
from tspmeta._tables.columns import Columns
from tspmeta._tables.headers import columns_for, edge_columns, words_of
from tspmeta._tables.values import number_values

_TWO_WAY = {"no", "false", "0", "n", "f", ""}
_ONE_WAY = {"yes", "true", "1", "y", "t"}


class EdgeColumns(NamedTuple):
    """The columns of an edge's ends, and of its cost unless every edge counts as one."""

    ends: tuple[int, int]
    cost: int | None

    def reading(self, table: Columns) -> str:
        """Say which columns were used."""
        cost = (
            "each costs 1" if self.cost is None else f"costs from {quoted(table.title(self.cost))}"
        )
        return f"edges from columns {listed([table.title(end) for end in self.ends])}, {cost}"


def find_edge_columns(table: Columns, remedy: str) -> EdgeColumns:
    """Go by the header, or else take the first two columns for the ends."""
    if table.width < 2:
        raise InputError("a list of edges needs a column for each end.")
    ends = edge_columns(table.header) or (0, 1)
    flags = [_one_way_column(table)]
    numeric = [column for column in table.numeric if column not in (*ends, *flags)]
    others = [column for column in range(table.width) if column not in (*ends, *flags)]
    headed = [others[i] for i in columns_for("cost", [str(table.title(i)) for i in others])]
    cost = next(iter([i for i in headed if i in numeric] + headed + numeric), None)
    rivals = [
        i for i in numeric if i != cost and (not headed or columns_for("cost", [table.header[i]]))
    ]
    if cost is None and others and not table.header:
        cost = others[0]
    elif cost is None and others:
        warn(f"no column holds costs, so every edge costs 1. {remedy}.")
    elif cost is not None and rivals and str(table.title(cost)).lower() not in ("weight", "cost"):
        warn(
            f"took {quoted(table.title(cost))} for the cost, and not "
            f"{listed([table.title(i) for i in rivals])}. {remedy}."
        )
    return EdgeColumns(ends, cost)


def edge_costs(
    table: Columns, column: int | None, decimal: str | None
) -> tuple[NDArray[np.float64], bool]:
    """Return each edge's cost, and whether the costs are integers."""
    if column is None:
        return np.ones(len(table)), True
    values, _, is_whole = number_values(table, [column], decimal)
    if not (allowed := values[:, 0] >= 0).all():
        row = int(allowed.argmin())
        raise InputError(
            f"{table.place(row, column)} is {values[row, 0]:g}, but shortest paths need costs of "
            "zero or more."
        )
    return values[:, 0].copy(), is_whole


def two_way_rows(table: Columns) -> NDArray[np.bool_] | None:
    """Return the edges that a column headed "oneway" leaves open both ways, if there is one."""
    if (column := _one_way_column(table)) is None:
        return None
    cells = [cell.strip().lower() for cell in table.texts(column)]
    if unknown := set(cells) - _TWO_WAY - _ONE_WAY:
        row = min(map(cells.index, unknown))
        raise InputError(f"{table.place(row, column)}: {quoted(cells[row])} is neither yes nor no.")
    return np.array([cell in _TWO_WAY for cell in cells])


def _one_way_column(table: Columns) -> int | None:
    return next(
        (i for i, title in enumerate(table.header) if "".join(words_of(title)) == "oneway"), None
    )
