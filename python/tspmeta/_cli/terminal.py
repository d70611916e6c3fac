"""Printing, to streams that may be full or closed."""

import os
import sys
from contextlib import suppress
from typing import TextIO

from tspmeta._io.atomic import writing


def say(text: str, *, is_only_copy: bool = False) -> None:
    """Print a result. If stdout fails, the only copy of a result goes to stderr."""
    with writing("the standard output"):
        try:
            _print(text, sys.stdout)
        except BrokenPipeError:  # The reader has seen enough, as `head` does.
            raise SystemExit(2) from None
        except OSError:
            if is_only_copy:
                tell(text)
            raise


def tell(text: str) -> None:
    """Print a remark on stderr. One that cannot be shown stops nothing."""
    with suppress(OSError):
        _print(text, sys.stderr)


def _print(text: str, stream: TextIO | None) -> None:
    if stream is None:  # The caller has closed it.
        return
    try:
        print(text, file=stream, flush=True)
    except OSError:
        # Python would fail again when it flushes at exit, and change the status to 120.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
