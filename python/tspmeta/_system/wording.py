"""Names and values as messages show them."""

import re
import shlex
import unicodedata
from collections.abc import Iterable, Sequence

_MOST_LISTED = 6
_COLUMN_OPTIONS = ("columns", "names", "rules")
_MOST_COMPARED = 5000  # Fuzzy matching is slow, and an error should be quick.
# Those from 202a on turn the direction of the text that follows.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def suggestion(word: str, choices: Iterable[str]) -> str:
    """Return " Did you mean 'x'?" for the choice nearest to `word`, or "" if none is near."""
    import difflib
    import itertools

    by_fold = {folded(choice): choice for choice in itertools.islice(choices, _MOST_COMPARED)}
    near = difflib.get_close_matches(folded(word), by_fold, n=1)
    return f" Did you mean {by_fold[near[0]]!r}?" if near else ""


def advice(**options: object) -> str:
    """Write options as the command takes them, where columns count from 1, and as Python does."""
    words = [word for name, value in options.items() for word in _option_words(name, value)]
    python = ", ".join(f"{name}={value!r}" for name, value in options.items())
    return f"{shlex.join(words)} ({python} in Python)"


def _option_words(name: str, value: object) -> list[str]:
    if isinstance(value, bool):
        return [f"--{name}" if value else f"--un{name}"]
    parts = (
        list(value.values())
        if isinstance(value, dict)
        else value
        if isinstance(value, list | tuple)
        else [value]
    )
    texts = [
        str(own + 1 if isinstance(own, int) and name in _COLUMN_OPTIONS else own) for own in parts
    ]
    if isinstance(value, dict):
        pairs = list(map("=".join, zip(value, texts, strict=True))) or ["none"]
        return [word for pair in pairs for word in ("--rule", pair)]
    if name == "missing":
        return [f"--missing={','.join(texts) or ('blank' if texts else 'none')}"]
    return [f"--{name}", ("-" if name == "rows" else ",").join(texts)]


def quoted(value: object) -> str:
    """Return a repr of the user's value that is short enough for a message."""
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge integer"
    text = repr(value.item() if hasattr(value, "item") and not hasattr(value, "__len__") else value)
    return text if len(text) <= 50 else text[:47] + "..."


def counted(count: int, one: str, many: str = "") -> str:
    """Return a count with its noun, as in "1 city" and "2,000 cities"."""
    return f"{count:,} {one if count == 1 else many or f'{one}s'}"


def listed(values: Sequence[object]) -> str:
    """Return the first few values for a message, as in "'a', 'b' and 'c'"."""
    shown = [quoted(value) for value in values[:_MOST_LISTED]]
    if len(values) > _MOST_LISTED:
        shown.append(f"{len(values) - _MOST_LISTED:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def printable(text: str) -> str:
    """Blank the control characters, which would steer a terminal or break a line or an SVG."""
    return text if text.isprintable() else _CONTROLS.sub(" ", text)


def folded(name: str) -> str:
    """Return a name without what people vary when they type it: case, blanks, composition."""
    return unicodedata.normalize("NFC", name).strip().casefold()


def length_text(length: int | float) -> str:
    """Write a length for people: integers in full, floats without their rounding noise."""
    return str(length) if isinstance(length, int) else f"{length:.10g}"
