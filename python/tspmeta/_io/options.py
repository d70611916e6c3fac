"""What the user has said about a file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tspmeta._model.missing import Missing, checked_missing
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted
from tspmeta._tables.metrics import checked_metric


@dataclass(frozen=True)
class Options:
    """The checked arguments of `read`. A graph needs the route's `shape`: closed, start and end."""

    metric: str | None = None
    columns: Sequence[int | str] | None = None
    decimal: str | None = None
    encoding: str | None = None
    directed: bool | None = None
    stops: Any = None
    missing: Missing | None = None
    sheet: int | str | None = None
    shape: tuple[bool, Any, Any] = (True, None, None)

    def refuse(self, names: str, what: str) -> None:
        """Raise if any of these arguments was given, since `what` the file is has no use for it."""
        for name in names.split():
            if getattr(self, name) is not None:
                raise InputError(f"{name} cannot be chosen, since this is {what}.")


def checked_options(*, metric: Any, columns: Any, missing: Any, **others: Any) -> Options:
    """Refuse arguments that no file could use."""
    if metric is not None:
        metric = "explicit" if str(metric).lower() == "explicit" else checked_metric(metric)
    options = Options(metric, columns, missing=checked_missing(missing), **others)
    if options.decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {quoted(options.decimal)}.")
    if options.directed not in (None, True, False):
        raise InputError(f"directed must be True, False or None, not {quoted(options.directed)}.")
    if options.sheet is not None and not _is_title_or_position(options.sheet):
        raise InputError(f"sheet must be a name or a position, not {quoted(options.sheet)}.")
    if columns is not None and (
        not isinstance(columns, list | tuple)
        or not all(map(_is_title_or_position, columns))
        or not 0 < len(columns) == len(set(columns))
    ):
        raise InputError(
            f"columns must be a list of different headers or positions, not {quoted(columns)}."
        )
    return options


def _is_title_or_position(value: object) -> bool:
    return isinstance(value, str) or (isinstance(value, int) and value >= 0)
