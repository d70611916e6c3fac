"""What the user has said about a file."""

import operator
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from tspmeta._model.missing import Missing, checked_missing
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import advice, listed, quoted
from tspmeta._tables.metrics import checked_metric

LAYOUTS = ("places", "matrix", "edges")
_LAST_ROW = 2**31 - 2


@dataclass(frozen=True)
class Options:
    """The checked arguments of `read`. A graph needs the route's `shape`: closed, start and end."""

    metric: str | None = None
    columns: Sequence[int | str] | None = None
    decimal: str | None = None
    encoding: str | None = None
    directed: bool | None = None
    stops: Any = None
    missing: Missing | None = None
    sheet: int | str | None = None
    layout: str | None = None
    rows: tuple[int, int] | None = None
    names: int | str | None = None
    rules: Mapping[str, int | str] | bool | None = None
    shape: tuple[bool, Any, Any] = (True, None, None)
    is_only_network: bool = False  # A list of edges then gets one stop, and so no matrix.
    suffix: str = ""  # The file's extension, in lower case.

    def refuse(self, names: str, what: str) -> None:
        """Raise if any of these arguments was given, since `what` the file is has no use for it."""
        for name in names.split():
            if (value := getattr(self, name)) is not None and not (name == "rules" and not value):
                raise InputError(f"{name} cannot be chosen, since this is {what}.")

    def part(self, names: Sequence[str], rivals: Sequence[str]) -> str:
        """Return the part of a file that `sheet` names, or else the first of the `rivals`."""
        sheet = self.sheet
        if sheet is None:
            if len(rivals) > 1:
                warn(
                    f"read {quoted(rivals[0])}, and left out {listed(rivals[1:])}. Confirm that "
                    f"with {advice(sheet=rivals[0])}, or name another."
                )
            return rivals[0]
        matches = [name for name in names if name.casefold() == str(sheet).casefold()]
        if isinstance(sheet, int):
            matches = list(names[sheet : sheet + 1])
        elif not matches and re.fullmatch("[1-9][0-9]{0,8}", sheet):
            matches = list(names[int(sheet) - 1 : int(sheet)])  # As the command counts.
        if not matches:
            raise InputError(f"there is no sheet {quoted(sheet)}, only {listed(names)}.")
        return matches[0]


def checked_options(
    *, metric: Any, columns: Any, missing: Any, rows: Any, rules: Any, **others: Any
) -> Options:
    """Refuse arguments that no file could use."""
    if metric is not None:
        metric = "explicit" if str(metric).lower() == "explicit" else checked_metric(metric)
    options = Options(
        metric,
        columns,
        missing=checked_missing(missing),
        rows=_checked_rows(rows),
        rules=_checked_rules(rules),
        **others,
    )
    if options.decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {quoted(options.decimal)}.")
    if options.directed not in (None, True, False):
        raise InputError(f"directed must be True, False or None, not {quoted(options.directed)}.")
    if options.layout is not None and options.layout not in LAYOUTS:
        raise InputError(f"layout must be one of {listed(LAYOUTS)}, not {quoted(options.layout)}.")
    for name, value in (("sheet", options.sheet), ("names", options.names)):
        if value is not None and not _is_title_or_position(value):
            raise InputError(f"{name} must be a title or a position, not {quoted(value)}.")
    if columns is not None and (
        not isinstance(columns, list | tuple)
        or not all(map(_is_title_or_position, columns))
        or not 0 < len(columns) == len(set(columns))
    ):
        raise InputError(
            f"columns must be a list of different headers or positions, not {quoted(columns)}."
        )
    return options


def _checked_rows(rows: Any) -> tuple[int, int] | None:
    if rows is None:
        return None
    with suppress(TypeError, ValueError):
        first, last = rows
        first, last = operator.index(first), _LAST_ROW if last is None else operator.index(last)
        if 1 <= first <= last:
            return min(first, _LAST_ROW), min(last, _LAST_ROW)
    raise InputError(f"rows must be the first and the last, counted from 1, not {quoted(rows)}.")


def _checked_rules(rules: Any) -> Mapping[str, int | str] | bool | None:
    if rules is None or isinstance(rules, bool):
        return rules or None
    if isinstance(rules, Mapping) and all(isinstance(key, str) for key in rules):
        columns = dict(rules)
        if isinstance(pair := columns.get("windows"), list | tuple) and len(pair) == 2:
            columns["opens"], columns["closes"] = columns.pop("windows")
        if all(map(_is_title_or_position, columns.values())):
            return columns
    raise InputError(f"rules must be True, or a dict from rules to columns, not {quoted(rules)}.")


def _is_title_or_position(value: object) -> bool:
    return isinstance(value, str) or (isinstance(value, int) and value >= 0)
