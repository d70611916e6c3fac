"""Run a command: how its warnings are shown, and the exit status of each way to fail."""

import io
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

from tspmeta._system.errors import InputError, InputWarning, NoRouteError, Notice
from tspmeta._system.extras import MissingExtraError
from tspmeta._system.wording import printable


def run_and_exit(command: Callable[[], object]) -> NoReturn:
    """Run a command, then exit: 0 done, 1 no route, 2 bad input, 130 interrupted."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A foreign name must not lose a result.
    try:
        with _plain_warnings():
            command()
    except NoRouteError as error:
        _fail(str(error), 1)
    except (InputError, MissingExtraError) as error:
        _fail(str(error), 2)
    except MemoryError:
        _fail("The problem needs more memory than there is.", 2)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    sys.exit(0)


@contextmanager
def _plain_warnings() -> Iterator[None]:
    """Print each InputWarning as one line."""
    with warnings.catch_warnings():
        usual = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *others: Any) -> None:
            if issubclass(category, InputWarning | Notice):
                print(f"Warning: {printable(str(message))}", file=sys.stderr)
            else:
                usual(message, category, *others)

        warnings.showwarning = show  # type: ignore[assignment]
        warnings.simplefilter("default", InputWarning)
        yield


def _fail(message: str, status: int) -> NoReturn:
    print(f"Error: {printable(message)}", file=sys.stderr)
    sys.exit(status)
