"""Run a command: how its warnings are shown, and the exit status of each way to fail."""

import errno
import io
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

from tspmeta._cli.terminal import drop_unwritten, tell
from tspmeta._system.errors import (
    InputError,
    InputWarning,
    NoRouteError,
    Notice,
    SchedulerGoneError,
)
from tspmeta._system.extras import MissingExtraError
from tspmeta._system.wording import printable

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def run_and_exit(command: Callable[[], object]) -> NoReturn:
    """Run a command, then exit: 0 done, 1 no route, 2 bad input, 70 a bug, 130 interrupted."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A foreign name must not lose a result.
    try:
        with _plain_warnings():
            command()
    except (NoRouteError, SchedulerGoneError) as error:
        _fail(str(error), 1)
    except (InputError, MissingExtraError) as error:
        _fail(str(error), 2)
    except MemoryError:
        _fail("The problem needs more memory than there is.", 2)
    except KeyboardInterrupt:
        sys.exit(130)
    except SystemExit:
        raise
    except BaseException as error:  # A panic in Rust is no Exception.
        if isinstance(error, OSError) and error.errno in _NO_ROOM:  # In a user's method, say.
            _fail(f"Cannot write {error.filename or 'a file'}: {error.strerror}.", 2)
        import traceback

        tell(traceback.format_exc().rstrip())
        sys.exit(70)
    finally:
        drop_unwritten()
    sys.exit(0)


@contextmanager
def _plain_warnings() -> Iterator[None]:
    """Print each InputWarning as one line."""
    with warnings.catch_warnings():
        usual = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *others: Any) -> None:
            if issubclass(category, InputWarning | Notice):
                tell(f"Warning: {printable(str(message))}")
            else:
                usual(message, category, *others)

        warnings.showwarning = show  # type: ignore[assignment]
        warnings.simplefilter("default", InputWarning)
        yield


def _fail(message: str, status: int) -> NoReturn:
    tell(f"Error: {printable(message)}")
    sys.exit(status)
