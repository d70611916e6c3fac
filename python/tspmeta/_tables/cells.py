"""Numbers as people write them in a table: decimal commas, grouped thousands, degrees."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from tspmeta._system.errors import InputError
from tspmeta._system.wording import advice, quoted

Place = Callable[[int], str]
"""Names the cell at a position, for a message."""

_GROUP_SPACE = "[ '\u2019\xa0\u202f\u2009]"
_NUMBER = re.compile(
    rf"[-+]?(?:(?:\d{{1,3}}(?:(?:{_GROUP_SPACE}|[.,])\d{{3}})+|\d+)(?:[.,]\d*)?|[.,]\d+)"
    r"(?:e[-+]?\d+)?|\+?(?:inf|infinity|∞)",
    re.IGNORECASE,
)
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([-+NSEW]?) ?{_PART} ?(?:(?:[°º˚]|deg) ?"
    rf"(?:{_PART} ?['\u2032\u2019] ?(?:{_PART} ?(?:[\"″”]|'') ?)?)?)?([NSEW]?)"
)
# S1 is more likely a label than one degree south.
_COORDINATE = re.compile(rf"(?i:{_NUMBER.pattern})|(?![NSEW] ?\d+$){_ANGLE.pattern}")
_COULD_BE_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_PUNCTUATION = re.compile(r"[ _]|[-.,:;/()'\u2019\xa0](?!\d)")
LONGEST_NUMBER = 400
TOTAL = re.compile(r"(grand )?totals?:?|sum(me)?|gesamt", re.IGNORECASE)
SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/[AVD]|#NV")


def is_number(cell: str) -> bool:
    """Tell whether a cell holds a number in any notation."""
    return len(cell) <= LONGEST_NUMBER and _NUMBER.fullmatch(cell) is not None


def is_coordinate(cell: str) -> bool:
    """Tell whether a cell holds a number or an angle such as 48°51'N."""
    return len(cell) <= LONGEST_NUMBER and _COORDINATE.fullmatch(cell) is not None


def counts_up(cells: Sequence[str]) -> bool:
    """Tell whether the cells are a running number, from 0 or 1."""
    digits = [cell.lstrip("0") or "0" for cell in cells]
    return all(cells) and any(
        digits == [str(i + first) for i in range(len(cells))] for first in (0, 1)
    )


def decimal_mark(cells: Iterable[str], delimiter: str, place: Place | None) -> str:
    """Return the decimal mark that the cells reveal. Only without a `place` is 1,234 guessed."""
    # Semicolons are the sign of a decimal comma, and other delimiters of a point.
    usual, unusual = ",." if delimiter == ";" else ".,"
    undecided, has_usual = None, False
    for position, cell in enumerate(cells):
        if ("," in cell or "." in cell) and is_number(cell):
            if not _COULD_BE_GROUPED.fullmatch(cell):
                last = "," if cell.rfind(",") > cell.rfind(".") else "."
                return last if cell.count(last) == 1 else {",": ".", ".": ","}[last]
            has_usual |= usual in cell
            if undecided is None and unusual in cell:
                undecided = position, cell
    if undecided and place:
        raise InputError(
            f"{place(undecided[0])}: {quoted(undecided[1])} could have three decimals or a "
            f"thousands separator. Name the decimal mark: {advice(decimal='.')} or "
            f"{advice(decimal=',')}."
        )
    return usual if has_usual or not place else "."


def number(cell: str, decimal: str) -> int | float:
    """Convert a cell, or raise a ValueError that says what is wrong with it."""
    if not is_number(cell):
        raise _not_a("number", cell)
    group = f"(?:{_GROUP_SPACE}|[{',' if decimal == '.' else '.'}])"
    if re.search(group, cell):
        if not re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}(?:{group}\d{{3}})+(?:[{decimal}]\d*)?", cell):
            raise ValueError(
                f"{quoted(cell)} does not fit the decimal mark {decimal!r}. Use one mark "
                "throughout, or name it with --decimal (decimal= in Python)"
            )
        cell = re.sub(group, "", cell)
    if cell.lstrip("+-").isdigit() and len(cell) < 30:
        return int(cell)
    return float(cell.replace(",", ".").replace("∞", "inf"))


def angle(cell: str, hemispheres: str) -> float:
    """Convert a latitude (`hemispheres` "NS") or a longitude ("EW"), which has no thousands."""
    if "_" not in cell:  # Python would read 1_0 as ten.
        with suppress(ValueError):
            return float(cell.replace(",", "."))
    if match := _ANGLE.fullmatch(cell):
        sign = match[1] + match[5]
        whole, minutes, seconds = (float(x.replace(",", ".")) for x in match.groups("0")[1:4])
        if sign in ("", "+", "-", *hemispheres) and max(minutes, seconds) <= 60:
            return (whole + minutes / 60 + seconds / 3600) * (-1 if sign in ("-", "S", "W") else 1)
    raise _not_a("latitude" if hemispheres == "NS" else "longitude", cell)


def label_key(label: str) -> str:
    """Return a label without its case and punctuation, except for what leads to a digit."""
    return _PUNCTUATION.sub("", label.casefold()) or label


def _not_a(kind: str, cell: str) -> ValueError:
    return ValueError(f"{quoted(cell)} is not a {kind}" if cell else f"there is no {kind}")
