"""The command's entry. It builds typer's parser only if it must, as that doubles the start."""

import gc
import sys
from collections.abc import Callable, Sequence

import tspmeta
from tspmeta._cli.check import check
from tspmeta._cli.plain_arguments import plain_arguments
from tspmeta._cli.running import run_and_exit
from tspmeta._cli.solve import solve

_QUICK_COMMANDS: dict[str, Callable[..., None]] = {"solve": solve, "check": check}


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command that the arguments name, and exit."""
    if arguments is None:
        gc.freeze()  # Python would otherwise search all modules for garbage at its exit.
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words == ["--version"]:
        run_and_exit(lambda: print(f"tspmeta {tspmeta.__version__}"))
    command = _QUICK_COMMANDS.get(words[0]) if words else None
    if command and (values := plain_arguments(command, words[1:])) is not None:
        run_and_exit(lambda: command(**values))
    from tspmeta._cli import app

    app.main(arguments)
