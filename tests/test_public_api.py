"""Pins what outside programs rely on. After a deliberate change: python tests/test_public_api.py"""

import dataclasses
import importlib
import inspect
import pkgutil
import re
from pathlib import Path

import tspmeta
from tspmeta._cli.entry import COMMANDS
from tspmeta._methods.registry import presets

SNAPSHOT = Path(__file__).with_name("public_api.txt")


def public_modules(module=tspmeta):
    yield module
    for found in pkgutil.iter_modules(getattr(module, "__path__", [])):
        if not found.name.startswith("_"):
            yield from public_modules(importlib.import_module(f"{module.__name__}.{found.name}"))


def signature(function):
    """Leave out annotations, whose text varies with the versions of Python and NumPy."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # An exception that keeps the built-in constructor.
        return "(...)"
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


def is_ours(thing):
    return getattr(thing, "__module__", "").startswith("tspmeta")


def describe(name, value):
    if inspect.isclass(value):
        made_only_by_solve = value in (
            tspmeta.Search,
            tspmeta.Result,
            tspmeta.Progress,
            tspmeta.Step,
        )
        yield name if made_only_by_solve else f"{name}{signature(value)}"
        bases = [base.__name__ for base in value.__mro__[1:] if is_public_base(base)]
        if bases:
            yield f"{name} is a {', '.join(bases)}"
        members = {member for kind in value.__mro__ if is_ours(kind) for member in vars(kind)}
        if dataclasses.is_dataclass(value):
            members |= {field.name for field in dataclasses.fields(value)}
        elif is_ours(value.__init__):
            members |= set(re.findall(r"self\.(\w+)[^=\n(]* = ", inspect.getsource(value.__init__)))
        for member in sorted(members):
            if not member.startswith("_") or member in ("__len__", "__iter__", "__getitem__"):
                yield from describe(f"{name}.{member}", getattr(value, member, None))
    elif callable(value):
        yield f"{name}{signature(value)}"
    else:
        yield name


def is_public_base(kind):
    return kind.__name__ in tspmeta.__all__ or (kind is not object and not is_ours(kind))


def public_api():
    for module in public_modules():
        for name in sorted(module.__all__):
            yield from describe(f"{module.__name__}.{name}", getattr(module, name))
    yield from (f"method {name}" for name in presets())
    for name in sorted(COMMANDS):
        for own in importlib.import_module(f"tspmeta._cli.{name}").parser().declared:
            yield f"command {name} {' '.join(own.option_strings) or own.dest}"


def test_public_names_and_signatures_match_the_snapshot():
    assert list(public_api()) == SNAPSHOT.read_text("utf-8").splitlines(), __doc__


def test_every_public_function_and_class_is_documented():
    undocumented = [
        f"{module.__name__}.{name}"
        for module in public_modules()
        for name in module.__all__
        if callable(getattr(module, name)) and not getattr(module, name).__doc__
    ]
    assert undocumented == []


if __name__ == "__main__":
    SNAPSHOT.write_text("".join(f"{line}\n" for line in public_api()), "utf-8")
