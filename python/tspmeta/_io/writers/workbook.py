"""A route as an Excel workbook, whose cells have types."""

import io
import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from tspmeta._io.writers.plan import plan_columns
from tspmeta._model.problem import Problem
from tspmeta._model.result import ResultData, schedule_of
from tspmeta._model.units import unit_of
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require
from tspmeta._system.wording import quoted

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767
_WIDEST_COLUMN = 50
_DISTANCES = ("leg_to_next", "running_distance")
_FORMATS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "bottom": 1, "num_format": "@"},
    "text": {"num_format": "@"},  # So it stays text when it is edited, too.
    "distance": {"num_format": "#,##0.00#"},
    "span": {"num_format": "[hh]:mm:ss"},
    "date": {"num_format": "yyyy-mm-dd hh:mm:ss"},
}


def check_workbook(problem: Problem) -> None:
    """Raise now what would keep a route of `problem` out of a workbook."""
    require("xlsxwriter", extra="workbooks")
    if len(problem) >= _MOST_ROWS:
        raise InputError(f"A sheet holds {_MOST_ROWS - 1:,} stops, not {len(problem):,}. Use .csv.")


def plan_workbook(result: ResultData) -> bytes:
    """Return a workbook with a sheet of the stops and one of the totals."""
    columns = plan_columns(result, past_midnight=True)
    if len(columns) > _MOST_COLUMNS:
        raise InputError(
            f"A sheet holds {_MOST_COLUMNS:,} columns, not {len(columns):,}. Use .csv."
        )
    content, options = io.BytesIO(), {"in_memory": True, "remove_timezone": True}
    with require("xlsxwriter", extra="workbooks").Workbook(content, options) as book:
        formats = {name: book.add_format(style) for name, style in _FORMATS.items()}
        stops, totals = book.add_worksheet("Plan"), book.add_worksheet("Totals")
        for column, (title, cells) in enumerate(columns.items()):
            _write_column(stops, column, title, cells, formats)
        stops.freeze_panes(1, 2)
        stops.autofilter(0, 0, len(columns["order"]), len(columns) - 1)
        stops.repeat_rows(0)
        stops.set_landscape()
        stops.fit_to_pages(1, 0)
        facts = _totals(result)
        _write_column(totals, 0, "total", list(facts), formats)
        _write_column(totals, 1, "value", list(facts.values()), formats)
    return content.getvalue()


def _totals(result: ResultData) -> dict[str, Any]:
    unit = unit_of(result.problem)
    facts: dict[str, Any] = {"stops": len(result.tour)}
    facts[f"length ({unit})" if unit else "length"] = result.length
    if result.prize:
        facts["prize"] = result.prize
    if schedule := schedule_of(result.problem, result.tour):
        clock, totals = schedule.timing.clock.past_midnight(), schedule.totals()
        for title, end in zip(
            ("departure", "latest_departure", "finish"), schedule.ends(), strict=True
        ):
            facts[title] = clock.moment(float(end)) if end < math.inf else None
        spent = {"travel": totals.travel, "waiting": totals.waiting, "service": totals.service}
        for title, time in (spent | {"lateness": schedule.lateness}).items():
            facts[title] = time if clock.kind == "number" else timedelta(seconds=time)
    return facts


def _write_column(
    sheet: Any, column: int, title: str, cells: Sequence[Any], formats: dict[str, Any]
) -> None:
    """Write each cell by its type. The library's own `write` would make formulas of text."""
    width = len(title) + 2
    for row, cell in enumerate([title, *cells]):
        if isinstance(cell, str):
            if len(cell) > _LONGEST_TEXT:
                raise InputError(
                    f"Row {row + 1} of column {quoted(title)} has {len(cell):,} characters, but a "
                    f"workbook's cell holds {_LONGEST_TEXT:,}. Use .csv."
                )
            style = formats["text" if row else "title"]
            if cell.startswith("<r>") and cell.endswith("</r>"):
                # The library takes such a string for its own markup, unless it comes in parts.
                sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:], style)
            else:
                sheet.write_string(row, column, cell, style)
        elif isinstance(cell, datetime | timedelta):
            style = formats["date" if isinstance(cell, datetime) else "span"]
            sheet.write_datetime(row, column, cell, style)
        elif cell is not None:
            is_distance = title in _DISTANCES and isinstance(cell, float)
            sheet.write_number(row, column, cell, formats["distance"] if is_distance else None)
        width = max(width, len(f"{cell:.10g}" if isinstance(cell, float) else str(cell)))
    sheet.set_column(column, column, min(width + 2, _WIDEST_COLUMN))
