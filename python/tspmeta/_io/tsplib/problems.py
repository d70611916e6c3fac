"""TSPLIB95 problems of type TSP and ATSP, and their kin with rules."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.options import Options
from tspmeta._io.tsplib.edges import with_edges_only, with_fixed_edges
from tspmeta._io.tsplib.rules import (
    RULE_SECTIONS,
    SECTION_OF_TYPE,
    has_rules,
    is_sequential,
    take_precedences,
    with_section_rules,
)
from tspmeta._io.tsplib.sections import Entry, Section, split_sections
from tspmeta._model.matrices import checked_costs, mirrored
from tspmeta._model.problem import Problem, changed, of_matrix, of_points, with_source
from tspmeta._model.rules.stated import Stated
from tspmeta._system.errors import InputError, warn
from tspmeta._system.machine import require_memory
from tspmeta._system.wording import quoted, suggestion
from tspmeta._tables.metrics import TSPLIB_METRICS, latitudes_longitudes

MOST_CITIES = 100_000_000
_SHARE_BEYOND_SIXTY = 0.2

_OTHER_TYPES = {
    "CVRP": "a vehicle routing problem",
    "HCP": "a Hamiltonian cycle problem",
    "TOUR": "a tour, not a problem",
}
_SECTIONS = ("NODE_COORD", "EDGE_WEIGHT", "DISPLAY_DATA", "EDGE_DATA", "FIXED_EDGES", "TOUR")
# Whether a layout fills the lower triangle row by row, and whether it has the diagonal. One
# triangle by columns is the other by rows, since the matrix is symmetric.
_TRIANGLES = {
    f"{half}{'_DIAG' * diagonal}_{order}": ((half == "LOWER") == (order == "ROW"), diagonal)
    for half in ("UPPER", "LOWER")
    for order in ("ROW", "COL")
    for diagonal in (False, True)
}


def parse_tsplib(text: str, options: Options) -> Problem:
    """Return the problem in `text`, measured by the options' metric if they have one."""
    options.refuse("columns stops sheet directed names", "a TSPLIB file")
    metric, decimal = options.metric, options.decimal
    entries, sections = split_sections(text)
    _check_type(entries, sections)
    is_ruled, stated = has_rules(entries, sections), Stated()
    if not (is_ruled and options.rules is True):
        options.refuse("rules", "a TSPLIB file")
    if is_ruled and (weights := sections.get("EDGE_WEIGHT_SECTION")):
        entries.setdefault("EDGE_WEIGHT_TYPE", Entry(weights.line, "EXPLICIT"))
        entries.setdefault("EDGE_WEIGHT_FORMAT", Entry(weights.line, "FULL_MATRIX"))
    cities = dimension(entries)
    if cities is None:
        raise InputError("DIMENSION is missing.")
    kind = entries.get("EDGE_WEIGHT_TYPE")
    drawn = sections.get("NODE_COORD_SECTION") or sections.get("DISPLAY_DATA_SECTION")
    if metric is None and kind is None:
        raise InputError("EDGE_WEIGHT_TYPE is missing. Add it, or give --metric (metric=).")
    if metric == "explicit":
        metric, kind = None, Entry(kind.line if kind else 1, "EXPLICIT")
    if metric is None and kind is not None and kind.word == "EXPLICIT":
        weights = _needed(sections, "EDGE_WEIGHT_SECTION", kind)
        problem, stated = weights_problem(
            weights, _layout(entries, weights), cities, options, is_sequential(entries)
        )
        if drawn:
            problem = with_source(problem, positions=_coordinates(drawn, cities, decimal)[0])
    else:
        if is_sequential(entries):
            raise InputError("an SOP's precedences are among its weights, so it takes no metric.")
        if metric is None and kind is not None:
            metric = _own_metric(kind, sections)
            drawn = _needed(sections, "NODE_COORD_SECTION", kind)
        options.refuse("missing", "a file of coordinates")
        if drawn is None or metric is None:
            raise InputError(f"the file has no coordinates for the metric {metric} to measure.")
        problem = _points(drawn, cities, metric, decimal, kind is not None and kind.word == "GEO")
    if edges := sections.get("EDGE_DATA_SECTION"):
        problem = with_edges_only(problem, edges, entries.get("EDGE_DATA_FORMAT"))
    if "NAME" in entries:
        problem = changed(problem, name=entries["NAME"].value)
    if fixed := sections.get("FIXED_EDGES_SECTION"):
        problem = with_fixed_edges(problem, fixed)
    if not is_ruled:
        return problem
    sections = {name: with_decimal_points(own, decimal) for name, own in sections.items()}
    return with_section_rules(problem, entries, sections, stated)


