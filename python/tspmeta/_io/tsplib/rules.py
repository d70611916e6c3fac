"""The rules in a TSPLIB file: precedences, groups, scores and time windows."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.tsplib.sections import Entry, Section
from tspmeta._model.problem import Problem, changed, shape_of, with_shape
from tspmeta._model.rules.amounts import Amounts
from tspmeta._model.rules.stated import Lists, Stated
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted

SECTION_OF_TYPE = {
    "SOP": "EDGE_WEIGHT_SECTION",
    "GTSP": "GTSP_SET_SECTION",
    "AGTSP": "GTSP_SET_SECTION",
    "OP": "NODE_SCORE_SECTION",
    "TSPTW": "TIME_WINDOW_SECTION",
    "ATSPTW": "TIME_WINDOW_SECTION",
}
RULE_SECTIONS = ("GTSP_SET", "NODE_SCORE", "TIME_WINDOW", "SERVICE_TIME", "DEPOT")
_LARGEST = 1e100


def is_sequential(entries: dict[str, Entry]) -> bool:
    """Tell whether -1 among the weights is a precedence."""
    return "TYPE" in entries and entries["TYPE"].word == "SOP"


def has_rules(entries: dict[str, Entry], sections: dict[str, Section]) -> bool:
    """Tell whether the file asks for more than a short tour. Its TYPE need not say so."""
    marks = set(SECTION_OF_TYPE.values()) - {"EDGE_WEIGHT_SECTION"}
    return is_sequential(entries) or not marks.isdisjoint(sections)


def with_file_rules(
    problem: Problem, stated: Stated, start: int | None, is_sequence: bool = False
) -> Problem:
    """Give a problem a file's ends. Its rules wait, since the user may yet move those."""
    end = len(problem) - 1 if is_sequence and len(problem) > 1 else None
    shape = replace(shape_of(problem), closed=not is_sequence, start=start, end=end)
    return changed(with_shape(problem, shape), _waiting_rules=None if stated.is_empty else stated)


def with_section_rules(
    problem: Problem, entries: dict[str, Entry], sections: dict[str, Section], stated: Stated
) -> Problem:
    """Add the rules of the sections to those `stated` by the weights."""
    cities = len(problem)
    if groups := sections.get("GTSP_SET_SECTION"):
        stated = replace(stated, one_of=_groups(groups, cities, entries.get("GTSP_SETS")))
    if scores := sections.get("NODE_SCORE_SECTION"):
        if "COST_LIMIT" not in entries:
            raise InputError(f"line {scores.line}: scores need a COST_LIMIT, which is missing.")
        budget = _amount(entries, "COST_LIMIT")
        stated = replace(stated, prizes=_amounts(scores, cities, "score"), budget=budget)
    if windows := sections.get("TIME_WINDOW_SECTION"):
        values, lines = _by_city(windows, cities, 2, "its opening and its closing time")
        stated = replace(stated, windows=checked_windows(values, lines))
    if service := sections.get("SERVICE_TIME_SECTION"):
        stated = replace(stated, service=_amounts(service, cities, "service time"))
    elif "SERVICE_TIME" in entries and (spent := _amount(entries, "SERVICE_TIME")):
        stated = replace(stated, service=Amounts(np.full((cities, 1), float(spent))))
    start = 0 if scores or windows or is_sequential(entries) else None
    if depots := sections.get("DEPOT_SECTION"):
        start = _depot(depots, cities, start)
    return with_file_rules(problem, stated, start, is_sequential(entries))


def take_precedences(matrix: NDArray[Any], section: Section, skipped: int) -> NDArray[np.int32]:
    """Return the pairs that -1 stands for, and put 0 in its place.

    In row a and column b, it puts b before a. `skipped` words of the section precede the matrix.
    """
    np.fill_diagonal(matrix, 0)
    is_mark = matrix < 0
    faults = {
        "a negative weight must be -1, which marks a precedence": is_mark & (matrix != -1),
        "-1 stands in both directions, so each city would come first": is_mark & is_mark.T,
    }
    for fault, is_wrong in faults.items():
        if is_wrong.any():
            row, column = divmod(place := int(is_wrong.argmax()), len(matrix))
            line = section.line_of(skipped + place)
            raise InputError(f"line {line}: in row {row + 1} and column {column + 1}, {fault}.")
    matrix[is_mark] = 0
    return np.ascontiguousarray(np.argwhere(is_mark)[:, ::-1], np.int32)


def checked_windows(values: NDArray[np.float64], lines: NDArray[Any]) -> Amounts:
    """Return each city's opening and closing time, which stand on these lines."""
    opens, closes = values.T
    is_time = (np.abs(opens) <= _LARGEST) & ((np.abs(closes) <= _LARGEST) | (closes == np.inf))
    require(is_time, lines, "a window needs two finite times")
    require(opens <= closes, lines, "this window closes before it opens")
    return Amounts(np.ascontiguousarray(values))


