"""The column that names the cities."""

import itertools
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from tspmeta._tables.axes import named
from tspmeta._tables.cells import is_number
from tspmeta._tables.headers import columns_for, words_of
from tspmeta._tables.table import Table

_ROWS_COMPARED = 1000
# A column that tells this share as many stops apart as the best one is good enough.
_ENOUGH_IF_HEADED = 0.51
_ENOUGH = 0.9
# Such a column finds a stop, but does not name it.
_NUMBERED = re.compile(r"(?i)((cust\w*|stop|job|order|site)[ _.]*)?(no|nr|number|ref|#)\.?")
_TIME = re.compile(r".*\d:\d\d.*")


class Naming(NamedTuple):
    """The `column` that gives the names, if any, and the `others` that could have."""

    table: Table
    column: int | None
    others: list[int]

    def names(self) -> tuple[str, ...] | None:
        """Return the names, with its number for a city that has none."""
        if self.column is None:
            return None
        names = self.table.texts(self.column)
        if "" in names:
            names = [name or str(number) for number, name in enumerate(names, 1)]
        return tuple(names)

    def unless_counting(self) -> "Naming":
        """Give up names that are the cities' own numbers, or the index that pandas writes."""
        firsts = (1, 0) if self.table.header[:1] in (("",), ("Unnamed: 0",)) else (1,)
        if self.column is None or not any(
            _counts_from(own, self.table, self.column) for own in firsts
        ):
            return self
        return Naming(self.table, None, [self.column, *self.others])

    def other_names(self) -> Iterator[list[str]]:
        """Yield the columns in which to look for a city that has no such name."""
        return map(self.table.texts, self.others)

    def searched(self) -> str:
        """Say where a name was looked for."""
        columns = [own for own in (self.column, *self.others) if own is not None]
        return f" in {named(self.table, columns)}" if columns else ""


def naming_of(table: Table, taken: Collection[int], chosen: int | str | None = None) -> Naming:
    """Choose among the columns headed as names, those of text and those of ids, in that order."""
    free = [i for i in range(table.width) if i not in taken and any(table.top[i])]
    texts = [i for i in free if not all(map(is_number, filter(None, table.top[i])))]
    texts.sort(key=lambda i: all(map(_TIME.fullmatch, filter(None, table.top[i]))))
    # A street's name, or a customer's number, must not hide a better title.
    titles = [
        title if i in texts and "street" not in words_of(title) else ""
        for i, title in enumerate(table.header)
    ]
    headed = [i for i in columns_for("name", table.header) if i in free and i not in texts]
    headed += columns_for("name", titles)
    ids = [i for i in free if words_of(str(table.title(i)))[-1:] == ("id",)]
    index = [0] if not any(table.header[:1]) and 0 in free else []
    outright = [i for i in headed if i in texts or words_of(table.header[i]) == ("name",)]
    candidates = list(dict.fromkeys(outright + texts + headed + ids + index))
    column = _best(table, candidates, texts, headed) if chosen is None else table.position(chosen)
    candidates += [i for i in free if _NUMBERED.fullmatch(str(table.title(i)))]
    return Naming(table, column, [own for own in dict.fromkeys(candidates) if own != column])


def _best(table: Table, candidates: list[int], texts: list[int], headed: list[int]) -> int | None:
    step = 1 + len(table) // _ROWS_COMPARED
    distinct = {i: len(set(table.texts(i, slice(None, None, step))) - {""}) for i in candidates}
    most = max([distinct[i] for i in texts], default=0)
    if 2 * most <= len(table) // step:
        most = max(distinct.values(), default=0)
    for column in candidates:
        is_enough = distinct[column] >= most * (_ENOUGH_IF_HEADED if column in headed else _ENOUGH)
        if is_enough and (distinct[column] > 1 or len(table) == 1 or column in headed):
            return column
    return None


def _counts_from(first: int, table: Table, column: int) -> bool:
    # The first cells nearly always tell, so the others are fetched only after them.
    cells = itertools.chain.from_iterable(
        table.texts(column, own) for own in (slice(2), slice(2, None))
    )
    return all(map(str.__eq__, cells, map(str, itertools.count(first))))
