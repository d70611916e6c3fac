"""What a layout's recogniser says of a table."""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

from tspmeta._model.problem import Problem


class Evidence(IntEnum):
    """Why a table may have a layout. Two claims are a close call if these differ by one at most."""

    POSSIBLE = 1
    """Nothing speaks against it."""
    PATTERN = 2
    """Labels recur as nodes do."""
    SHAPE = 3
    """The cells form a triangle, or a square with an idle diagonal."""
    HEADER = 5
    """The header names the layout's columns."""
    LABELS = 7
    """The header's cells label the rows too."""


class Claim(NamedTuple):
    """The evidence for a layout, and the means to read the table that way."""

    evidence: Evidence
    read: Callable[[], Problem]
