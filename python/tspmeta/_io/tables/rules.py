"""The rules in a table's columns."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from tspmeta._io.options import Options
from tspmeta._model.cities import Cities
from tspmeta._model.missing import is_blank
from tspmeta._model.problem import Problem, changed, source_of, with_source
from tspmeta._model.rules.clock import duration_of, moment_of
from tspmeta._model.rules.stated import Stated, with_goals, with_lists, with_times
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import advice, folded, quoted
from tspmeta._tables.axes import named
from tspmeta._tables.cells import decimal_mark, is_number, number
from tspmeta._tables.rule_columns import (
    COMPULSORY,
    RANGE,
    RANKS,
    RuleColumn,
    chosen_rules,
    headed_rules,
)
from tspmeta._tables.table import Table

Columns = dict[str, RuleColumn]

_SECONDS = {"s": 1, "min": 60, "h": 3600}
_MOST_RANKS = 5
# As in 8h30, 8.30 am and 8:30 Uhr.
_LOOSE_TIME = re.compile(r"(?i)(\d\d?)(?:[.:h](\d\d))?( ?[ap]\.?m\.?)? ?(?:h|uhr)?")


def rule_columns(table: Table, taken: Collection[int], options: Options) -> Columns:
    """Return the columns to take rules from. Unless any were asked for, warn of those left."""
    if isinstance(options.rules, Mapping):
        return chosen_rules(table, options.rules)
    found = headed_rules(table, taken)
    columns = {rule: rivals[0] for rule, rivals in found.items()}
    if not options.rules:
        if unused := sorted(
            own.column for rivals in found.values() for own in rivals if own.is_sure
        ):
            warn(
                f"{named(table, unused)} seem{'' if unused[1:] else 's'} to hold rules, which the "
                f"route will not keep. To keep them, give {advice(rules=True)}; to ignore them, "
                f"{advice(rules={})}."
            )
        return {}
    if not found:
        raise InputError(
            "no column has the header of a rule, such as opens, closes, service, after, group or "
            "priority. Name each, as in --rule opens=From (a dict for rules= in Python)."
        )
    if rivals := next((own for own in found.values() if len(own) > 1), None):
        raise InputError(
            f"{named(table, [own.column for own in rivals])} could hold the same rule. Choose, as "
            f"with {_mapping(table, columns)}."
        )
    return columns


def with_table_rules(problem: Problem, table: Table, columns: Columns, is_guess: bool) -> Problem:
    """Return the problem with the columns' rules, which wait for the shape of its route."""
    if not columns:
        return problem
    cities = Cities(len(problem), problem.names, None)
    windows, service = _times(table, columns)
    stated = with_times(Stated(), cities, windows, service)
    prizes = _prizes(table, columns, is_guess) if "prizes" in columns else None
    stated = with_goals(stated, cities, prizes, None, False)
    pairs = [(other, city) for city, other in _references(problem, table, columns.get("after"))]
    pairs += _references(problem, table, columns.get("before"))
    lists = (_groups(table, columns.get(rule)) for rule in ("one_of", "together"))
    stated = with_lists(stated, Cities(len(problem), None, None), pairs, *lists)
    used = ", ".join(
        f"{rule} from {quoted(table.title(own.column))}" for rule, own in columns.items()
    )
    reading = "; ".join(filter(None, [source_of(problem).reading, used]))
    return with_source(changed(problem, _waiting_rules=stated), reading=reading)


def _mapping(table: Table, columns: Columns, **units: str) -> str:
    """Return the option that names these columns, some with a unit."""
    keys = (f"{rule}_{units[rule]}" if rule in units else rule for rule in columns)
    return advice(
        rules={
            key: table.as_option(own.column)
            for key, own in zip(keys, columns.values(), strict=True)
        }
    )


def _values(
    table: Table,
    own: RuleColumn | None,
    convert: Callable[[Any, str], Any],
    cells: list[str] | None = None,
) -> list[Any]:
    """Return None for an empty cell, and else what `convert` makes of its number or its text."""
    if own is None:
        return [None] * len(table)
    cells = table.texts(own.column) if cells is None else cells
    mark = decimal_mark(cells, table.delimiter, None)
    values = []
    for row, cell in enumerate(cells):
        place = table.place(row, own.column)
        try:
            value = number(cell, mark) if is_number(cell) else cell
        except ValueError as why:
            raise InputError(f"{place}: {why}.") from None
        values.append(None if is_blank(cell) or cell == "-" else convert(value, place))
    return values


