"""What a user's method reads besides its own source, so that a study can notice a change."""

from __future__ import annotations

import dataclasses
import functools
import hashlib
import inspect
import numbers
import site
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path, PurePath
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from tspmeta._model.problem import Problem
from tspmeta.experiment._store.content import fingerprint

_DEEPEST = 12
_LONGEST_SHOWN = 40
_OURS = "<tspmeta "


def is_users(module: object) -> bool:
    """Tell a script or a module of the user's own from an installed library."""
    name, file = (
        getattr(module, "__name__", ""),
        vars(module).get("__file__") if isinstance(module, ModuleType) else None,
    )
    if name == "__main__":
        return True
    is_source = (
        isinstance(file, str) and file.endswith(".py") and name.partition(".")[0] != "tspmeta"
    )
    return is_source and not str(file).startswith(_library_folders())


def readings_of(method: object) -> dict[str, str]:
    """Return a value or a hash for each argument, captured value, constant and helper."""
    readings = {}
    for name, value in _parts(method):
        text = _described(value, {id(method)}, 0)
        # Early releases stored a hash of our objects' insides under the plain name.
        key = f"({name}, by value)" if _OURS in text else f"({name})"
        readings[key] = (
            text
            if len(text) <= _LONGEST_SHOWN
            else hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]
        )
    return readings


@functools.cache
def _library_folders() -> tuple[str, ...]:
    folders = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    return tuple(
        str(Path(folder))
        for folder in (*folders, *site.getsitepackages(), site.getusersitepackages())
    )


def _is_own(thing: Any) -> bool:
    module = sys.modules.get(getattr(thing, "__module__", None) or "")
    return module is None or is_users(module)


def _parts(thing: Any) -> Iterator[tuple[str, Any]]:
    """Yield what a callable or an object depends on, by name."""
    if isinstance(thing, functools.partial):
        yield "function", thing.func
        yield from (
            (f"argument {key}", value)
            for key, value in (*enumerate(thing.args), *thing.keywords.items())
        )
    elif inspect.ismethod(thing):
        yield from (("function", thing.__func__), ("owner", thing.__self__))
    elif isinstance(thing, FunctionType):
        yield from _read_by(thing) if _is_own(thing) else ()
    elif isinstance(thing, type):
        for kind in filter(_is_own, thing.__mro__):
            for name, member in vars(kind).items():
                if not name.startswith(("__", "_abc")) or name == "__call__":
                    yield (
                        f"{kind.__name__}.{name}",
                        getattr(member, "fget", getattr(member, "__func__", member)),
                    )
    else:
        yield from _parts(type(thing))
        yield from (
            (f"attribute {name}", value) for name, value in getattr(thing, "__dict__", {}).items()
        )


def _read_by(function: FunctionType) -> Iterator[tuple[str, Any]]:
    if function.__defaults__ or function.__kwdefaults__:
        yield "defaults", (function.__defaults__, function.__kwdefaults__)
    names = sorted(set(_names(function.__code__)))
    read = {name: function.__globals__[name] for name in names if name in function.__globals__}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # It is not assigned yet.
            read[name] = cell.cell_contents
    for name, value in read.items():
        if not isinstance(value, ModuleType):
            yield f"reads {name}", value
        elif is_users(value):
            yield from (
                (f"reads {name}.{own}", vars(value)[own]) for own in names if own in vars(value)
            )


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        yield from _names(constant) if isinstance(constant, CodeType) else ()


def _described(value: Any, ancestors: set[int], depth: int) -> str:
    """Describe a value without its address, which differs from one call to the next."""
    if value is None or isinstance(
        value, numbers.Number | str | bytes | range | PurePath | np.generic
    ):
        return repr(value.item() if isinstance(value, np.generic) else value)
    if isinstance(value, np.ndarray) and value.dtype.kind != "O":
        return f"{value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
    if id(value) in ancestors or depth > _DEEPEST:
        return "..."
    inner = functools.partial(_described, ancestors=ancestors | {id(value)}, depth=depth + 1)
    if isinstance(value, Mapping | set | frozenset):
        items = value.items() if isinstance(value, Mapping) else value
        return f"{{{', '.join(sorted(map(inner, items)))}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(inner, value))}]"
    kind = value if isinstance(value, type | FunctionType) else type(value)
    if kind.__module__.startswith("tspmeta.") and kind is not value:
        return f"{_OURS}{kind.__name__} {inner(_content(value))}>"
    if not (_is_own(kind) or isinstance(value, functools.partial) or inspect.ismethod(value)):
        return str(getattr(value, "__name__", kind.__name__))
    source = ""
    if isinstance(value, FunctionType):
        source = repr([own for own in value.__code__.co_consts if isinstance(own, numbers.Number)])
        with suppress(OSError):
            source = inspect.getsource(value)
    return f"{kind.__name__}({source}{[(name, inner(part)) for name, part in _parts(value)]})"


def _content(ours: Any) -> object:
    """Return what one of our objects holds, without what a release may rearrange or add."""
    if isinstance(ours, Problem):
        return fingerprint(ours)
    fields = dataclasses.fields(ours) if dataclasses.is_dataclass(ours) else ()
    defaults = {field.name: repr(field.default) for field in fields}
    return {
        name: value
        for name, value in getattr(ours, "__dict__", {}).items()
        if not name.startswith("_") and repr(value) != defaults.get(name)
    }
