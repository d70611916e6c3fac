"""The list of commands, and the exit status of each way to fail."""

import io
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any, NoReturn

import typer

import tspmeta
from tspmeta._cli.check import check
from tspmeta._cli.compare import compare
from tspmeta._cli.generate import generate
from tspmeta._cli.methods import methods
from tspmeta._cli.reproduce import reproduce
from tspmeta._cli.solve import solve
from tspmeta._model.errors import InputError, InputWarning, NoRouteError
from tspmeta._model.extras import MissingExtraError
from tspmeta._model.names import printable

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
        with _plain_warnings():
            app(arguments, prog_name="tspmeta")
    except NoRouteError as error:
        _fail(str(error), 1)
    except (InputError, MissingExtraError) as error:
        _fail(str(error), 2)
    except MemoryError:
        _fail("The problem needs more memory than there is.", 2)
    except KeyboardInterrupt:
        sys.exit(130)


@contextmanager
def _plain_warnings() -> Iterator[None]:
    """Print each InputWarning as one line."""
    with warnings.catch_warnings():
        usual = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *others: Any) -> None:
            if issubclass(category, InputWarning):
                print(f"Warning: {printable(str(message))}", file=sys.stderr)
            else:
                usual(message, category, *others)

        warnings.showwarning = show  # type: ignore[assignment]
        warnings.simplefilter("default", InputWarning)
        yield


def _fail(message: str, status: int) -> NoReturn:
    print(f"Error: {printable(message)}", file=sys.stderr)
    sys.exit(status)
