"""A command's arguments, if they are plainly right. Help and errors are left to typer."""

import inspect
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, get_args, get_origin

from tspmeta._cli.declarations import Argument

_PLAIN = {int: r"[0-9]{1,18}", float: r"[0-9]{1,18}(\.[0-9]+)?", str: r"[^\0]*", Path: r"[^\0]+"}


class _Parameter(NamedTuple):
    name: str
    kind: Any
    is_repeatable: bool
    flag_value: bool = True


def plain_arguments(command: Callable[..., None], words: list[str]) -> dict[str, Any] | None:
    """Return the keywords with which typer would call `command`, or None if in any doubt."""
    positional, flags = _declared(command)
    values: dict[str, Any] = {}
    rest = iter(words)
    for word in rest:
        flag, equals, text = word.partition("=")
        if not word.startswith("-") and positional:
            parameter, text = positional.pop(0), word
        elif flag in flags and not (equals and (flags[flag].kind is bool or len(flag) == 2)):
            parameter = flags[flag]
            text = text if equals or parameter.kind is bool else next(rest, "\0")
        else:
            return None
        if parameter.kind is bool:
            values[parameter.name] = parameter.flag_value
        elif not re.fullmatch(_PLAIN[parameter.kind], text):
            return None
        elif parameter.is_repeatable:
            values.setdefault(parameter.name, []).append(parameter.kind(text))
        else:
            values[parameter.name] = parameter.kind(text)
    return None if positional else values


def _declared(command: Callable[..., None]) -> tuple[list[_Parameter], dict[str, _Parameter]]:
    positional, flags = [], {}
    for name, parameter in inspect.signature(command).parameters.items():
        kind, info = get_args(parameter.annotation)
        kind = (*get_args(kind), kind)[0]  # Without "| None".
        is_list = get_origin(kind) is list
        own = _Parameter(name, get_args(kind)[0] if is_list else kind, is_list)
        if isinstance(info, Argument):
            positional.append(own)
            continue
        for spelling in info.flags or [f"--{name.replace('_', '-')}"]:
            for flag, value in zip(spelling.split("/"), (True, False), strict=False):
                flags[flag] = own._replace(flag_value=value)
    return positional, flags
