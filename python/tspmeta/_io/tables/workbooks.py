"""Excel and OpenDocument workbooks.

A cell in a far corner makes the library allocate every cell up to it, and it aborts if that fails.
So it runs in a process of its own, under limits.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

from tspmeta._io.options import Options
from tspmeta._io.tables.layouts import parse_table
from tspmeta._io.tables.rows import grid_table, without
from tspmeta._model.problem import Problem, source_of, with_source
from tspmeta._system.errors import InputError, reworded, warn
from tspmeta._system.extras import require
from tspmeta._system.machine import available_memory
from tspmeta._system.wording import listed, printable, quoted
from tspmeta._tables.cells import SPREADSHEET_ERROR
from tspmeta._tables.table import Table

_LEAST_MEMORY = 256 << 20
_MEMORY_PER_BYTE = 400
_SECONDS = 20
_SECONDS_PER_BYTE = 1e-5


def parse_workbook(data: bytes, options: Options) -> Problem:
    """Return the problem in the chosen sheet, or else in the first visible one with a table."""
    sheets = _sheets(data)
    rivals = [name for name, sheet in sheets.items() if sheet["is_visible"] and sheet["rows"]]
    if not rivals and options.sheet is None:
        raise InputError("the workbook is empty.")
    # A cover, or a sheet of notes, has no numbers.
    rivals = [name for name in rivals if sheets[name]["has_numbers"]] or rivals
    name = options.part(list(sheets), rivals)
    if not sheets[name]["rows"]:
        raise InputError(
            f"the sheet {quoted(name)} is empty; the sheets are {listed(list(sheets))}."
        )
    with reworded(lambda message: f"sheet {quoted(name)}: {message}"):
        problem = parse_table(_without_errors(sheets[name]["rows"], options), options)
    return with_source(
        problem,
        reading=", ".join(filter(None, [f"sheet {quoted(name)}", source_of(problem).reading])),
    )


def _without_errors(rows: list[list[str]], options: Options) -> Table:
    """Return a sheet's table. Formulas that were filled down too far leave rows of errors."""
    first, last = options.rows or (1, len(rows))
    failed = [
        line
        for line, cells in enumerate(rows[:last], 1)
        if line >= first
        and any(cells)
        and all(map(SPREADSHEET_ERROR.fullmatch, filter(None, cells)))
    ]
    if failed:
        warn(
            f"left out {'rows' if failed[1:] else 'row'} {listed(failed)}, where there are only "
            f"errors such as {max(rows[failed[0] - 1])}. Correct or delete the formulas."
        )
    table = grid_table(rows)
    return without(table, np.searchsorted(table.lines, failed).tolist())


def _sheets(data: bytes) -> dict[str, Any]:
    library = require("python_calamine", extra="workbooks")
    memory = min(available_memory() // 2, _LEAST_MEMORY + _MEMORY_PER_BYTE * len(data))
    folder, script = (
        Path(str(library.__file__)).parents[1],
        Path(__file__).with_name("workbook_process.py"),
    )
    try:
        done = subprocess.run(
            [sys.executable, "-I", script, folder, str(memory)],
            input=data,
            capture_output=True,
            timeout=_SECONDS + _SECONDS_PER_BYTE * len(data),
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(
            f"the workbook could not be read ({type(error).__name__}); save the sheet as CSV."
        ) from None
    answer = (
        json.loads(done.stdout)
        if done.returncode == 0
        else f"it is damaged, or needs more than {memory / 1e9:.2f} GB of memory"
    )
    if not isinstance(answer, dict):
        raise InputError(
            f"the workbook cannot be read: {printable(answer[:200])}. Try saving the sheet as CSV."
        )
    return answer
