"""Methods as the commands spell them: `agbso`, `agbso(population=50)`, `mine:search`."""

import importlib
import os
import re
import sys
from pathlib import Path
from typing import Any

from tspmeta._driver.method import Method, with_settings
from tspmeta._methods.registry import resolve
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted, suggestion

_ENTRANT = re.compile(r"(?:([^=()]+)=)?([^=()]+)(?:\(([^()]*)\))?")


def entrants(text: str) -> dict[str, Any]:
    """Return the methods in a list, each under its spelling or the label before its `=`."""
    methods: dict[str, Any] = {}
    for part in filter(None, map(str.strip, re.split(r",(?![^()]*\))", text))):
        if (match := _ENTRANT.fullmatch(part)) is None:
            raise InputError(
                f"{quoted(part)} is not a method such as ils, agbso(population=50) or mine:search."
            )
        label, name, settings = match[1], match[2].strip(), match[3]
        method = named_method(name)
        if settings:
            method = with_settings(resolve(method), setting_pairs(settings.split(",")))
        label = label.strip() if label else part if ":" in part else part.lower()
        if methods.setdefault(label, method) != method:
            raise InputError(f"Two methods are called {quoted(label)}.")
    return methods


def named_method(name: str) -> Any:
    """Return a built-in method's name as it is, or load the user's own from `module:name`."""
    source, colon, attribute = name.rpartition(":")
    if not colon:
        return name
    is_file = source.endswith(".py")
    folder = os.fspath(Path(source).absolute().parent) if is_file else os.getcwd()
    if folder not in sys.path:
        sys.path.insert(0, folder)
    try:
        module = importlib.import_module(Path(source).stem if is_file else source)
    except Exception as error:
        raise InputError(
            f"Cannot import {quoted(source)}: {type(error).__name__}: {error}."
        ) from None
    if not hasattr(module, attribute):
        raise InputError(
            f"{source} has no {quoted(attribute)}.{suggestion(attribute, dir(module))}"
        )
    method = getattr(module, attribute)
    return method() if isinstance(method, type) and issubclass(method, Method) else method


def source_file(name: str) -> str | None:
    """Return the file from which `named_method` has loaded a user's method."""
    source = name.rpartition(":")[0]
    return source if source.endswith(".py") else getattr(sys.modules.get(source), "__file__", None)


def setting_pairs(settings: list[str] | None) -> dict[str, str]:
    """Split each NAME=VALUE."""
    pairs = {}
    for setting in settings or []:
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, such as population=50, not {setting!r}.")
        pairs[name.strip()] = value.strip().strip("'\"")
    return pairs
