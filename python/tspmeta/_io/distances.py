"""A square table of distances, with or without labels."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.cells import decimal_mark, floats, plain_numbers
from tspmeta._io.rows import Cells, Row
from tspmeta._model.arrays import LARGEST_EXACT_FLOAT
from tspmeta._model.errors import InputError
from tspmeta._model.machine import require_memory
from tspmeta._model.names import quoted
from tspmeta._model.problem import Problem


def parse_labelled(header: Row, rows: list[Row], delimiter: str, decimal: str | None) -> Problem:
    """Return the problem of a table whose rows and columns have the same labels, in any order."""
    header_line, titles = header
    names = tuple(cells[0] for _, cells in rows)
    if titles[0] not in names or titles[1:] == names:
        titles = titles[1:]  # The corner.
    columns = {title: column for column, title in enumerate(titles)}
    for line, cells in rows:
        if cells[0] not in columns:
            raise InputError(
                f"line {line}: the row label {quoted(cells[0])} heads no column "
                f"in line {header_line}."
            )
    if len(titles) != len(names):
        raise InputError(
            f"line {rows[-1][0]}: a table of distances must be square, "
            f"but this has {len(titles)} columns and {len(names)} rows."
        )
    if titles != names and len(set(names)) < len(names):
        raise InputError(f"line {header_line}: labels repeat, and the rows are in another order.")
    body = [(line, cells[1:]) for line, cells in rows]
    if titles != names:
        body = [row for _, row in sorted(zip((columns[name] for name in names), body, strict=True))]
    return parse_distances(body, titles, delimiter, decimal)


def parse_distances(
    rows: list[Row], names: Cells | None, delimiter: str, decimal: str | None
) -> Problem:
    """Return the problem whose costs are the cells of `rows`."""
    cities = len(rows)
    for line, row in rows:
        if len(row) > cities:
            raise InputError(
                f"line {line}: a table of distances must be square, "
                f"but this has {len(row)} columns and {cities} rows."
            )
    require_memory(100 * cities**2, f"a table of {cities:,} by {cities:,} distances")
    cells = [cell for _, row in rows for cell in row + ("",) * (cities - len(row))]
    cells[:: cities + 1] = ["0"] * cities

    def place(position: int) -> str:
        row, column = divmod(position, cities)
        return f"line {rows[row][0]}, column {quoted(names[column] if names else column + 1)}"

    if "" in cells:
        cells = _mirrored(cells, cities)
    if "" in cells:
        raise InputError(f"{place(cells.index(''))} is empty. Write inf where there is no edge.")
    plain = plain_numbers(cells, decimal or decimal_mark(cells, delimiter, place), place)
    return Problem.from_matrix(_costs(plain, floats(plain, place), cities), names)


def _mirrored(cells: list[str], cities: int) -> list[str]:
    """Complete a table that gives one triangle only; leave any other as it is."""
    grid = np.array(cells, dtype=object).reshape(cities, cities)
    below = np.tri(cities, k=-1, dtype=bool)
    for half in (below, below.T):
        if (grid[half] == "").all():
            return list(np.where(half, grid.T, grid).flat)
    return cells


def _costs(cells: Sequence[str], values: NDArray[np.float64], cities: int) -> NDArray[Any]:
    """Keep the costs as integers if every one is written as an integer."""
    written = "".join(cells)
    if any(mark in written for mark in ".eE"):
        return values.reshape(cities, cities)
    if np.abs(values).max() < LARGEST_EXACT_FLOAT:
        return values.astype(np.int64).reshape(cities, cities)
    exact = [
        int(cell) if abs(value) < np.inf else value
        for cell, value in zip(cells, values, strict=True)
    ]
    return np.array(exact, dtype=object).reshape(cities, cities)
