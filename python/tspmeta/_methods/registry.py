"""Finds methods by name, and names them."""

from __future__ import annotations

import dataclasses
import importlib
import pkgutil
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from tspmeta import _methods
from tspmeta._driver.method import Method
from tspmeta._driver.search import Search
from tspmeta._system.errors import InputError
from tspmeta._system.wording import suggestion

MethodLike = str | Method | Callable[[Search], Iterator[Any]]
"""A method's name, a parameter object, or a generator function of a search."""

# Stored studies know methods by name, so a later preset may not rename the ones near it.
_NAME_ONLY_THEMSELVES = {"dbsa-annealed"}


class NamedMethod(Method):
    """A method that goes by a name of its own, and not by its parameters."""

    name: str


@dataclasses.dataclass(frozen=True, kw_only=True)
class _Function(Method):
    """A user's generator function."""

    function: Callable[[Search], Iterator[Any]]

    def run(self, search: Search) -> Iterator[Any]:
        steps = self.function(search)
        if not isinstance(steps, Iterator):
            raise InputError(f"The method {name_of(self)} must yield once per iteration.")
        return steps


@cache
def presets() -> dict[str, Method]:
    """Return every named method."""
    found: dict[str, Method] = {}
    for module in pkgutil.walk_packages(_methods.__path__, f"{_methods.__name__}."):
        found |= getattr(importlib.import_module(module.name), "PRESETS", {})
    return dict(sorted(found.items()))


def resolve(method: MethodLike) -> Method:
    """Return the parameter object for a name or a function."""
    if isinstance(method, Method):
        return method
    if isinstance(method, str):
        if method.lower() not in presets():
            raise InputError(
                f"Unknown method {method!r}.{suggestion(method, list(presets()))} "
                f"The methods are: {', '.join(presets())}."
            )
        return presets()[method.lower()]
    if isinstance(method, type):
        raise InputError(f"method must be an object, not a class: write {method.__name__}().")
    if not callable(method):
        raise InputError(f"method must be a name, a Method or a function, not {method!r}.")
    return _Function(function=method)


def name_of(method: MethodLike) -> str:
    """Name a method by its nearest preset and what differs, as in "agbso(population=50)"."""
    method = resolve(method)
    if isinstance(method, _Function):
        return getattr(method.function, "__name__", type(method.function).__name__)
    if isinstance(method, NamedMethod):
        return method.name
    values = {field.name: getattr(method, field.name) for field in dataclasses.fields(method)}
    defaults = {field.name: field.default for field in dataclasses.fields(method)}
    bases = {
        name: vars(known)
        for name, known in presets().items()
        if type(known) is type(method) and (name not in _NAME_ONLY_THEMSELVES or known == method)
    }
    differences = {
        name: [f"{key}={value!r}" for key, value in values.items() if value != base[key]]
        for name, base in (bases or {type(method).__name__: defaults}).items()
    }
    name, changed = min(differences.items(), key=lambda item: len(item[1]))
    return f"{name}({', '.join(changed)})" if changed else name
