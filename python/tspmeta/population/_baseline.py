"""A paper's baseline is its method with other defaults."""

from __future__ import annotations

import dataclasses
from typing import TypeVar

from tspmeta._driver.method import Method

_Value = TypeVar("_Value")


def inherited(method: type[Method], name: str, default: _Value) -> _Value:
    """Declare a parameter of `method` again in a subclass, with another default."""
    declared = next(field for field in dataclasses.fields(method) if field.name == name)
    return dataclasses.field(default=default, metadata=declared.metadata)
