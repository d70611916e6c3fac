"""Printing, to streams that may be full or closed."""

import os
import sys
from contextlib import suppress

from tspmeta._io.atomic import writing


def say(text: str, *, is_only_copy: bool = False) -> None:
    """Print a result. If stdout fails, the only copy of a result goes to stderr."""
    with writing("the standard output"):
        try:
            print(text, flush=True)
        except BrokenPipeError:  # The reader has seen enough, as `head` does.
            raise SystemExit(2) from None
        except OSError:
            if is_only_copy:
                tell(text)
            raise


def tell(text: str) -> None:
    """Print a remark on stderr. One that cannot be shown stops nothing."""
    with suppress(OSError):
        if sys.stderr is not None:  # `print` would take stdout for a closed stream.
            print(text, file=sys.stderr, flush=True)


def shows_progress() -> bool:
    """Tell whether a person is watching stderr."""
    return sys.stderr is not None and sys.stderr.isatty()


def drop_unwritten() -> None:
    """Keep Python from failing on a stream once more at its exit, which changes the status."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
