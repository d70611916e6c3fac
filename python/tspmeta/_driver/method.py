"""The base of every method: typed, validated parameters and a loop."""

from __future__ import annotations

import dataclasses
import math
import types
import typing
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from tspmeta._driver.search import Search
from tspmeta._driver.stops import Stops
from tspmeta._system.errors import InputError
from tspmeta._system.numbers import checked_float, checked_integer
from tspmeta._system.wording import suggestion

__all__ = ["Method", "Parameter", "Solver", "Stops", "describe", "parameter", "with_settings"]

_Value = TypeVar("_Value")
_Method = TypeVar("_Method", bound="Method")

_DEFAULT_ITERATIONS = 1_000
_LARGEST_INTEGER = 2**31 - 1
_WORDS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def parameter(
    default: _Value,
    help: str,
    *,
    low: float = -math.inf,
    high: float = math.inf,
    choices: Sequence[object] = (),
) -> _Value:
    """Declare a method's parameter, with the values that it accepts."""
    limits = {"help": help, "low": low, "high": high, "choices": choices}
    return dataclasses.field(default=default, metadata=limits)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Method:
    """A search method and its parameters. Subclass it as a frozen dataclass and write `run`.

    Attributes:
        takes_rules: Set it to False in a method that judges tours by their edges alone. A problem
            with rules is then refused before the method starts.
    """

    takes_rules = True

    def run(self, search: Search) -> Iterator[Any]:
        """Search, yielding once per iteration. A yielded tour or population is evaluated."""
        raise NotImplementedError(f"{type(self).__name__} must define run(self, search).")

    def stops(self, cities: int) -> Stops:
        """Return the limits that hold when the user gives none."""
        return Stops(iterations=_DEFAULT_ITERATIONS)

    def memory(self, cities: int) -> int:
        """Return about how many bytes a run needs, so that a hopeless one is refused at once."""
        return 0

    def __post_init__(self) -> None:
        """Check every declared parameter against its type and range."""
        fields = _parameters(self)
        kinds = kinds_of(self) if fields else {}
        for field in fields:
            value = _checked(getattr(self, field.name), field, kinds[field.name])
            object.__setattr__(self, field.name, value)


class Solver(Method):
    """A method that drives a native search or an outside program, and not the operators.

    It has no twin. It never sums lengths, so its costs take the finest scale, which proofs need.
    """


class Parameter(NamedTuple):
    """One parameter of a method, as the command line lists it."""

    name: str
    value: object
    help: str
    choices: Sequence[object]


def describe(method: Method) -> list[Parameter]:
    """List a method's parameters with their present values."""
    return [
        Parameter(f.name, getattr(method, f.name), f.metadata["help"], f.metadata["choices"])
        for f in _parameters(method)
    ]


def with_settings(method: _Method, settings: Mapping[str, str]) -> _Method:
    """Return `method` with parameters changed to values given as text."""
    names = [field.name for field in _parameters(method)]
    changes: dict[str, Any] = {}
    for given, text in settings.items():
        name = given.replace("-", "_")
        if name not in names:
            raise InputError(
                f"{type(method).__name__} has no parameter {given!r}.{suggestion(name, names)} "
                f"Its parameters are: {', '.join(names) or 'none'}."
            )
        changes[name] = _parsed(text, kinds_of(method)[name])
    return dataclasses.replace(method, **changes)


def _parameters(method: Method) -> list[dataclasses.Field[Any]]:
    return [field for field in dataclasses.fields(method) if "help" in field.metadata]


def kinds_of(method: Method) -> dict[str, tuple[object, ...]]:
    """Return the types that each field allows."""
    return {
        name: typing.get_args(hint) if isinstance(hint, types.UnionType) else (hint,)
        for name, hint in typing.get_type_hints(type(method)).items()
    }


def _parsed(text: str, kinds: tuple[object, ...]) -> object:
    """Convert text to an allowed type; what does not convert is left for `_checked` to refuse."""
    if type(None) in kinds and text.lower() == "none":
        return None
    if bool in kinds:
        return {**_WORDS, "1": True, "0": False}.get(text.lower(), text)
    for kind in (int, float):
        if kind in kinds:
            try:
                return kind(text)
            except ValueError:
                continue
    return text


def _checked(value: object, field: dataclasses.Field[Any], kinds: tuple[object, ...]) -> object:
    name, low, high = field.name, field.metadata["low"], field.metadata["high"]
    choices = field.metadata["choices"]
    if value is None and type(None) in kinds:
        return None
    if choices and value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(str, choices))}, not {value!r}.")
    if bool in kinds:
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"{name} must be True or False, not {value!r}.")
        return bool(value)
    if float in kinds:
        return checked_float(value, name, low, high)
    if int in kinds:
        return checked_integer(value, name, low, min(high, _LARGEST_INTEGER))
    return value