def require(holds: NDArray[np.bool_], lines: NDArray[Any], fault: str) -> None:
    """Name the first line on which something does not hold."""
    if not holds.all():
        raise InputError(f"line {lines[~holds].min()}: {fault}.")


def _amount(entries: dict[str, Entry], key: str) -> int | float:
    entry = entries[key]
    try:
        amount = int(entry.word) if entry.word.isdecimal() else float(entry.word)
    except ValueError:
        amount = math.nan
    if not 0 <= amount <= _LARGEST:
        raise InputError(
            f"line {entry.line}: {key} is {quoted(entry.value)}, not a number of at least 0."
        )
    return amount


def _amounts(section: Section, cities: int, what: str) -> Amounts:
    values, lines = _by_city(section, cities, 1, f"its {what}")
    is_sane = (values[:, 0] >= 0) & (values[:, 0] <= _LARGEST)
    require(is_sane, lines, f"a {what} must be a finite number of at least 0")
    return Amounts(values)


def _by_city(
    section: Section, cities: int, width: int, what: str
) -> tuple[NDArray[np.float64], NDArray[Any]]:
    """Return the values behind each city's number, and the line that they stand on."""
    rows = [(line, words) for line, words in section.rows() if words != ["-1"]]
    for line, words in rows:
        if len(words) != 1 + width:
            raise InputError(f"line {line}: expected a city's number, then {what}.")
    if len(rows) != cities:
        raise InputError(
            f"line {section.line_of(cities * (1 + width))}: {section.name} has {len(rows)} "
            f"cities, but DIMENSION is {cities}."
        )
    table = section.numbers(np.float64)[: cities * (1 + width)].reshape(cities, -1)
    order = np.argsort(table[:, 0], kind="stable")
    numbers, lines = table[order, 0], np.array([line for line, _ in rows])[order]
    if (wrong := numbers != np.arange(cities) + (numbers[0] != 0)).any():
        raise InputError(
            f"line {lines[wrong.argmax()]}: this city's number is repeated or out of sequence; "
            f"each of 1 to {cities} must appear once."
        )
    return np.ascontiguousarray(table[order, 1:]), lines


def _depot(section: Section, cities: int, usual: int | None) -> int | None:
    depots = [city for city in section.numbers(np.int64).tolist() if city != -1]
    if len(set(depots)) > 1:
        raise InputError(f"line {section.line_of(1)}: a route has one depot, and here are more.")
    if depots and not 0 <= depots[0] <= cities:
        raise InputError(f"line {section.line_of(0)}: cities are numbered 1 to {cities}.")
    return max(depots[0] - 1, 0) if depots else usual  # Some programs count from 0.


def _groups(section: Section, cities: int, declared: Entry | None) -> Lists:
    """Read each group's number, its cities and -1. Without any -1, a line is a group."""
    numbers = section.numbers(np.int64)
    widths = [len(words) for _, words in section.rows()]
    lines = np.repeat([line for line, _ in section.rows()], widths)
    is_end = numbers == -1
    is_head = np.append(True, is_end[:-1] if is_end.any() else np.diff(lines) > 0) & ~is_end
    is_member = ~is_head & ~is_end
    members, group = numbers[is_member], np.cumsum(is_head)[is_member] - 1
    if not len(members):
        raise InputError(f"line {section.line}: {section.name} is empty.")
    sizes = np.bincount(group, minlength=is_head.sum())
    require(sizes > 0, lines[is_head], "this group has no city after its own number")
    first = 0 if members.min() == 0 and members.max() < cities else 1
    members, lines = members - first, lines[is_member]
    require((members >= 0) & (members < cities), lines, f"cities are numbered 1 to {cities}")
    order = np.argsort(members, kind="stable")
    if len(repeats := order[1:][np.diff(members[order]) == 0]):
        raise InputError(
            f"line {lines[repeats.min()]}: city {members[repeats.min()] + first} is listed a "
            "second time. Each city is in one group, and each group ends with -1."
        )
    if len(members) < cities:
        lost = np.bincount(members, minlength=cities).argmin() + first
        raise InputError(f"line {lines[-1]}: {section.name} ends, and city {lost} is in no group.")
    if declared and declared.word.lstrip("0") != str(len(sizes)):
        raise InputError(
            f"line {declared.line}: GTSP_SETS is {quoted(declared.value)}, but {section.name} has "
            f"{len(sizes)} groups."
        )
    return tuple(tuple(sorted(own.tolist())) for own in np.split(members, np.cumsum(sizes)[:-1]))
