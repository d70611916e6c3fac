"""`tspmeta methods`: the methods, and each one's parameters."""

import inspect
import shutil
import textwrap
from argparse import Namespace
from collections.abc import Iterable, Sequence

from tspmeta._cli.entrants import named_method
from tspmeta._cli.parser import Parser
from tspmeta._cli.terminal import say
from tspmeta._driver.method import Method, describe
from tspmeta._methods.registry import presets, resolve


def parser() -> Parser:
    """Return the command's parser."""
    parser = Parser("tspmeta methods", "[NAME]", "List the methods, or one method's parameters.")
    parser.argument(
        "name", "The method to describe: a name, module:name or file.py:name.", nargs="?"
    )
    return parser


def run(given: Namespace) -> None:
    """Print the list."""
    if (name := given.name) is None:
        ordered = sorted(presets().items(), key=lambda item: item[0] != "auto")
        _print_table(
            ("method", "what it is"), ((key, _summary(key, each)) for key, each in ordered)
        )
        say("\n`tspmeta methods NAME` lists the parameters that `tspmeta solve --set` can change.")
        return
    method = resolve(given_method := named_method(name))
    described = given_method if callable(given_method) else method
    say(f"{name}: {(described.__doc__ and inspect.getdoc(described)) or 'It has no docstring.'}\n")
    rows = [
        (key, str(value), text + (f": {' | '.join(map(str, choices))}" if choices else ""))
        for key, value, text, choices in describe(method)
    ]
    if rows:
        _print_table(("parameter", "default", "meaning"), rows)
    else:
        say("It has no parameters.")


def _summary(name: str, method: Method) -> str:
    if name.endswith("+"):
        return f"{name[:-1]} with parameters tuned for shorter tours."
    return " ".join((inspect.getdoc(method) or "").partition("\n\n")[0].split())


def _print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Align the columns, and wrap the last one."""
    lines = [header, *rows]
    widths = [max(map(len, column)) + 2 for column in zip(*lines, strict=True)]
    for *cells, text in lines:
        start = "".join(map(str.ljust, cells, widths))
        wrapped = textwrap.wrap(text, max(30, shutil.get_terminal_size().columns - len(start)))
        say(start + f"\n{' ' * len(start)}".join(wrapped))
