"""`tspmeta methods`: the methods, and each one's parameters."""

import inspect
from collections.abc import Iterable, Sequence
from typing import Annotated

import typer

from tspmeta._driver.method import Method, describe
from tspmeta._methods.registry import presets, resolve


def methods(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The method to describe.")
    ] = None,
) -> None:
    """List the methods, or one method's parameters."""
    if name is None:
        ordered = sorted(presets().items(), key=lambda item: item[0] != "auto")
        _print_table(
            ("method", "what it is"), ((key, _summary(key, each)) for key, each in ordered)
        )
        print(
            "\n`tspmeta methods NAME` lists the parameters that `tspmeta solve --set` can change."
        )
        return
    method = resolve(name)
    print(f"{name}: {inspect.getdoc(method)}\n")
    rows = [
        (key, str(value), text + (f": {' | '.join(map(str, choices))}" if choices else ""))
        for key, value, text, choices in describe(method)
    ]
    if rows:
        _print_table(("parameter", "default", "meaning"), rows)
    else:
        print("It has no parameters.")


def _summary(name: str, method: Method) -> str:
    if name.endswith("+"):
        return f"{name[:-1]} with parameters tuned for shorter tours."
    return " ".join((inspect.getdoc(method) or "").partition("\n\n")[0].split())


def _print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    from rich.console import Console
    from rich.table import Table

    table = Table(*header, box=None, pad_edge=False)
    table.columns[0].no_wrap = True
    for row in rows:
        table.add_row(*row)
    Console(markup=False, highlight=False).print(table)
