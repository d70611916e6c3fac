"""A table of distances: a square, or one triangle of it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.options import Options
from tspmeta._io.tables.headings import Sheet
from tspmeta._io.tables.rows import is_text
from tspmeta._io.tables.rules import rule_columns, with_table_rules
from tspmeta._model.matrices import LARGEST_EXACT_FLOAT, checked_costs
from tspmeta._model.missing import Missing, advise, is_blank, missing_cells, zero_triangle
from tspmeta._model.problem import Problem, changed, of_matrix, with_source
from tspmeta._system.errors import InputError, warn
from tspmeta._system.machine import require_memory
from tspmeta._system.wording import advice, quoted
from tspmeta._tables.cells import counts_up, is_number, number
from tspmeta._tables.headers import is_automatic
from tspmeta._tables.naming import Naming, naming_of
from tspmeta._tables.table import Block, Cells, Table
from tspmeta._tables.values import are_whole, marked_block, odd_values

_BYTES_PER_CELL = 26
_BYTES_PER_EXACT_CELL = 80

Grid = NDArray[Any]
Place = Callable[[int, int], str]


class Square(NamedTuple):
    """The rows and the columns of costs, and the `labels` if both have them."""

    body: Table
    columns: Sequence[int]
    labels: Cells | None = None


def parse_distances(sheet: Sheet, square: Square) -> Problem:
    """Return the problem whose costs are the table's cells."""
    options, (body, columns, labels) = sheet.options, square
    options.refuse("stops", "a table of distances")
    if options.metric != "explicit":
        options.refuse("metric", "a table of distances")
    # An upper triangle without its diagonal ends in an empty row.
    if not 0 <= len(columns) - len(body) <= 1:
        raise not_square(body, len(columns))
    cities = f"{len(body):,}"
    require_memory(_BYTES_PER_CELL * len(body) ** 2, f"a table of {cities} by {cities} distances")
    block, mark = marked_block(body, columns, options.decimal)
    grid, rows = block.values, list(range(len(body)))
    if not (options.missing and options.missing.blanks and len(labels or body) == len(body)):
        grid, rows = _aligned(grid, len(labels or ()) == len(body), options.directed)
    if not len(labels or grid) == len(grid) == grid.shape[1]:
        raise not_square(body, len(columns))
    rules = rule_columns(body, set(columns), options)
    names, naming = _names(square, len(grid), options, [own.column for own in rules.values()])

    def place(row: int, column: int) -> str:
        return f"{body.where(rows[row])}, column {quoted(names[column] if names else column + 1)}"

    np.fill_diagonal(grid, 0)
    grid, integral = _with_odd_cells(block._replace(values=grid), mark, options.missing, place)
    matrix, _ = checked_costs(_completed(grid, options, place), options.missing)
    if integral and matrix.dtype.kind == "f" and matrix.max() < np.inf:
        matrix = matrix.astype(np.int64)
    if options.missing is None:
        advise(matrix)
    counts = len(matrix) > 4 and matrix[1, 2] != 1 and not (names or options.layout)
    if counts and matrix[0].tolist() == matrix[:, 0].tolist() == list(range(len(matrix))):
        warn(
            f"{body.where(0)} counts the columns, but was taken for distances. For labels, give "
            f"{advice(names=columns[0])}; for distances, {advice(layout='matrix')}."
        )
    sheet.check_size(body, len(grid))
    if len(rest := sheet.table.part(sheet.table.lines > body.lines.max())):
        ending = advice(rows=(body.header_line or int(body.lines.min()), int(body.lines.max())))
        warn(f"left out {rest.where(0)} and on, below the distances. Confirm that with {ending}.")
    problem = changed(of_matrix(matrix, integral), names=names)
    problem = with_source(problem, naming=naming, reading="names from its labels" if names else "")
    if rules and len(body) < len(problem):
        raise InputError("rules need a row for each city, and this triangle leaves one out.")
    return with_table_rules(problem, body, rules, is_guess=options.rules is True)


def not_square(body: Table, columns: int) -> InputError:
    """Return the refusal of too many rows or too few."""
    way = f"For these rows alone, give {body.ending(len(body))}"
    if len(body) > columns:
        way = f"If it ends above {body.where(columns)}, give {body.ending(columns)}"
    return InputError(
        f"{body.where(-1)}: a table of distances must be square, but this has {columns} columns "
        f"and {len(body)} rows. {way}."
    )


