"""Tours: as TSPLIB, Concorde and linkern write them, as lists of numbers, and as we save them."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.tables.delimited import text_table
from tspmeta._io.text.files import File, errors_naming, read_content
from tspmeta._io.text.json_values import load_json
from tspmeta._io.tsplib.problems import MOST_CITIES, dimension
from tspmeta._io.tsplib.sections import Section, is_tsplib, split_sections
from tspmeta._io.writers.itinerary import CITY_NUMBER
from tspmeta._model.arrays import permutation
from tspmeta._model.result import JSON_FORMAT, JSON_VERSION, RULED_JSON_VERSION
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import quoted

_SAVED_HEADER = re.compile(r'"?order"?[,;\t].*leg_to_next')


def read_tour(path: File) -> NDArray[np.int32]:
    """Read a tour as 0-based indices, ready for `Problem.length` or `solve(initial=...)`.

    The file is a TSPLIB tour, a result saved as JSON or CSV, an output of Concorde or linkern, or
    a list or column of city numbers, which count from 1 unless one of them is 0. It may skip
    cities, as some rules allow.
    """
    with errors_naming(path) as file:
        content = read_content(file)
        if isinstance(content, bytes):
            raise InputError("this is an archive, a workbook or an array; save the tour as text.")
        text = content.content
        if text.lstrip().startswith("{"):
            return _from_json(text)
        if not is_tsplib(text):
            return _from_saved_table(text) if _SAVED_HEADER.match(text) else _from_list(text)
        entries, sections = split_sections(text)
        # OPLib's solutions have the second.
        section = sections.get("TOUR_SECTION") or sections.get("NODE_SEQUENCE_SECTION")
        if section is None:
            raise InputError("there is no TOUR_SECTION.")
        return _from_section(section, dimension(entries))


def _from_list(text: str) -> NDArray[np.int32]:
    """Read numbers in any layout, below a title or a count."""
    text = re.sub("#.*", "", text)
    top, _, rest = text.lstrip().partition("\n")
    has_title = re.search(r"[^\W\d]", top) is not None or top.strip() == ",0"
    if has_title and rest.strip():
        text = text.replace(top, "", 1)
    section = Section("the tour", 1, re.sub('[][(),;"]|->', " ", text))
    numbers = section.numbers(np.int64)
    widths = [len(words) for _, words in section.rows()]
    if len(widths) > 2 and widths == [2] + [3] * (len(widths) - 1):
        return _from_edges(section, numbers)
    if (
        len(widths) > 1
        and set(widths) == {2}
        and (np.diff(numbers[::2]) == 1).all()
        and numbers[0] in (0, 1)
    ):
        return _from_numbers(section, numbers[1::2], None)  # Beside a running number.
    if widths[:1] == [1] and len(numbers) > 2 and numbers[0] == len(numbers) - 1 and not has_title:
        # As a list of one city more, Concorde's output would be valid too.
        is_repeated = numbers[0] in numbers[1:]
        if max(widths) > 1 or (is_repeated and numbers[0] != numbers[-1]):
            return _from_numbers(section, numbers[1:], int(numbers[0]))
        if numbers[1] == 0 or numbers.max() > len(numbers):
            warn(
                f"line {section.line_of(0)} could be a city, or a count of the others, and was "
                "taken "
                "for a city. If it is none, delete it; if it is one, put a title above it."
            )
    return _from_numbers(section, numbers, None)


def _from_edges(section: Section, numbers: NDArray[np.int64]) -> NDArray[np.int32]:
    """Read linkern's output: two counts, then each edge's ends and length, in order."""
    tails, heads = numbers[2::3], numbers[3::3]
    if (breaks := heads != np.roll(tails, -1)).any():
        line = section.line_of(2 + 3 * int(breaks.argmax()))
        raise InputError(f"line {line}: this edge does not end where the next one begins.")
    return _from_numbers(section, tails, int(numbers[0]))


def _from_saved_table(text: str) -> NDArray[np.int32]:
    table = text_table(text)
    line, header = table.lines[0], table.row(0)
    if header[-1] == CITY_NUMBER:
        column = len(header) - 1
    elif header[1:2] == ("city",):
        column = 1
    else:
        raise InputError(
            f"line {line}: the table has no column {CITY_NUMBER!r} to tell the cities by."
        )
    # On the way through a graph, the nodes between the stops have no number.
    cells = [cell for cell in table.texts(column, slice(1, None)) if cell]
    numbers = [
        int(cell) if cell.isascii() and cell.isdigit() and len(cell) < 10 else cell
        for cell in cells
    ]
    if not numbers:
        raise InputError(f"the column {quoted(header[column])} is empty.")
    return _route(np.array(numbers, dtype=object), f"the column {quoted(header[column])}", 1)


def _from_section(section: Section, declared: int | None) -> NDArray[np.int32]:
    return _from_numbers(section, section.numbers(np.int64), declared)


def _from_numbers(
    section: Section, numbers: NDArray[np.int64], declared: int | None
) -> NDArray[np.int32]:
    ends = np.flatnonzero(numbers == -1)
    if len(ends):
        if (more := numbers[ends[0] :] != -1).any():
            line = section.line_of(int(ends[0] + more.argmax()))
            raise InputError(f"line {line}: a second tour follows the -1; keep only one.")
        numbers = numbers[: ends[0]]
    if len(numbers) > 1 and numbers[0] == numbers[-1] and declared != len(numbers):
        numbers = numbers[:-1]  # The return to the first city.
    # With skipped cities, DIMENSION may count the problem's. Then only -1 shows that none is lost.
    is_part = declared and len(ends) and 0 < len(numbers) < declared >= numbers.max()
    if len(numbers) == 0 or not (is_part or declared in (None, len(numbers))):
        raise InputError(
            f"line {section.line_of(len(numbers))}: the tour has {len(numbers)} cities"
            + (
                f", but {'its count' if section.name == 'the tour' else 'DIMENSION'} is {declared}."
                if declared
                else "."
            )
        )
    return _route(numbers, f"the tour from line {section.line_of(0)}", int(numbers.min() != 0))


def _route(numbers: Any, what: str, first: int = 0) -> NDArray[np.int32]:
    """Check that these are distinct cities. Only the problem can tell how many there are."""
    listed = numbers.tolist() if isinstance(numbers, np.ndarray) else numbers
    largest = max((city for city in listed if type(city) is int), default=0)
    cities = max(len(listed), min(largest + 1 - first, MOST_CITIES))
    return permutation(numbers, cities, what, first, may_skip=cities > len(listed))


def _from_json(text: str) -> NDArray[np.int32]:
    saved = load_json(text)
    if not isinstance(saved, dict):
        raise InputError("the JSON holds several objects; keep only one.")
    tour = saved.get("tour")
    is_result = saved.get("format") == JSON_FORMAT
    version = saved.get("version") if is_result else saved.get("tspmeta_version", JSON_VERSION)
    if version not in (JSON_VERSION, RULED_JSON_VERSION):
        raise InputError(
            f"this result has format version {quoted(version)}, "
            f"and this tspmeta reads up to {RULED_JSON_VERSION}. Upgrade tspmeta."
        )
    if not isinstance(tour, list) or not tour:
        raise InputError('the JSON object has no list called "tour".')
    return _route(tour, "the tour")
