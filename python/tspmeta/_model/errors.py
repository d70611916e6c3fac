"""The exceptions that users may want to catch."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tspmeta._model.result import Result


class InputError(ValueError):
    """An argument or a file cannot be used. The message names the cause and the place."""


class NoRouteError(RuntimeError):
    """No route avoids the missing edges. The message says if none exists or none was found."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search.

    Attributes:
        result: The best route so far; None only if no route around missing edges was found yet.
    """

    def __init__(self, result: Result | None = None) -> None:
        super().__init__(result)
        self.result = result
