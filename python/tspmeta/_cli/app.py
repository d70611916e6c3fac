"""The list of commands, and the exit status of each way to fail."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated, NoReturn

import typer

import tspmeta
from tspmeta._cli.check import check
from tspmeta._cli.compare import compare
from tspmeta._cli.generate import generate
from tspmeta._cli.methods import methods
from tspmeta._cli.reproduce import reproduce
from tspmeta._cli.solve import solve
from tspmeta._model.errors import InputError, NoRouteError
from tspmeta._model.extras import MissingExtraError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(solve)
app.command()(check)
app.command()(generate)
app.command()(methods)
app.command()(compare)
app.command()(reproduce)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"tspmeta {tspmeta.__version__}")
        raise typer.Exit


@app.callback()
def _overview(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Find short routes through cities, and compare the methods that find them."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command, then exit: 0 done, 1 no route, 2 bad input, 130 interrupted."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A foreign name must not lose a result.
    try:
        app(arguments, prog_name="tspmeta")
    except NoRouteError as error:
        _fail(str(error), 1)
    except (InputError, MissingExtraError) as error:
        _fail(str(error), 2)
    except MemoryError:
        _fail("The problem needs more memory than there is.", 2)
    except KeyboardInterrupt:
        sys.exit(130)


def _fail(message: str, status: int) -> NoReturn:
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(status)
