"""Benchmark files with a count in place of keywords: SOPLIB, time windows and pickups."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.options import Options
from tspmeta._io.tsplib.problems import weights_problem, with_decimal_points
from tspmeta._io.tsplib.rules import checked_windows, require, with_file_rules
from tspmeta._io.tsplib.sections import Section
from tspmeta._model.problem import Problem, of_points
from tspmeta._model.rules.stated import Stated
from tspmeta._system.errors import InputError

_REMARK = re.compile(r"#.*|EOF\s*\Z")
_NUMBER = r"([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|inf)"
_PAIR = re.compile(rf"\s*{_NUMBER}\s+{_NUMBER}\s*")
_LEAST_SOUND_WINDOWS = 0.75
_END_OF_PICKUPS = "-999"
_PEEK = 1 << 18


def parse_counted(text: str, count: re.Match[str], options: Options) -> Problem | None:
    """Return the problem below the `count` of its cities, or None if that is a plain table."""
    if (options.columns, options.names, options.stops, options.directed) != (None,) * 4:
        return None
    cities, begin = int(count[1]), count.end()
    top, bottom = _words(text[begin : begin + _PEEK], 2), _words(text[begin:][-_PEEK:], -2)
    if len(top) < 2 or len(bottom) < 2:
        return None
    widths = [len(words) for words in (*top, *bottom)]
    is_pickups = widths[1] == 5 and (
        bottom[1] == [_END_OF_PICKUPS]
        or options.suffix == ".pdt"
        or (widths[0], widths[3], top[1][3] in ("0", "1")) == (3, 5, True)
    )
    may_be_sequence = options.missing is None and set(bottom[1][:-1]) == {"-1"}
    is_sequence = options.missing is None and options.suffix == ".sop"
    may_have_windows = widths[0] > 2 and 2 in widths[2:]
    has_windows = options.suffix in (".tw", ".tsptw")
    if not (is_pickups or may_be_sequence or is_sequence or may_have_windows or has_windows):
        return None
    section = Section("the file", text.count("\n", 0, begin) + 1, _REMARK.sub("", text[begin:]))
    if is_pickups:
        return _pickups(section, cities, options)
    if is_sequence or (may_be_sequence and _has_fixed_ends(section, cities)):
        problem, stated = weights_problem(section, "FULL_MATRIX", cities, options, True)
        return with_file_rules(problem, stated, 0, is_sequence=True)
    if has_windows or (may_have_windows and _ends_with_windows(section, cities)):
        return _windows(section, cities, options)
    return None


def _words(text: str, lines: int) -> list[list[str]]:
    """Return the words of the first lines that have any, or of the last if `lines` is negative."""
    rows = [row for row in _REMARK.sub("", text).split("\n") if row.strip()]
    return [row.split() for row in (rows[:lines] if lines > 0 else rows[lines:])]


def _has_fixed_ends(section: Section, cities: int) -> bool:
    """Tell whether -1 puts the first city before all others, and the last after them."""
    try:
        numbers = section.numbers(np.float64)
    except InputError:
        numbers = np.empty(0)
    if len(numbers) == cities**2:
        matrix = numbers.reshape(cities, cities)
        return bool((matrix[1:, 0] == -1).all() and (matrix[-1, :-1] == -1).all())
    # A damaged file is best refused as what it is.
    rows = [words for _, words in section.rows()]
    return len(rows[-1]) == cities > 3 and all(words[0] == "-1" for words in rows[1:])


def _ends_with_windows(section: Section, cities: int) -> bool:
    """Tell whether windows follow the matrix, which may be wrapped or damaged."""
    rows = [row for row in section.body.split("\n") if row.strip()]
    if len(rows) <= cities + 1:
        return False
    is_wrapped = len(rows[0].split()) != cities
    if is_wrapped and sum(len(row.split()) for row in rows[:-cities]) != cities**2:
        return False
    # Coordinates may follow a matrix too, and about half of those pairs fall.
    below = rows[-cities:] if is_wrapped else rows[cities:]
    return sum(map(_is_window, below)) >= _LEAST_SOUND_WINDOWS * len(below)


def _is_window(row: str) -> bool:
    pair = _PAIR.fullmatch(row.replace(",", "."))
    return pair is not None and float(pair[1]) <= float(pair[2])


def _windows(section: Section, cities: int, options: Options) -> Problem:
    """Read a matrix, and then a line with each city's opening and closing time."""
    section = with_decimal_points(section, options.decimal)
    rows = [(line, len(words)) for line, words in section.rows()]
    lines, widths = np.array(rows).T
    if widths[0] == cities:
        require(widths[:cities] == cities, lines[:cities], f"a row needs {cities} travel times")
    below = int(np.searchsorted(np.cumsum(widths), cities**2)) + 1
    require(widths[below:] == 2, lines[below:], "a window is an opening and a closing time")
    if len(lines[below:]) != cities:
        raise InputError(
            f"line {lines[-1]}: {cities} cities need a square of travel times and then {cities} "
            f"windows, but there are {len(lines[below:])} windows."
        )
    *_, rest = section.body.split("\n", lines[below] - section.line)
    matrix = replace(section, body=section.body[: -len(rest)])
    problem, _ = weights_problem(matrix, "FULL_MATRIX", cities, options)
    if problem.matrix is not None and (is_negative := problem.matrix < 0).any():
        line = matrix.line_of(int(is_negative.argmax()))
        raise InputError(f"line {line}: a travel time cannot be negative.")
    times = Section(section.name, lines[below], rest).numbers(np.float64).reshape(cities, 2)
    return with_file_rules(problem, Stated(windows=checked_windows(times, lines[below:])), 0)


