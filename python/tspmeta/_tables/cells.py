"""Numbers as people write them in a table: decimal commas, grouped thousands, degrees."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted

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
_COULD_BE_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
LONGEST_NUMBER = 400


def is_number(cell: str) -> bool:
    """Tell whether a cell holds a number in any notation."""
    return len(cell) <= LONGEST_NUMBER and _NUMBER.fullmatch(cell) is not None


def is_coordinate(cell: str) -> bool:
    """Tell whether a cell holds a number or an angle such as 48°51'N."""
    return len(cell) <= LONGEST_NUMBER and bool(_NUMBER.fullmatch(cell) or _ANGLE.fullmatch(cell))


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
            "thousands separator. Name the decimal mark with --decimal (decimal= in Python)."
        )
    return usual if has_usual or not place else "."


def plain_numbers(cells: Sequence[str], decimal: str, place: Place) -> Sequence[str]:
    """Rewrite the cells in Python's notation."""
    joined = "\0".join(cells)
    if not re.search(rf"[^-+0-9eEinf\0{decimal}]", joined):
        return cells if decimal == "." else joined.replace(",", ".").split("\0")
    group = f"(?:{_GROUP_SPACE}|[{',' if decimal == '.' else '.'}])"
    grouped = re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:{group}\d{{3}})+(?:[{decimal}]\d*)?")
    plain = []
    for position, cell in enumerate(cells):
        if not is_number(cell):
            raise _not_a_number(cell, place(position))
        if grouped.fullmatch(cell):
            cell = re.sub(group, "", cell)
        elif re.search(group, cell):
            raise InputError(
                f"{place(position)}: {quoted(cell)} does not fit the decimal mark {decimal!r}. "
                "Use one mark throughout, or name it with --decimal (decimal= in Python)."
            )
        plain.append(cell.replace(",", ".").replace("∞", "inf"))
    return plain


def floats(cells: Sequence[str], place: Place) -> NDArray[np.float64]:
    """Convert cells that are in Python's notation."""
    try:
        return np.array(cells, dtype=np.float64)
    except ValueError:
        for position, cell in enumerate(cells):
            try:
                float(cell)
            except ValueError:
                raise _not_a_number(cell, place(position)) from None
        raise


def degrees(cells: Sequence[str], hemispheres: str, place: Place) -> NDArray[np.float64]:
    """Convert latitudes (`hemispheres` "NS") or longitudes ("EW"), which have no thousands."""
    joined = "\0".join(cells)
    if "_" not in joined:  # Python would read 1_0 as ten.
        with suppress(ValueError):
            return np.array(joined.replace(",", ".").split("\0"), dtype=np.float64)
    return np.array([_angle(cell, hemispheres, place, i) for i, cell in enumerate(cells)])


def _angle(cell: str, hemispheres: str, place: Place, position: int) -> float:
    if match := _ANGLE.fullmatch(cell):
        sign = match[1] + match[5]
        whole, minutes, seconds = (float(x.replace(",", ".")) for x in match.groups("0")[1:4])
        if sign in ("", "+", "-", *hemispheres) and max(minutes, seconds) <= 60:
            return (whole + minutes / 60 + seconds / 3600) * (1 - 2 * (sign in ("-", "S", "W")))
    elif is_number(cell):
        with suppress(ValueError):
            return float(cell.replace(",", "."))
    raise _not_a_number(cell, place(position), "latitude" if hemispheres == "NS" else "longitude")


def _not_a_number(cell: str, place: str, kind: str = "number") -> InputError:
    return InputError(f"{place}: {f'{quoted(cell)} is not a' if cell else 'there is no'} {kind}.")