def _times(table: Table, columns: Columns) -> tuple[list[Any], list[Any]]:
    """Return each city's window and service time. No unit is guessed in silence."""
    sides = [_values(table, columns.get(rule), _moment) for rule in ("opens", "closes")]
    if both := columns.get("windows"):
        if columns.keys() & {"opens", "closes"}:
            others = {rule: own for rule, own in columns.items() if rule != "windows"}
            raise InputError(
                f"the windows are given twice. Choose, as with {_mapping(table, others)}."
            )
        halves = _values(table, both, _halves)
        sides = [
            _values(table, both, _moment, [own[i] if own else "" for own in halves]) for i in (0, 1)
        ]
    service = _values(table, columns.get("service"), _duration)
    timed = [rule for rule in ("opens", "closes", "windows") if rule in columns]
    unit = next(filter(None, (columns[rule].unit for rule in timed)), None)
    service_unit = columns["service"].unit if "service" in columns else None
    hours = [own for side in sides for own in side if own and not isinstance(own, str)]
    has_clock = any(isinstance(own, str) for side in sides for own in side)
    if (
        hours
        and not unit
        and (has_clock or service_unit or any(isinstance(own, str) for own in service))
    ):
        if has_clock or max(hours) <= 24:
            way = _mapping(table, columns, **dict.fromkeys(timed, "h"))
            raise InputError(
                f"{named(table, [columns[rule].column for rule in timed])}: {quoted(hours[0])} has "
                f"no unit, though other times have. Write times as 08:30, or for hours give {way}."
            )
        service_unit = None  # The windows count in the visits' unit.
    if (
        (has_clock or unit)
        and not service_unit
        and any(own and not isinstance(own, str) for own in service)
    ):
        service_unit = "min"
        warn(
            f"{named(table, [columns['service'].column])} has no unit, and was taken as minutes. "
            f"Confirm that with {_mapping(table, columns, service='min')}."
        )
    windows = zip(*([_with_unit(own, unit) for own in side] for side in sides), strict=True)
    return list(windows), [_with_unit(own, service_unit) for own in service]


def _with_unit(value: Any, unit: str | None) -> Any:
    if unit is None or value is None or isinstance(value, str):
        return value
    return np.timedelta64(round(min(max(value * _SECONDS[unit], -1e15), 1e15) * 1000), "ms")


def _halves(value: Any, place: str) -> tuple[str, str]:
    if not (ends := RANGE.fullmatch(str(value)[:200])):
        raise InputError(f'{place} is {quoted(value)}, not a window such as "08:00-12:30".')
    return ends[1], ends[2]


def _moment(value: Any, place: str) -> Any:
    if isinstance(value, str) and (parts := _LOOSE_TIME.fullmatch(value)):
        value = f"{parts[1]}:{parts[2] or '00'}{parts[3] or ''}"
    moment_of(value, place)
    return value


def _duration(value: Any, place: str) -> Any:
    if isinstance(value, str):  # A spreadsheet shows a duration in hours and minutes.
        value = f"{value}:00" if re.fullmatch(r"\d+:\d\d", value) else value.replace(",", ".")
    duration_of(value, place)
    return value


def _prizes(table: Table, columns: Columns, is_guess: bool) -> list[Any]:
    def prize(value: Any, place: str) -> Any:
        if isinstance(value, str) and value.lower() not in (*RANKS, *COMPULSORY):
            words = ", ".join([*RANKS, COMPULSORY[1]])
            raise InputError(f"{place} is {quoted(value)}, neither a number nor one of {words}.")
        return RANKS.get(value.lower()) if isinstance(value, str) else value

    column = columns["prizes"].column
    ranks = set(table.texts(column)) - {""}
    are_ranks = (
        "1" in ranks and len(ranks) > 1 and ranks <= set(map(str, range(1, _MOST_RANKS + 1)))
    )
    if is_guess and are_ranks and "prio" in str(table.title(column)).lower():
        warn(
            f"in {named(table, [column])}, a higher number was taken to matter more. Confirm that "
            f"with {_mapping(table, columns)}; if 1 matters most, write high, medium and low."
        )
    return _values(table, columns["prizes"], prize)


def _references(problem: Problem, table: Table, own: RuleColumn | None) -> list[tuple[int, int]]:
    """Pair each city with those that its cell names: by name, by id, or else counting from 1."""
    if own is None:
        return []
    naming, names = source_of(problem).naming, problem.names
    if not names and not (naming and naming.others):
        names = tuple(str(city + 1) for city in range(len(problem)))
    cities = Cities(len(problem), names, None, naming)
    pairs = []
    for row, cell in enumerate(table.texts(own.column)):
        place = table.place(row, own.column)
        for part in [cell] if cities.has_name(cell) else re.split("[;,|]", cell):
            # pandas writes whole numbers with a point in a column that has gaps.
            name = part if cities.has_name(part) else part.strip().removesuffix(".0")
            if cities.has_name(name) or not (is_blank(name) or name == "-"):
                pairs.append((row, other := cities.index(name, place)))
                if other == row:
                    raise InputError(f"{place}: {quoted(name)} is this stop itself.")
    return pairs


def _groups(table: Table, own: RuleColumn | None) -> list[list[int]]:
    groups: dict[str, list[int]] = {}
    for row, cell in enumerate(table.texts(own.column) if own else ()):
        if not is_blank(cell) and cell != "-":
            groups.setdefault(folded(cell), []).append(row)
    return list(groups.values())
