from typing import Any, TypeAlias, final

from numpy.typing import NDArray

from . import _Indices, _Lengths, _Reals

@final
class Costs:
    @staticmethod
    def from_points(
        points: _Reals, metric: str, open: bool, required: list[tuple[int, int]], threads: int
    ) -> Costs: ...
    @staticmethod
    def from_matrix(
        matrix: NDArray[Any],
        symmetric: bool,
        cap: float | None,
        open: bool,
        required: list[tuple[int, int]],
        threads: int,
    ) -> Costs: ...
    def __len__(self) -> int: ...
    @property
    def floor(self) -> int: ...
    @property
    def penalty(self) -> int: ...
    @property
    def unit(self) -> float: ...
    @property
    def origin(self) -> float: ...
    @property
    def exact(self) -> bool: ...
    def set_deadline(self, seconds: float | None) -> None: ...
    def matrix(self) -> _Lengths: ...
    def length(self, tour: _Indices) -> int: ...

# Costs lend their threads and deadline; a number is a count of threads.
_Host: TypeAlias = Costs | int
