"""Read a tour from a TSPLIB tour file, a plain list of numbers, or a saved result."""

import os
import re

import numpy as np
from numpy.typing import NDArray

from tspmeta._io.sections import Section, is_tsplib, split_sections
from tspmeta._io.text import errors_naming, read_text
from tspmeta._io.tsplib import dimension
from tspmeta._model.arrays import permutation
from tspmeta._model.errors import InputError
from tspmeta._model.names import length_text, printable, quoted
from tspmeta._model.result import JSON_FORMAT, JSON_VERSION, ResultData


def read_tour(path: str | os.PathLike[str]) -> NDArray[np.int32]:
    """Read a tour as 0-based indices, ready for `Problem.length` or `solve(initial=...)`.

    The file is a TSPLIB tour, a result saved as JSON, or a plain list of city numbers, which
    count from 1 unless one of them is 0.
    """
    with errors_naming(path) as file:
        text = read_text(file).content
        if text.lstrip().startswith("{"):
            return _from_json(text)
        if not is_tsplib(text):
            return _from_section(Section("the tour", 1, re.sub("[][,;]", " ", text)), None)
        entries, sections = split_sections(text)
        if "TOUR_SECTION" not in sections:
            raise InputError("there is no TOUR_SECTION.")
        return _from_section(sections["TOUR_SECTION"], dimension(entries))


def _from_section(section: Section, declared: int | None) -> NDArray[np.int32]:
    numbers = section.numbers(np.int64)
    ends = np.flatnonzero(numbers == -1)
    if len(ends):
        if (more := numbers[ends[0] :] != -1).any():
            line = section.line_of(int(ends[0] + more.argmax()))
            raise InputError(f"line {line}: a second tour follows the -1; keep only one.")
        numbers = numbers[: ends[0]]
    if len(numbers) > 1 and numbers[0] == numbers[-1] and declared != len(numbers):
        numbers = numbers[:-1]  # The return to the first city.
    if len(numbers) == 0 or declared not in (None, len(numbers)):
        raise InputError(
            f"line {section.line_of(len(numbers))}: the tour has {len(numbers)} cities"
            + (f", but DIMENSION is {declared}." if declared else ".")
        )
    first = 0 if numbers.min() == 0 and numbers.max() < len(numbers) else 1
    return permutation(numbers, len(numbers), f"the tour from line {section.line_of(0)}", first)


def _from_json(text: str) -> NDArray[np.int32]:
    import json

    try:
        saved = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}.") from None
    tour = saved.get("tour")
    if saved.get("format") == JSON_FORMAT and saved.get("version") != JSON_VERSION:
        raise InputError(
            f"this result has format version {quoted(saved.get('version'))}, "
            f"and this tspmeta reads version {JSON_VERSION}. Upgrade tspmeta."
        )
    if not isinstance(tour, list) or not tour:
        raise InputError('the JSON object has no list called "tour".')
    return permutation(tour, len(tour), "the tour")


def tsplib_tour(result: ResultData) -> str:
    """Return a route as a TSPLIB tour file."""
    shape = "closed tour" if result.problem.closed else "open route"
    lines = [
        f"NAME : {printable(result.problem.name) or 'route'}.tour",
        f"COMMENT : Length {length_text(result.length)}, {shape}, seed {result.seed}",
        "TYPE : TOUR",
        f"DIMENSION : {len(result.tour)}",
        "TOUR_SECTION",
        *map(str, (result.tour + 1).tolist()),
        "-1",
        "EOF\n",
    ]
    return "\n".join(lines)
