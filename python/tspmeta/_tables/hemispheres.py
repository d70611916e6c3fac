"""Degrees without a sign, whose hemisphere stands in a column of its own or in the header."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import warn
from tspmeta._system.wording import quoted
from tspmeta._tables.headers import words_of
from tspmeta._tables.table import Table

# For the latitude and the longitude. O is east in German and west in French, so it is left out.
_WORDS = (
    {1: "n north nord norte", -1: "s south sud süd sur"},
    {1: "e east est este ost", -1: "w west ouest oeste"},
)
_SIGNS = [{word: sign for sign in own for word in own[sign].split()} for own in _WORDS]
_HINTS = {"ns", "ew", "we", "n", "e", "hemisphere", "hemi", "hem", "ref", "dir", "direction"}


def with_hemispheres(table: Table, axes: Sequence[int], points: NDArray[np.float64]) -> list[int]:
    """Give the latitudes and longitudes their signs, and return the columns that held those."""
    found = [_column_of_signs(table, axis, signs) for axis, signs in zip(axes, _SIGNS, strict=True)]
    used = []
    for values, axis, column, signs in zip(points.T, axes, found, _SIGNS, strict=True):
        if column is None:
            in_title = {signs.get(word) for word in words_of(str(table.title(axis)))[1:]}
            if in_title - {None} == {-1} and (values >= 0).all():
                values *= -1
        elif None not in found or _is_hinted(table, column):
            _apply(table, column, signs, values)
            used.append(column)
        elif (values >= 0).all() and -1 in (signs.get(cell.lower()) for cell in table.top[column]):
            warn(
                f"column {quoted(table.title(column))} was not taken for the hemisphere of "
                f"{quoted(table.title(axis))}. If it is that, head it 'hemisphere'."
            )
    return used


def _column_of_signs(table: Table, axis: int, signs: dict[str, int]) -> int | None:
    def holds_signs(column: int) -> bool:
        cells = {cell.strip().lower() for cell in table.top[column]} - {""}
        return bool(cells) and cells - {"o"} <= signs.keys() and ("e" in signs or "o" not in cells)

    columns = filter(holds_signs, range(table.width))
    return min(columns, key=lambda i: (not _is_hinted(table, i), abs(i - axis - 0.4)), default=None)


def _is_hinted(table: Table, column: int) -> bool:
    words = words_of(str(table.title(column)))
    return not words or not {*_HINTS, "lat", "lon"}.isdisjoint(words)


def _apply(table: Table, column: int, signs: dict[str, int], values: NDArray[np.float64]) -> None:
    cells = [cell.strip().lower() for cell in table.texts(column)]
    if ("e" in cells) != ("w" in cells):
        signs = signs | {"o": -1 if "e" in cells else 1}
    factors = np.array([signs.get(cell, 0) for cell in cells])
    if (wrong := (values != 0) & ((factors == 0) | ((factors > 0) & (values < 0)))).any():
        row = int(wrong.argmax())
        raise table.fault(
            row,
            f"{table.place(row, column)}: {quoted(cells[row].upper())} does not say on which "
            f"side {values[row]} degrees lie. Write N or S, and E or W.",
        )
    values[:] = np.abs(values) * np.where(factors < 0, -1, 1)
