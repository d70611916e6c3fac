"""The exceptions that users may want to catch, and the warning that they may want to filter."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

_rewordings: ContextVar[tuple[Callable[[str], str], ...]] = ContextVar("rewordings", default=())


class InputError(ValueError):
    """An argument or a file cannot be used. The message names the cause and the place."""


class NoRouteError(RuntimeError):
    """No route keeps the rules and avoids missing edges: none exists, or none was found."""


class ImpossibleRules(InputError, NoRouteError):
    """Rules that plainly leave no route. They are bad input, and an answer too."""


class SchedulerGoneError(ConnectionError):
    """A study's cluster can no longer be reached."""


class InputWarning(UserWarning):
    """The input was read by a guess. The message names it, and the way to settle it."""


class Notice(UserWarning):
    """Something that the user should hear of at once, though the work goes on."""


def warn(message: str) -> None:
    """Issue an InputWarning that points at the user's own line."""
    for reword in _rewordings.get():
        message = reword(message)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith(("tspmeta.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


@contextmanager
def reworded(reword: Callable[[str], str]) -> Iterator[None]:
    """Pass the message of each InputError and InputWarning through `reword` meanwhile."""
    token = _rewordings.set((reword, *_rewordings.get()))
    try:
        yield
    except InputError as error:
        raise type(error)(reword(str(error))) from None
    finally:
        _rewordings.reset(token)
