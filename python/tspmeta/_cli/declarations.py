"""A command's arguments, declared without importing typer."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, get_args


class Option(NamedTuple):
    """An option. Without `flags`, it is named after its parameter."""

    text: str
    flags: tuple[str, ...] = ()
    metavar: str | None = None
    panel: str | None = None


class Argument(NamedTuple):
    """A positional argument."""

    text: str
    metavar: str


def for_typer(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command with its declarations in typer's terms."""
    import typer

    def translated(parameter: inspect.Parameter) -> inspect.Parameter:
        kind, own = get_args(parameter.annotation)
        if isinstance(own, Argument):
            info = typer.Argument(metavar=own.metavar, help=own.text)
        else:
            info = typer.Option(
                *own.flags, metavar=own.metavar, help=own.text, rich_help_panel=own.panel
            )
        return parameter.replace(annotation=Annotated[kind, info])

    parameters = list(map(translated, inspect.signature(command).parameters.values()))
    twin: Any = functools.wraps(command)(lambda **values: command(**values))
    twin.__signature__ = inspect.Signature(parameters)
    twin.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return twin  # type: ignore[no-any-return]
