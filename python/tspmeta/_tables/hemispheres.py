"""Degrees without a sign, whose hemisphere stands in a column of its own or in the header."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import quoted
from tspmeta._tables.columns import Columns
from tspmeta._tables.headers import words_of

# For the latitude and the longitude. O is east in German and west in French, so it is left out.
_SIGNS = (
    {
        "n": 1,
        "north": 1,
        "nord": 1,
        "norte": 1,
        "s": -1,
        "south": -1,
        "sud": -1,
        "süd": -1,
        "sur": -1,
    },
    {
        "e": 1,
        "east": 1,
        "est": 1,
        "este": 1,
        "ost": 1,
        "w": -1,
        "west": -1,
        "ouest": -1,
        "oeste": -1,
    },
)
_HINTS = {
    "ns",
    "ew",
    "we",
    "n",
    "e",
    "hemisphere",
    "hemi",
    "hem",
    "ref",
    "dir",
    "direction",
    "lat",
    "lon",
}


def with_hemispheres(table: Columns, axes: Sequence[int], points: NDArray[np.float64]) -> list[int]:
    """Give the latitudes and longitudes their signs, and return the columns that held those."""
    found = [_column_of_signs(table, axis, signs) for axis, signs in zip(axes, _SIGNS, strict=True)]
    used = []
    for values, axis, column, signs in zip(points.T, axes, found, _SIGNS, strict=True):
        if column is None:
            title = words_of(str(table.title(axis)))[1:]
            if (
                any(signs.get(word) == -1 for word in title)
                and not any(signs.get(word) == 1 for word in title)
                and (values >= 0).all()
            ):
                values *= -1
        elif None not in found or _is_hinted(table, column):
            _apply(table, column, signs, values)
            used.append(column)
        elif (values >= 0).all() and any(
            signs.get(cell.lower()) == -1 for cell in table.top[column]
        ):
            warn(
                f"column {quoted(table.title(column))} was not taken for the hemisphere of "
                f"{quoted(table.title(axis))}. If it is that, head it 'hemisphere'."
            )
    return used


def _column_of_signs(table: Columns, axis: int, signs: dict[str, int]) -> int | None:
    def holds_signs(column: int) -> bool:
        cells = {cell.strip().lower() for cell in table.top[column]} - {""}
        return bool(cells) and cells - {"o"} <= signs.keys() and ("e" in signs or "o" not in cells)

    return min(
        filter(holds_signs, range(table.width)),
        key=lambda column: (not _is_hinted(table, column), abs(column - axis - 0.4)),
        default=None,
    )


def _is_hinted(table: Columns, column: int) -> bool:
    words = words_of(str(table.title(column)))
    return not words or bool(_HINTS.intersection(words))


def _apply(table: Columns, column: int, signs: dict[str, int], values: NDArray[np.float64]) -> None:
    cells = [cell.strip().lower() for cell in table.texts(column)]
    if ("e" in cells) != ("w" in cells):
        signs = signs | {"o": -1 if "e" in cells else 1}
    factors = np.array([signs.get(cell, 0) for cell in cells])
    wrong = (values != 0) & ((factors == 0) | ((factors > 0) & (values < 0)))
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(
            f"{table.place(row, column)}: {quoted(cells[row].upper())} does not say on which "
            f"side {values[row]} degrees lie. Write N or S, and E or W."
        )
    values[:] = np.abs(values) * np.where(factors < 0, -1, 1)
