"""The list of commands."""

from collections.abc import Sequence
from typing import Annotated

import typer

import tspmeta
from tspmeta._cli.check import check
from tspmeta._cli.compare import compare
from tspmeta._cli.declarations import for_typer
from tspmeta._cli.generate import generate
from tspmeta._cli.methods import methods
from tspmeta._cli.reproduce import reproduce
from tspmeta._cli.running import run_and_exit
from tspmeta._cli.solve import solve
from tspmeta._cli.tune import tune

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(for_typer(solve))
app.command()(for_typer(check))
app.command()(generate)
app.command()(methods)
app.command()(compare)
app.command()(tune)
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
    """Have typer parse the arguments, and run the command."""
    run_and_exit(lambda: app(arguments, prog_name="tspmeta"))