def _pickups(section: Section, cities: int, options: Options) -> Problem:
    """Read lines of a number, x, y, 0 for a pickup or 1 for a delivery, and the partner."""
    options.refuse("missing", "a file of coordinates")
    if options.metric == "explicit":
        raise InputError("the metric cannot be explicit, since this is a file of coordinates.")
    table, lines = _pickup_table(with_decimal_points(section, options.decimal), cities)
    # A partner is counted by rows: in the published files, many a city's own number is wrong.
    first = int(table[0, 0] != 0)
    stops, kinds, partners = np.arange(1, cities), table[1:, 3], table[1:, 4] - first
    fault = "the fourth number must be 0 for a pickup, or 1 for a delivery"
    require(np.isin(kinds, (0, 1)), lines[1:], fault)
    fault = f"the partner must be a city from {first + 1} to {first + cities - 1}"
    require(np.isin(partners, stops), lines[1:], fault)
    others = partners.astype(np.int32)
    fault = "a pickup and its delivery must name each other"
    require((others[others - 1] == stops) & (kinds[others - 1] != kinds), lines[1:], fault)
    problem = of_points(
        np.ascontiguousarray(table[:, 1:3]),
        options.metric or "EUC_2D",
        lambda city, axis: f"line {lines[city]}: coordinate {axis + 1}",
    )
    before = np.column_stack((stops, others))[kinds == 0].astype(np.int32)
    return with_file_rules(problem, Stated(before=before), 0)


def _pickup_table(section: Section, cities: int) -> tuple[NDArray[np.float64], NDArray[Any]]:
    """Return five numbers for each city, and its line. The depot need not have the last two."""
    numbers, rows = section.numbers(np.float64), list(section.rows())
    rows = rows[:-1] if rows[-1][1] == [_END_OF_PICKUPS] else rows
    lines, widths = np.array([(line, len(words)) for line, words in rows]).T
    require(np.isin(widths[:1], (3, 4, 5)), lines[:1], "expected the depot's number, x and y")
    fault = "expected a city's number, x, y, 0 for a pickup or 1 for a delivery, and its partner"
    require(widths[1:] == 5, lines[1:], fault)
    if len(rows) != cities:
        raise InputError(
            f"line {lines[-1]}: there are {len(rows)} cities, but the count above is {cities}."
        )
    others = numbers[widths[0] : widths.sum()]
    return np.concatenate((numbers[:3], [0, 0], others)).reshape(cities, 5), lines
