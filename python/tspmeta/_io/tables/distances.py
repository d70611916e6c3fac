"""A table of distances: a square, or one triangle of it."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.options import Options
from tspmeta._io.tables.squares import Square
from tspmeta._model.matrices import LARGEST_EXACT_FLOAT, checked_costs
from tspmeta._model.missing import Missing, advise, is_blank, missing_cells, zero_triangle
from tspmeta._model.problem import Problem, changed, of_matrix, with_source
from tspmeta._system.errors import InputError, warn
from tspmeta._system.machine import require_memory
from tspmeta._system.wording import quoted
from tspmeta._tables.cells import decimal_mark, floats, is_number, plain_numbers

_BYTES_PER_CELL = 26
_BYTES_PER_EXACT_CELL = 80
_ROWS_SAMPLED = 3

Grid = NDArray[Any]
Place = Callable[[int, int], str]


def parse_distances(square: Square, options: Options) -> Problem:
    """Return the problem whose costs are the table's cells."""
    options.refuse("stops", "a table of distances")
    body, names = square.body, square.names
    columns = max(len(body), int(body.widths.max()) - square.first)
    widest = body.lines[body.widths.argmax()]
    not_square = InputError(
        f"line {widest}: a table of distances must be square, but this has {columns} columns and "
        f"{len(body)} rows."
    )
    # An upper triangle without its diagonal ends in an empty row.
    if columns > len(body) + 1:
        raise not_square
    require_memory(
        _BYTES_PER_CELL * len(body) ** 2, f"a table of {len(body):,} by {len(body):,} distances"
    )
    grid, odd, is_whole, mark = _cells(square, columns, options.decimal)
    lines = body.lines.tolist()
    if square.order:
        grid, lines = grid[square.order], [lines[row] for row in square.order]
    elif options.directed is not True and not (options.missing and options.missing.blanks):
        grid, lines = _aligned(grid, lines, names)
    if len(grid) != grid.shape[1]:
        raise not_square
    names = names if names and len(names) == len(grid) else None

    def place(row: int, column: int) -> str:
        return f"line {lines[row]}, column {quoted(names[column] if names else column + 1)}"

    np.fill_diagonal(grid, 0)
    grid, are_whole = _with_odd_cells(grid, odd, mark, options.missing, place)
    matrix, _ = checked_costs(_completed(grid, options, place), options.missing)
    integral = is_whole and are_whole
    if integral and matrix.dtype.kind == "f" and matrix.max() < np.inf:
        matrix = matrix.astype(np.int64)
    if options.missing is None:
        advise(matrix)
    reading = "names from its labels" if names else ""
    return with_source(changed(of_matrix(matrix, integral), names=names), reading=reading)


def _complete_both_ways(grid: Grid, is_absent: NDArray[np.bool_], place: Place) -> None:
    """Give each pair the one cost that the table has for it."""
    grid[is_absent] = grid.T[is_absent]
    if (differs := (grid != grid.T) & ~is_absent & ~is_absent.T).any():
        row, column = divmod(int(differs.argmax()), len(grid))
        raise InputError(
            f"{place(row, column)} is {grid[row, column]:g} and the way back is "
            f"{grid[column, row]:g}, so the costs are not undirected."
        )


def _cells(square: Square, columns: int, decimal: str | None) -> tuple[Grid, list[str], bool, str]:
    """Read the cells under the decimal mark of the first rows, and again if that is wrong."""
    body, first = square.body, square.first

    def cells(rows: int | None) -> Iterator[str]:
        """Yield every cell, and a blank for the diagonal, which may be written in any way."""
        for number, row in enumerate(body.rows(rows)):
            padded = list((row[first:] + ("",) * columns)[:columns])
            padded[number] = ""
            yield from padded

    def place(position: int) -> str:
        row, column = divmod(position, columns)
        return f"line {body.lines[row]}, column {column + 1}"

    mark = decimal or decimal_mark(cells(_ROWS_SAMPLED), body.delimiter, None)
    grid, odd, is_whole = body.block(first, columns, mark)
    other = "," if mark == "." else "."
    if decimal is None and any(other in cell and is_number(cell) for cell in odd):
        guess, mark = mark, decimal_mark(cells(None), body.delimiter, place)
        if mark != guess:
            del grid, odd
            grid, odd, is_whole = body.block(first, columns, mark)
    return grid, odd, is_whole, mark


def _codes(values: NDArray[np.float64]) -> NDArray[np.uint32]:
    return values.view(np.uint64).astype(np.uint32)


