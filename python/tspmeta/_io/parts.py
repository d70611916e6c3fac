"""Choose among the parts of a file: a workbook's sheets, or a GPS file's kinds of points."""

from collections.abc import Sequence

from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import listed, quoted


def chosen_part(names: Sequence[str], sheet: int | str | None, rivals: Sequence[str]) -> str:
    """Return the part that `sheet` names, or else the first of the `rivals`, with a warning."""
    if sheet is None:
        if len(rivals) > 1:
            warn(
                f"read {quoted(rivals[0])}, and left out {listed(rivals[1:])}. Choose with "
                "--sheet (sheet= in Python)."
            )
        return rivals[0]
    if isinstance(sheet, int):
        matches = list(names[sheet : sheet + 1])
    else:
        matches = [name for name in names if name.casefold() == sheet.casefold()]
        if not matches and sheet.isascii() and sheet.isdigit() and 0 < int(sheet[:9]) <= len(names):
            matches = [names[int(sheet[:9]) - 1]]  # As the command counts.
    if not matches:
        raise InputError(f"there is no sheet {quoted(sheet)}, only {listed(names)}.")
    return matches[0]
