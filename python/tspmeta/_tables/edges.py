"""A table with a row for each edge: which columns are its ends and its costs, and its arcs."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import listed, quoted
from tspmeta._tables.cells import SPREADSHEET_ERROR, TOTAL, is_number
from tspmeta._tables.doubts import warn_of_look_alikes
from tspmeta._tables.headers import columns_for, edge_columns, words_of
from tspmeta._tables.table import Table
from tspmeta._tables.values import number_values

# Whether a row holds forwards, and whether backwards, by its cell under "oneway". OpenStreetMap
# writes -1, and osm2pgrouting 2.
_WAYS = {
    **dict.fromkeys(("no", "false", "0", "0.0", "n", "f", "", "2", "unknown"), (True, True)),
    **dict.fromkeys(("yes", "true", "1", "1.0", "y", "t"), (True, False)),
    **dict.fromkeys(("-1", "-1.0", "reverse"), (False, True)),
}
_NO_NODE = re.compile(f"|NaN|nan|n/a|N/A|NULL|{SPREADSHEET_ERROR.pattern}")
_BACK = {"reverse", "reversed", "rev", "r", "back", "backward", "backwards", "bwd", "return", "ba"}
_FORWARD = {"forward", "forwards", "fwd", "ab"}


class Arcs(NamedTuple):
    """A table's edges, between nodes that are numbered from 0."""

    labels: Sequence[Any]
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    costs: NDArray[np.float64]
    integral: bool
    states_directions: bool


def end_columns(table: Table) -> tuple[int, int]:
    """Go by the header, or else take the first two columns."""
    if table.width < 2:
        raise InputError("a list of edges needs a column for each end.")
    return edge_columns(table.header) or (0, 1)


def cost_column(table: Table, ends: tuple[int, int]) -> int | None:
    """Go by the header, or else take the first column of numbers. None counts the edges."""
    taken = (*ends, _one_way_column(table), *_ways_back(table).values())
    others = [column for column in range(table.width) if column not in taken]
    numeric = [column for column in table.numeric if column in others]
    headed = [others[i] for i in columns_for("cost", list(map(str, table.titles(others))))]
    cost = next(iter([i for i in headed if i in numeric] + headed + numeric), None)
    rivals = [
        i for i in numeric if i != cost and (not headed or columns_for("cost", [table.header[i]]))
    ]
    if cost is None and others and not table.header:
        return others[0]
    if cost is None and others:
        way = table.advice(layout="edges", columns=ends)
        warn(f"no column holds costs, so every edge costs 1. Confirm that with {way}.")
    elif cost is not None and rivals and str(table.title(cost)).lower() not in ("weight", "cost"):
        way = table.advice(layout="edges", columns=[*ends, cost])
        warn(
            f"took {quoted(table.title(cost))} for the cost, and not "
            f"{listed(table.titles(rivals))}. Confirm that with {way}, or name another."
        )
    return cost


def read_arcs(
    table: Table,
    ends: tuple[int, int],
    cost: int | None,
    directed: bool | None,
    decimal: str | None = None,
    as_text: bool = False,
) -> Arcs:
    """Return an arc for each way that a row opens, by its cost, its reverse cost and "oneway"."""
    codes, labels = _nodes(table, ends, as_text)
    tails, heads = (np.ascontiguousarray(codes[side::2], np.int32) for side in (0, 1))
    backs = _ways_back(table)
    pair = next((own for own in backs.items() if own[0] == cost), next(iter(backs.items()), ()))
    columns = list(dict.fromkeys([*([] if cost is None else [cost]), *pair]))
    values, is_whole = np.empty((len(table), 0)), True
    if columns:
        (values, _, is_whole), _ = number_values(
            table, columns, decimal, -np.inf if cost in pair else None
        )
    costs = back = np.ones(len(table)) if cost is None else values[:, 0]
    ways = _one_way_rows(table) if directed is None else None
    if pair:
        # As in pgRouting, a negative cost closes its direction.
        signs = values[:, list(map(columns.index, pair))]
        if (is_blank := (signs == -np.inf).all(axis=1)).any():
            row = int(is_blank.argmax())
            raise table.fault(row, f"{table.place(row, pair[0])}: there is no cost either way.")
        ways = (signs >= 0) & (True if ways is None else ways)
        back = signs[:, 1] if cost == pair[0] else costs
    elif ways is not None:
        # A two-way street that is listed from both ends has a cost for each.
        both = np.flatnonzero(ways.all(axis=1))
        a, b = tails[both].astype(np.int64), heads[both].astype(np.int64)
        ways[both[np.isin(b << 32 | a, a << 32 | b)], 1] = False
    if cost not in pair and not (allowed := costs >= 0).all():
        row = int(allowed.argmin())
        raise InputError(
            f"{table.place(row, columns[0])} is {costs[row]:g}, but shortest paths need costs of "
            "zero or more."
        )
    if len(table) > 1 and not costs.any():
        warn(
            f"all costs in column {quoted(table.title(columns[0]))} are zero. Choose another, or "
            f"count the edges with {table.advice(layout='edges', columns=ends)}."
        )
    if ways is not None:
        there, home = ways.T
        tails, heads = np.append(tails[there], heads[home]), np.append(heads[there], tails[home])
        costs = np.append(costs[there], back[home])
    return Arcs(labels, tails, heads, np.ascontiguousarray(costs), is_whole, ways is not None)