def _aligned(grid: Grid, lines: list[int], names: tuple[str, ...] | None) -> tuple[Grid, list[int]]:
    """Move a triangle's cells to their places in a square. Leave any other table as it is."""
    if len(grid) < 3 or not (np.isnan(grid[0]).any() or np.isnan(grid[-1]).any()):
        return grid, lines
    is_filled = ~np.isnan(grid) | (_codes(grid) != 0)
    counts = is_filled.sum(axis=1)
    is_lower = counts[0] < counts[-1]
    is_flush = (is_filled[:, 1:] <= is_filled[:, :-1]).all() or (
        not is_lower and (is_filled[:, 1:] >= is_filled[:, :-1]).all()
    )
    if not is_flush or counts.min() > 1 or (np.diff(counts) != (1 if is_lower else -1)).any():
        return grid, lines
    weights = grid[is_filled]
    ends = weights[np.cumsum(counts) - (1 if is_lower else counts)] if counts.min() else weights[:0]
    is_named = names is not None and len(names) == len(grid)
    has_diagonal = counts.min() == 1 and (
        is_named
        or (
            len(np.unique(ends.view(np.uint64))) == 1
            and not 0 < ends[0] < weights[~np.isnan(weights)].max(initial=0)
        )
    )
    if counts.min() == 1 and not has_diagonal:
        lines = lines[:1] + lines if is_lower else lines + lines[-1:]
    half = np.tri(len(lines), k=0 if has_diagonal else -1, dtype=bool)
    aligned = np.full(half.shape, np.nan)
    aligned[half if is_lower else half.T] = weights
    return aligned, lines


def _with_odd_cells(
    grid: Grid, odd: list[str], mark: str, missing: Missing | None, place: Place
) -> tuple[Grid, bool]:
    """Convert the cells that are not plain, leaving NaN for blanks. Say whether all are whole."""
    is_odd = np.isnan(grid)
    codes = _codes(grid[is_odd])
    used = [code for code in np.flatnonzero(np.bincount(codes)).tolist() if not is_blank(odd[code])]
    if not used:
        return grid, True

    def first_place(position: int) -> str:
        cell = np.flatnonzero(is_odd)[(codes == used[position]).argmax()]
        return place(*divmod(int(cell), len(grid)))

    texts = [
        "inf" if missing and odd[code].lower() in missing.words else odd[code] for code in used
    ]
    for position, text in enumerate(texts):
        if not is_number(text) and not any(map(str.isdigit, text)):
            raise InputError(
                f"{first_place(position)}: {quoted(text)} is not a number. If it means no edge, "
                "name it with --missing (missing= in Python)."
            )
    plain = plain_numbers(texts, mark, first_place)
    values: Grid = np.full(len(odd), np.nan)
    values[used] = floats(plain, first_place)
    are_whole = not any(sign in cell for cell in plain for sign in ".eE")
    if (
        are_whole
        and (np.abs(values[np.isfinite(values)]) >= LARGEST_EXACT_FLOAT).any()
        and not np.any(grid[~is_odd] % 1)
    ):
        require_memory(_BYTES_PER_EXACT_CELL * grid.size, "a table of such long integers")
        grid, values = (
            np.where(is_odd, 0, grid).clip(-(2**62), 2**62).astype(np.int64).astype(object),
            values.astype(object),
        )
        values[used] = [int(cell) if abs(float(cell)) < np.inf else float(cell) for cell in plain]
    grid[is_odd] = values[codes]
    return grid, are_whole


def _completed(grid: Grid, options: Options, place: Place) -> Grid:
    """Fill in a triangle that is empty or all zeros, and refuse other blanks."""
    missing, is_blank_cell = options.missing or Missing(), grid != grid
    has_blanks = bool(is_blank_cell.any())
    half = (
        None
        if has_blanks or options.missing is not None or options.directed
        else zero_triangle(grid)
    )
    if half:
        if options.directed is None:
            warn(
                f"the {half} triangle holds only zeros, so the other was taken for both ways. "
                "Confirm that with --undirected (directed=False in Python), or keep the zeros with "
                "--missing=none (missing=())."
            )
        _complete_both_ways(grid, grid == 0, place)
    elif options.directed is False:
        _complete_both_ways(
            grid, is_blank_cell | (grid == np.inf) | missing_cells(grid, missing), place
        )
    elif has_blanks and options.directed is None and not missing.blanks:
        below = np.tri(len(grid), k=-1, dtype=bool)
        if is_blank_cell[below].all() or is_blank_cell.T[below].all():
            _complete_both_ways(grid, is_blank_cell, place)
    if has_blanks and not missing.blanks and (is_blank_cell := grid != grid).any():
        raise InputError(
            f"{place(*divmod(int(is_blank_cell.argmax()), len(grid)))} is empty. Write inf where "
            'there is no edge, or give --missing=blank (missing="" in Python).'
        )
    return grid