def dimension(entries: dict[str, Entry]) -> int | None:
    """Return the declared number of cities, if there is one."""
    if (entry := entries.get("DIMENSION")) is None:
        return None
    if not re.fullmatch("[0-9]{1,30}", entry.word) or not 1 <= int(entry.word) <= MOST_CITIES:
        raise InputError(
            f"line {entry.line}: DIMENSION is {quoted(entry.value)}, "
            f"but it must be a whole number from 1 to the limit of {MOST_CITIES:,}."
        )
    return int(entry.word)


def _check_type(entries: dict[str, Entry], sections: dict[str, Section]) -> None:
    kind = entries.get("TYPE")
    if kind and kind.word in SECTION_OF_TYPE:
        _needed(sections, SECTION_OF_TYPE[kind.word], kind)
    elif kind and kind.word not in ("TSP", "ATSP"):
        meaning = f" ({_OTHER_TYPES[kind.word]})" if kind.word in _OTHER_TYPES else ""
        raise InputError(
            f"line {kind.line}: TYPE is {quoted(kind.word)}{meaning}; only TSP, ATSP, SOP, GTSP, "
            "AGTSP, OP and TSPTW are solved."
        )
    is_ruled = has_rules(entries, sections)
    for name, section in sections.items():
        if name.removesuffix("_SECTION") not in _SECTIONS + RULE_SECTIONS * is_ruled:
            where = "" if is_ruled else " in a TSP or an ATSP"
            raise InputError(f"line {section.line}: {name} is not supported{where}.")


def _own_metric(kind: Entry, sections: dict[str, Section]) -> str:
    if kind.word not in TSPLIB_METRICS:
        raise InputError(
            f"line {kind.line}: EDGE_WEIGHT_TYPE {quoted(kind.word)} is not supported."
            f"{suggestion(kind.word, [*TSPLIB_METRICS, 'EXPLICIT'])} "
            "--metric (metric= in Python) overrides it."
        )
    if weights := sections.get("EDGE_WEIGHT_SECTION"):
        raise InputError(f"line {weights.line}: weights are listed, but the type is {kind.word}.")
    return kind.word


def _needed(sections: dict[str, Section], name: str, kind: Entry) -> Section:
    if name not in sections:
        raise InputError(f"line {kind.line}: {kind.word} needs a {name}, and the file has none.")
    return sections[name]


def with_decimal_points(section: Section, decimal: str | None) -> Section:
    """Accept decimal commas, unless they could as well be thousands separators."""
    if "," not in section.body:
        return section
    if decimal is None and ("." in section.body or not re.search(r",(?!\d{3}\b)\d", section.body)):
        line = section.line + section.body.count("\n", 0, section.body.index(","))
        raise InputError(
            f"line {line}: TSPLIB numbers are parted by spaces, and the commas here are ambiguous. "
            "Name the decimal mark with --decimal (decimal= in Python)."
        )
    if decimal == ".":
        return replace(section, body=re.sub(r"(?<=\d),(?=\d{3}\b)", "", section.body))
    return replace(section, body=section.body.replace(",", "."))


def _points(section: Section, cities: int, metric: str, decimal: str | None, geo: bool) -> Problem:
    points, rows = _coordinates(section, cities, decimal)
    if geo and metric == "haversine" and np.isfinite(points).all():
        points = latitudes_longitudes(points, "GEO")

    def place(city: int, axis: int) -> str:
        return f"line {section.line_of(rows[city] * (points.shape[1] + 1))}: coordinate {axis + 1}"

    if TSPLIB_METRICS.get(metric, points.shape[1]) != points.shape[1]:
        raise InputError(
            f"line {section.line_of(0)}: {metric} needs {TSPLIB_METRICS[metric]} coordinates "
            f"after the city's number, not {points.shape[1]}."
        )
    problem = of_points(points, metric, place)
    if (
        metric == "GEO"
        and len(points) > 4
        and np.mean(np.abs(points) % 1 > 0.605) > _SHARE_BEYOND_SIXTY
    ):
        warn(
            f"line {section.line}: GEO writes degrees.minutes, and many minutes here exceed 60. If "
            "these are decimal degrees, put them in a table headed latitude and longitude."
        )
    return problem


