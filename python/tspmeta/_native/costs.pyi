from typing import Any, TypeAlias, final

from numpy.typing import NDArray
from typing_extensions import Self, disjoint_base

from . import Context, _Indices, _Lengths

@disjoint_base
class IntegerCosts:
    def __new__(
        cls,
        data: NDArray[Any],
        metric: str,
        symmetric: bool,
        integral: bool,
        open: bool,
        required: list[tuple[int, int]],
        is_summed: bool,
        context: Context,
    ) -> Self: ...
    def __len__(self) -> int: ...

@final
class Facts:
    @property
    def symmetric(self) -> bool: ...
    @property
    def floor(self) -> int: ...
    @property
    def unit(self) -> float: ...
    @property
    def is_identity(self) -> bool: ...
    @property
    def dimension(self) -> int: ...
    @property
    def has_missing(self) -> bool: ...

def facts(costs: IntegerCosts) -> Facts: ...
def least_length(costs: IntegerCosts, steps: int) -> int | float: ...
def matrix(costs: IntegerCosts) -> _Lengths: ...
def between(costs: IntegerCosts, tails: _Indices, heads: _Indices) -> _Lengths: ...
def take_rescued(costs: IntegerCosts) -> _Indices | None: ...

# IntegerCosts lend their context; a number is a count of threads.
_Host: TypeAlias = IntegerCosts | int
