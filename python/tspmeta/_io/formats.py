"""The table of formats: how each is recognised, and its reader, which is imported when needed."""

import importlib
import re
from collections.abc import Callable
from typing import Any, NamedTuple, cast

from tspmeta._io.options import Options
from tspmeta._io.text.encodings import Text
from tspmeta._io.text.files import ARRAY, OLD_WORKBOOK, ZIP, content_of
from tspmeta._io.tsplib.sections import is_tsplib
from tspmeta._model.problem import Problem
from tspmeta._system.errors import InputError, warn

_HEAD = 1 << 16
_TABLE = "tables.layouts.parse_text"
_JSON = re.compile(r'(?:\s*//.*\n){0,9}[\s\x1e]*(?:\{\s*["}]|\[\s*[\[{\]])')
_COUNT = re.compile(r"(?:[^\S\n]*(?:#.*)?\n){0,99}[^\S\n]*([1-9][0-9]{0,8})[^\S\n]*(?:#.*)?\n")
_XML = re.compile(r"\s*<(?:[?!]|[\w:]+(?:\s+[\w:]+=|>))")


class Format(NamedTuple):
    """A kind of file. Its reader, named as module.function, takes content and options."""

    holds: Any
    recognises: Callable[[Any], object]
    reader: str


def _has_root(name: str) -> Callable[[str], object]:
    return lambda text: _XML.match(text) and re.search(rf"<(?:\w+:)?(?:{name})[\s>/]", text[:_HEAD])


# The first that fits is taken.
FORMATS = (
    Format(bytes, lambda data: data.startswith(ARRAY), "tables.arrays.parse_array"),
    Format(bytes, lambda _: True, "tables.workbooks.parse_workbook"),
    Format(str, _has_root("gpx"), "geo.gpx.parse_gpx"),
    Format(str, _has_root("kml|Placemark"), "geo.kml.parse_kml"),
    Format(str, is_tsplib, "tsplib.problems.parse_tsplib"),
    Format(str, lambda text: not _XML.match(text), _TABLE),
    Format(dict | list, lambda _: True, "json_parts.parse_json"),
)


def parse(content: Text | bytes, options: Options) -> Problem:
    """Return the problem in a file's content."""
    if isinstance(content, bytes) and content.startswith(ZIP):
        member = _function("text.archives.unzipped")(content)
        if member is not None and member.startswith((ZIP, OLD_WORKBOOK)):
            raise InputError("this zip archive holds another, or a workbook. Unpack it first.")
        content = content if member is None else content_of(member, options.encoding)
    value: Any = content
    if isinstance(content, Text):
        value = content.content
        # Only a TSPLIB file's comments can hold letters.
        if content.doubt and not is_tsplib(value):
            if content.is_garbled:
                raise InputError(content.doubt)
            warn(content.doubt)
        if _JSON.match(value):
            value = _function("text.json_values.load_json")(value)
        elif (options.rows or options.layout) and not _XML.match(value):
            # The user has pointed at a table, whatever stands around it.
            return cast(Problem, _function(_TABLE)(value, options))
        elif (count := _COUNT.match(value)) and not is_tsplib(value):
            problem = _function("tsplib.counted.parse_counted")(value, count, options)
            if problem is not None:
                return cast(Problem, problem)
    for holds, recognises, reader in FORMATS:
        if isinstance(value, holds) and recognises(value):
            return cast(Problem, _function(reader)(value, options))
    raise InputError("this is XML or HTML, but neither GPX nor KML. Save its table as CSV.")


def _function(name: str) -> Any:
    module, function = name.rsplit(".", 1)
    return getattr(importlib.import_module(f"tspmeta._io.{module}"), function)
