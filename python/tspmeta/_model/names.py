"""Text between the user and the library: looking up names, and showing values."""

import operator
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from tspmeta._model.errors import InputError

_MOST_LISTED = 6
_MOST_COMPARED = 5000  # Fuzzy matching is slow, and an error should be quick.
# Those from 202a on turn the direction of the text that follows.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def suggestion(word: str, choices: Iterable[str]) -> str:
    """Return " Did you mean 'x'?" for the choice nearest to `word`, or "" if none is near."""
    import difflib
    import itertools

    folded = {_folded(choice): choice for choice in itertools.islice(choices, _MOST_COMPARED)}
    near = difflib.get_close_matches(_folded(word), folded, n=1)
    return f" Did you mean {folded[near[0]]!r}?" if near else ""


def quoted(value: object) -> str:
    """Return a repr of the user's value that is short enough for a message."""
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge integer"
    text = repr(value.item() if hasattr(value, "item") and not hasattr(value, "__len__") else value)
    return text if len(text) <= 50 else text[:47] + "..."


def listed(values: Sequence[object]) -> str:
    """Return the first few values for a message, as in "'a', 'b' and 'c'"."""
    shown = [quoted(value) for value in values[:_MOST_LISTED]]
    if len(values) > _MOST_LISTED:
        shown.append(f"{len(values) - _MOST_LISTED:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def printable(text: str) -> str:
    """Blank the control characters, which would steer a terminal or break a line or an SVG."""
    return text if text.isprintable() else _CONTROLS.sub(" ", text)


def city_index(city: Any, cities: int, names: Sequence[str] | None, what: str) -> int:
    """Return the index of a city given by index or by name."""
    if isinstance(city, str):
        return _index_of_name(city, names, what)
    try:
        index = operator.index(city)
    except TypeError:
        index = None
    if index is None or isinstance(city, bool):
        raise InputError(f"{what} must be a city's index or name, not {quoted(city)}.")
    if not 0 <= index < cities:
        raise InputError(f"{what} is {quoted(index)}, but indices run from 0 to {cities - 1}.")
    return index


def _index_of_name(name: str, names: Sequence[str] | None, what: str) -> int:
    if names is None:
        raise InputError(f"{what} is {quoted(name)}, but the cities have no names.")
    matches = [index for index, other in enumerate(names) if other == name]
    if not matches:
        wanted = _folded(name)
        matches = [index for index, other in enumerate(names) if _folded(other) == wanted]
    if not matches:
        raise InputError(f"{what}: no city is named {quoted(name)}.{suggestion(name, names)}")
    if len(matches) > 1:
        raise InputError(
            f"{what}: {len(matches)} cities are named {quoted(name)}; choose one by its position."
        )
    return matches[0]


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).strip().casefold()


def length_text(length: int | float) -> str:
    """Write a length for people: integers in full, floats without their rounding noise."""
    return str(length) if isinstance(length, int) else f"{length:.10g}"