def _names(
    square: Square, cities: int, options: Options, taken: list[int]
) -> tuple[Cells | None, Naming | None]:
    """Take the user's column, the labels, a column of names, the header, or the diagonal."""
    body, columns, labels = square
    titles = tuple(body.header[i] for i in columns if i < len(body.header))
    titles = body.header[-cities:] if len(body) < cities else titles
    is_numbered = titles and is_automatic(titles) and (titles[0].isdigit() or columns[0])
    names = labels or (
        titles if len(titles) == cities and all(titles) and not is_numbered else None
    )
    if len(body) < cities:
        return names, None
    ends = {*body.row(0)[-1:], *body.row(-1)[-1:]}
    if names is None and len(ends) > 1 and is_text(list(ends)):
        return tuple(cells[-1] for cells in body.rows()), None  # As in a road atlas.
    is_bare = min(body.widths[0], body.widths[-1]) == columns[0] and not (labels or options.layout)
    if is_bare and columns[0] > 1 and body.is_numeric(columns[0] - 1):
        warn(
            f"column {columns[0]} was taken for labels. Confirm that with {advice(layout='matrix')}"
            "; if it holds distances, add a row for the city that has none."
        )
    beside = body.part(slice(None), header=body.header or ("",) * columns[0])
    naming = naming_of(beside, {*columns, *taken}, options.names)
    own = naming.names() if options.names is not None or not labels or not is_text(labels) else None
    if options.names is None and own and (counts_up(own) or (labels and not is_text(own))):
        own = None
    return own or names, naming


def _complete_both_ways(grid: Grid, is_absent: NDArray[np.bool_], place: Place) -> None:
    """Give each pair the one cost that the table has for it."""
    grid[is_absent] = grid.T[is_absent]
    if (differs := (grid != grid.T) & ~is_absent & ~is_absent.T).any():
        row, column = divmod(int(differs.argmax()), len(grid))
        raise InputError(
            f"{place(row, column)} is {grid[row, column]:g} and the way back is "
            f"{grid[column, row]:g}, so the costs are not undirected."
        )


def _codes(values: NDArray[np.float64]) -> NDArray[np.uint32]:
    return values.view(np.uint64).astype(np.uint32)


def _aligned(grid: Grid, is_named: bool, directed: bool | None) -> tuple[Grid, list[int]]:
    """Move a triangle's cells to their places in a square, and give the row that each was in."""
    lines = list(range(len(grid)))
    if directed or len(grid) < 3 or not (np.isnan(grid[0]).any() or np.isnan(grid[-1]).any()):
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
    has_diagonal = counts.min() == 1 and (
        is_named
        or np.isnan(ends).all()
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
    block: Block, mark: str, missing: Missing | None, place: Place
) -> tuple[Grid, bool]:
    """Convert the cells that are not plain, leaving NaN for blanks. Say whether all are whole."""

    def convert(cell: str) -> int | float:
        if is_blank(cell) or (missing and cell.lower() in missing.words):
            return np.nan if is_blank(cell) else np.inf
        if not is_number(cell):
            way = f"If it means no edge, give {advice(missing=cell[:40])}"
            raise ValueError(f"{quoted(cell)} is not a number. {way}")
        return number(cell, mark)

    is_odd, codes, values = odd_values(
        block, convert, lambda *at: InputError(f"{place(*at[:2])}: {at[2]}.")
    )
    grid, is_whole = block.values, block.is_whole and are_whole(values)
    if is_whole and any(LARGEST_EXACT_FLOAT <= abs(value) < np.inf for value in values):
        require_memory(_BYTES_PER_EXACT_CELL * grid.size, "a table of such long integers")
        grid = np.where(is_odd, 0, grid).astype(np.int64).astype(object)
    grid[is_odd] = np.array(values, grid.dtype)[codes]
    return grid, is_whole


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
                f"Confirm that with {advice(directed=False)}, or keep the zeros with "
                f"{advice(missing=())}."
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
    if has_blanks and not missing.blanks and (holes := grid != grid).any():
        # A hole in a triangle has been mirrored, so name it in the half that is written.
        written = min((np.triu(is_blank_cell), np.tril(is_blank_cell)), key=np.count_nonzero)
        cell = int((holes & written if (holes & written).any() else holes).argmax())
        raise InputError(
            f"{place(*divmod(cell, len(grid)))} is empty. Write inf where there is no edge, or "
            f"give {advice(missing='')}."
        )
    return grid
