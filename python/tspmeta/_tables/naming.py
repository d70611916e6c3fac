"""The column that names the cities."""

import itertools
from collections.abc import Collection

from tspmeta._tables.cells import is_number
from tspmeta._tables.columns import Columns
from tspmeta._tables.headers import columns_for

_ROWS_COMPARED = 1000
# A column that tells this share as many stops apart as the best one is good enough.
_ENOUGH_IF_HEADED = 0.51
_ENOUGH = 0.9


def name_column(table: Columns, taken: Collection[int]) -> int | None:
    """Choose among the columns headed as names, those of text and those of ids, in that order."""
    step = 1 + len(table) // _ROWS_COMPARED
    others = [i for i in range(table.width) if i not in taken and any(table.top[i])]
    texts = [i for i in others if not all(map(is_number, filter(None, table.top[i])))]
    headed = [i for i in columns_for("name", table.header) if i in others]
    ids = [0] if not any(table.header[:1]) and 0 in others else []
    candidates = list(dict.fromkeys([i for i in headed if i in texts] + texts + headed + ids))
    distinct = {i: len(set(table.texts(i, slice(None, None, step))) - {""}) for i in candidates}
    most = max([distinct[i] for i in texts], default=0)
    if 2 * most <= len(table) // step:
        most = max(distinct.values(), default=0)
    for column in candidates:
        is_enough = distinct[column] >= most * (_ENOUGH_IF_HEADED if column in headed else _ENOUGH)
        if is_enough and (distinct[column] > 1 or len(table) == 1 or column in headed):
            return column
    return None


def names_in(table: Columns, column: int) -> tuple[str, ...]:
    """Return a column's names, with its number for a city that has none."""
    names = table.texts(column)
    if "" in names:
        names = [name or str(number) for number, name in enumerate(names, 1)]
    return tuple(names)


def are_own_numbers(names: tuple[str, ...], first: int) -> bool:
    """Tell whether the names only count the cities."""
    return all(map(str.__eq__, names, map(str, itertools.count(first))))