def _nodes(table: Table, ends: tuple[int, int], as_text: bool) -> tuple[NDArray[Any], list[Any]]:
    """Return each row's two nodes in turn, and their labels."""
    try:
        codes, labels = table.codes(ends)
    except TypeError as error:
        raise InputError(f"a node's label must be hashable ({error}).") from None
    gaps = (
        code
        for code, label in enumerate(labels)
        if label != label or (type(label) is str and _NO_NODE.fullmatch(label))
    )
    if (gap := next(gaps, None)) is not None:
        row, side = divmod(int((codes == gap).argmax()), 2)
        raise table.fault(row, f"{table.place(row, ends[side])}: there is no node.")
    last, first_cell = len(table) - 1, "".join(table.row(-1)[:1])
    if (
        last > 1
        and TOTAL.fullmatch(first_cell)
        and first_cell not in (labels[i] for i in codes[:-2])
    ):
        raise table.fault(last, f"{table.where(last)} holds the columns' totals, not an edge.")
    if as_text and any(type(label) is not str or label.endswith(".0") for label in labels):
        # pandas writes whole numbers so in a column that has held a float.
        known: dict[str, int] = {}
        texts = (re.sub(r"^(\d+)\.0$", r"\1", str(label)) for label in labels)
        codes = np.array([known.setdefault(text, len(known)) for text in texts])[codes]
        labels = list(known)
    warn_of_look_alikes(labels)
    return codes, labels


def _ways_back(table: Table) -> dict[int, int]:
    """Pair columns of costs with those for the way back, such as cost with reverse_cost."""
    glued = ("reversecost", "revcost", "rcost")
    titles = [
        {"r", "cost"} if "".join(words) in glued else set(words)
        for words in map(words_of, table.header)
    ]
    plain = [
        i
        for i, words in enumerate(titles)
        if not words & _BACK and columns_for("cost", [table.header[i]])
    ]
    pairs: dict[int, int] = {}
    for back, words in enumerate(titles):
        is_cost = words <= _BACK or columns_for("cost", [" ".join(words)])
        is_flag = words <= _BACK and set(map(str.lower, table.top[back])) <= _WAYS.keys()
        if words & _BACK and is_cost and not is_flag and any(map(is_number, table.top[back])):
            alike = [i for i in plain if titles[i] - _FORWARD == words - _BACK]
            pairs |= dict.fromkeys(alike or (plain if len(plain) == 1 else ()), back)
    return pairs


def _one_way_column(table: Table) -> int | None:
    titles = ["".join(words_of(title)).removeprefix("is") for title in table.header]
    return titles.index("oneway") if "oneway" in titles else None


def _one_way_rows(table: Table) -> NDArray[np.bool_] | None:
    if (column := _one_way_column(table)) is None:
        return None
    cells = [cell.strip().lower() for cell in table.texts(column)]
    if unknown := set(cells) - _WAYS.keys():
        row = min(map(cells.index, unknown))
        raise InputError(f"{table.place(row, column)}: {quoted(cells[row])} is neither yes nor no.")
    return np.array([_WAYS[cell] for cell in cells])
