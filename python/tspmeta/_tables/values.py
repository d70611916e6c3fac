"""Whole columns as numbers: quickly if every cell is plain, and else cell by cell."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._tables.cells import decimal_mark, degrees, floats, plain_numbers
from tspmeta._tables.columns import Columns


class Values(NamedTuple):
    """A row of numbers for each row of the table, and how they were written."""

    array: NDArray[np.float64]
    decimal: str
    is_whole: bool = False


def number_values(table: Columns, axes: Sequence[int], decimal: str | None) -> Values:
    """Convert columns that share one decimal mark."""
    top = [cell for axis in axes for cell in table.top[axis]]
    mark = decimal or decimal_mark(top, table.delimiter, None)
    quick = list(itertools.takewhile(bool, (table.numbers(axis, mark) for axis in axes)))
    if len(quick) == len(axes):
        columns, wholes = zip(*filter(None, quick), strict=True)
        return Values(
            np.column_stack(columns), decimal or ("." if all(wholes) else mark), all(wholes)
        )

    def place(position: int) -> str:
        axis, row = divmod(position, len(table))
        return table.place(row, axes[axis])

    cells = [cell.strip() for axis in axes for cell in table.texts(axis)]
    mark = decimal or decimal_mark(cells, table.delimiter, place)
    plain = plain_numbers(cells, mark, place)
    array = np.ascontiguousarray(floats(plain, place).reshape(len(axes), -1).T)
    written = "".join(plain)
    return Values(array, mark, not any(sign in written for sign in ".eE"))


def degree_values(table: Columns, axes: Sequence[int]) -> Values:
    """Convert a column of latitudes and one of longitudes."""
    mark = "," if any("," in cell for cell in table.top[axes[0]]) else "."

    def converted(axis: int, hemispheres: str) -> NDArray[np.float64]:
        if quick := table.numbers(axis, mark):
            return quick[0]
        cells = [cell.strip() for cell in table.texts(axis)]
        return degrees(cells, hemispheres, lambda row: table.place(row, axis))

    return Values(np.column_stack(list(map(converted, axes, ("NS", "EW")))), mark)


def looks_like_degrees(points: NDArray[np.float64]) -> bool:
    """Tell whether two columns are more like places on a map, in either order, than a drawing."""
    if points.shape[1] != 2 or len(points) < 3:
        return False
    sample = points[:: 1 + len(points) // 1000]
    if not (np.abs(sample) <= 180).all():
        return False
    sizes, spans = np.abs(sample).max(axis=0), np.ptp(sample, axis=0)
    decimals = sum(not np.array_equal(sample, sample.round(digits)) for digits in range(3))
    if sizes.min() > 90 or not decimals:
        return False
    offsets = np.abs(sample).min(axis=0)
    is_town = spans.max() < 5 and offsets.max() > max(1, 4 * spans.max())
    is_country = offsets.max() > max(5, spans.max() / 2)
    is_world = sizes.max() > 90 and sizes.min() < 80 and sample.min() < 0
    return bool(is_town or (decimals > 1 and (is_country or is_world)))
