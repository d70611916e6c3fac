"""Whole columns as numbers: plain cells in bulk, and each different odd cell once."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError
from tspmeta._tables.cells import angle, decimal_mark, is_number, number
from tspmeta._tables.table import TOP_ROWS, Block, Table

_CELLS_SAMPLED = 600


def marked_block(table: Table, columns: Sequence[int], decimal: str | None) -> tuple[Block, str]:
    """Read columns under the decimal mark of the first cells, and again if that is wrong."""

    def cells() -> Iterator[str]:
        is_square = len(table) in (len(columns), len(columns) - 1) and len(columns) > 3
        for at, row in enumerate(table.rows()):
            # A diagonal may be written in any way.
            diagonal = columns[at] if is_square else -1
            yield from (row[i] if i < len(row) and i != diagonal else "" for i in columns)

    def place(position: int) -> str:
        return table.place(position // len(columns), columns[position % len(columns)])

    sample = itertools.islice(cells(), min(_CELLS_SAMPLED, TOP_ROWS * len(columns)))
    mark = decimal or decimal_mark(sample, table.delimiter, None)
    block, other = table.block(columns, mark), "," if mark == "." else "."
    is_in_doubt = not decimal and any(other in cell and is_number(cell) for cell in block.odd)
    if is_in_doubt and decimal_mark(cells(), table.delimiter, place) != mark:
        del block
        return table.block(columns, other), other
    return block, mark


def odd_values(
    block: Block,
    convert: Callable[[str], int | float],
    refusal: Callable[[int, int, ValueError], InputError],
) -> tuple[NDArray[np.bool_], NDArray[np.uint32], list[int | float]]:
    """Return where the odd cells are, the code of each, and the value of each code."""
    is_odd = np.isnan(block.values)
    codes = block.values[is_odd].view(np.uint64).astype(np.uint32)
    values: list[int | float] = [0] * len(block.odd)
    faults = []
    for code in np.flatnonzero(np.bincount(codes)).tolist():
        try:
            values[code] = convert(block.odd[code])
        except ValueError as why:
            faults.append((int((codes == code).argmax()), why))
            if code:  # All but the empty cell are numbered in the order of the rows.
                break
    if faults:
        first, reason = min(faults, key=lambda fault: fault[0])
        row, column = np.argwhere(is_odd)[first].tolist()
        raise refusal(row, column, reason)
    return is_odd, codes, values


def converted(
    table: Table, columns: Sequence[int], block: Block, convert: Callable[[str], int | float]
) -> Block:
    """Fill in a block's odd cells."""
    is_odd, codes, values = odd_values(
        block,
        convert,
        lambda row, at, why: table.fault(row, f"{table.place(row, columns[at])}: {why}."),
    )
    block.values[is_odd] = np.array(values, np.float64)[codes]
    return Block(block.values, [], block.is_whole and are_whole(values))


def are_whole(values: Sequence[int | float]) -> bool:
    """Tell whether all finite values were written as integers."""
    return all(isinstance(value, int) or not np.isfinite(value) for value in values)


def number_values(
    table: Table, columns: Sequence[int], decimal: str | None, blank: float | None = None
) -> tuple[Block, str]:
    """Convert columns that share a decimal mark, and return that too. `blank` fills empty cells."""
    block, mark = marked_block(table, columns, decimal)
    block = converted(
        table, columns, block, lambda cell: number(cell, mark) if cell or blank is None else blank
    )
    return block, decimal or ("." if block.is_whole else mark)


def degree_values(
    table: Table, columns: Sequence[int], letters: Sequence[str] = ("NS", "EW")
) -> tuple[NDArray[np.float64], str]:
    """Convert a column of latitudes and one of longitudes, and return the decimal mark too."""
    mark = "," if any("," in cell for cell in table.texts(columns[0], slice(TOP_ROWS))) else "."
    block = table.block(columns, mark)
    for axis, own in enumerate(letters):
        one = block._replace(values=block.values[:, axis : axis + 1])
        converted(table, [columns[axis]], one, partial(angle, hemispheres=own))
    return block.values, mark
