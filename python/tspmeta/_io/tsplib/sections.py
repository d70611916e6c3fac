"""The syntax of a TSPLIB file: keywords with values, and sections of numbers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._native import tables as native
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted

_KEYWORDS = (
    "NAME|TYPE|COMMENT|DIMENSION|CAPACITY|EDGE_WEIGHT_TYPE|EDGE_WEIGHT_FORMAT|EDGE_DATA_FORMAT|"
    "NODE_COORD_TYPE|DISPLAY_DATA_TYPE|GTSP_SETS|COST_LIMIT|SERVICE_TIME"
)
_KEYWORD_LINE = re.compile(
    rf"\n[^\S\n]*(?=[A-Z])(?:({_KEYWORDS})\b|([A-Z_]{{1,40}}_SECTION)\b|EOF\b)[^\S\n]*[:=]?(.*)",
    re.IGNORECASE,
)
_MARK_OF_TSPLIB = re.compile(
    r"^[^\S\n]*(?:(?:DIMENSION|EDGE_WEIGHT_TYPE)[^\S\n]*:|TYPE[^\S\n]*:[^\S\n]*(?:A?TSP|TOUR)"
    r"|(?:NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION\b)",
    re.IGNORECASE | re.MULTILINE,
)
_REMARK = re.compile(r"#.*")
_CHUNK = 1 << 20


class Entry(NamedTuple):
    """A keyword's value."""

    line: int
    value: str

    @property
    def word(self) -> str:
        """The value's first word, in capitals; remarks may follow it."""
        return "".join(self.value.split()[:1]).upper()


@dataclass(frozen=True)
class Section:
    """The text between a section's keyword and the next keyword."""

    name: str
    line: int
    body: str

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Yield the number and the words of each line that has any."""
        for number, line in enumerate(self.body.split("\n"), self.line):
            if words := line.split():
                yield number, words

    def line_of(self, position: int) -> int:
        """Return the line of the word at `position`, or the last line if there are fewer."""
        number = self.line
        for number, words in self.rows():
            position -= len(words)
            if position < 0:
                return number
        return number

    def numbers(self, dtype: type[np.int64] | type[np.float64]) -> NDArray[Any]:
        """Return all the numbers, however they are spread over lines."""
        if (quick := native.words(self.body)) and (quick[1] or dtype is np.float64):
            return quick[0].astype(dtype, copy=False)
        parts: list[NDArray[Any]] = [np.empty(0, dtype)]
        begin = 0
        while begin < len(self.body):  # In chunks, as a string for every number would be huge.
            end = self.body.find("\n", begin + _CHUNK) + 1 or len(self.body)
            words = self.body[begin:end].split()
            try:
                parts.append(np.array(words, dtype=dtype))
            except (ValueError, OverflowError):
                self._refuse_word(words, sum(map(len, parts)), dtype)
                raise
            begin = end
        return np.concatenate(parts)

    def _refuse_word(self, words: list[str], before: int, dtype: type) -> None:
        for position, word in enumerate(words, before):
            try:
                np.array([word], dtype=dtype)
            except (ValueError, OverflowError):
                kind = "a whole number of at most 64 bits" if dtype is np.int64 else "a number"
                raise InputError(
                    f"line {self.line_of(position)}: {quoted(word)} in {self.name} is not {kind}."
                ) from None


def is_tsplib(text: str) -> bool:
    """Tell a TSPLIB file from a table by the keywords near its top."""
    return _MARK_OF_TSPLIB.search(text, 0, 1 << 16) is not None


def split_sections(text: str) -> tuple[dict[str, Entry], dict[str, Section]]:
    """Return the keywords and the sections. Other text above the first section is a title."""
    text = "\n" + text
    entries: dict[str, Entry] = {}
    sections: dict[str, Section] = {}
    matches = _KEYWORD_LINE.finditer(text)
    match, line, counted = next(matches, None), 0, 0
    while match:
        following = next(matches, None)
        line += text.count("\n", counted, match.start() + 1)
        counted = match.start() + 1
        end = following.start() if following else len(text)
        key = (match[1] or match[2] or "EOF").upper()
        entry = Entry(line, match[3].strip())
        if key == "EOF":
            if following and following[0].strip().upper() != "EOF":
                raise InputError(f"line {line}: more keywords follow EOF.")
            break
        if key in sections or (key != "COMMENT" and entries.get(key, entry).word != entry.word):
            raise InputError(f"line {line}: {key} appears a second time.")
        if match[2]:
            sections[key] = Section(key, line, _REMARK.sub("", text[match.start(3) : end]))
        else:
            entries[key] = entry
        match = following
    return entries, sections
