from typing import final

import numpy as np
from numpy.typing import NDArray

from . import _Indices, _Reals

@final
class Network:
    def __new__(
        cls, nodes: int, tails: _Indices, heads: _Indices, costs: _Reals, directed: bool
    ) -> Network: ...
    def costs_between(self, stops: _Indices, threads: int, matrix: _Reals) -> None: ...
    def walk(self, stops: _Indices, threads: int) -> list[NDArray[np.uint32]]: ...