def _coordinates(
    section: Section, cities: int, decimal: str | None
) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
    """Return the coordinates in the order of the cities' numbers, and each city's row."""
    section = with_decimal_points(section, decimal)
    if not section.body or section.body.isspace():
        raise InputError(f"line {section.line}: {section.name} is empty.")
    try:
        table = np.loadtxt(section.body.split("\n"), ndmin=2, comments=None)
    except ValueError:
        table = _table_line_by_line(section)
    width = table.shape[1]
    if width not in (3, 4):
        raise InputError(
            f"line {section.line_of(0)}: expected a city's number and 2 or 3 coordinates."
        )
    if len(table) != cities:
        raise InputError(
            f"line {section.line_of(cities * width)}: {section.name} has {len(table)} cities, "
            f"but DIMENSION is {cities}.{' The file may be cut short.' * (len(table) < cities)}"
        )
    rows = np.argsort(table[:, 0], kind="stable")
    numbers = table[rows, 0]
    wrong = numbers != np.arange(cities) + (numbers[0] != 0)  # Some programs count from 0.
    if wrong.any():
        row = int(rows[wrong.argmax()])
        raise InputError(
            f"line {section.line_of(row * width)}: city number {table[row, 0]:.15g} is repeated "
            f"or out of sequence; each of 1 to {cities} must appear once."
        )
    return np.ascontiguousarray(table[rows, 1:]), rows


def _table_line_by_line(section: Section) -> NDArray[np.float64]:
    """Read slowly, to name the line that the quick way stumbled on."""
    numbers = section.numbers(np.float64)
    width = len(next(section.rows())[1])
    for line, words in section.rows():
        if len(words) != width:
            raise InputError(f"line {line}: expected {width} numbers, but found {len(words)}.")
    return numbers.reshape(-1, width)


def _layout(entries: dict[str, Entry], section: Section) -> str:
    layout = entries.get("EDGE_WEIGHT_FORMAT", Entry(section.line, ""))
    layouts = ["FULL_MATRIX", *(() if is_sequential(entries) else _TRIANGLES)]
    if layout.word not in layouts:
        raise InputError(
            f"line {layout.line}: the weights need an EDGE_WEIGHT_FORMAT of {', '.join(layouts)}."
        )
    return layout.word


def weights_problem(
    section: Section, layout: str, cities: int, options: Options, has_precedences: bool = False
) -> tuple[Problem, Stated]:
    """Return the round trip on a section's weights, and the precedences among them."""
    section = with_decimal_points(section, options.decimal)
    integral = not any(mark in section.body for mark in ".eE")
    whole = integral and not any(mark in section.body for mark in "nN")  # As in "inf".
    weights = section.numbers(np.int64 if whole else np.float64)
    lower, diagonal = _TRIANGLES.get(layout, (None, True))
    expected = cities**2 if lower is None else cities * (cities - 1) // 2 + cities * diagonal
    # TSPLIB's own SOP files repeat the dimension.
    skipped = int(has_precedences and len(weights) > expected and weights[0] == cities)
    weights = weights[skipped:]
    if len(weights) != expected:
        raise InputError(
            f"line {section.line_of(expected + skipped)}: {layout} of DIMENSION {cities} needs "
            f"{expected} weights, but there are {len(weights)}."
        )
    require_memory(20 * cities**2, f"a matrix of {cities:,} cities")
    if lower is None:
        matrix = weights.reshape(cities, cities)
    else:
        matrix = mirrored(weights, cities, lower, diagonal)
    stated = Stated(take_precedences(matrix, section, skipped)) if has_precedences else Stated()
    try:
        problem = of_matrix(*checked_costs(matrix, options.missing))
    except InputError as error:
        raise InputError(f"in {section.name} from line {section.line}: {error}") from None
    return changed(problem, integral=integral and (whole or _exact(matrix))), stated


def _exact(matrix: NDArray[Any]) -> bool:
    return bool(np.abs(matrix[np.isfinite(matrix)]).max(initial=0) < 2**53)
