from collections.abc import Callable
from typing import TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from . import clustering as clustering
from . import construct as construct
from . import costs as costs
from . import cutting as cutting
from . import measure as measure
from . import methods as methods
from . import moves as moves
from . import networks as networks
from . import proof as proof
from . import rules as rules
from . import search as search
from . import spatial as spatial
from . import tables as tables
from . import variation as variation

_Indices: TypeAlias = NDArray[np.int32]
_Lengths: TypeAlias = NDArray[np.int64]
_Reals: TypeAlias = NDArray[np.float64]
_Measured: TypeAlias = tuple[_Indices, _Lengths]

__version__: str

class KernelStopped(BaseException): ...

@final
class Context:
    def __new__(
        cls,
        threads: int,
        seconds: float | None = None,
        is_cancelled: Callable[[], bool] | None = None,
    ) -> Context: ...
    @property
    def threads(self) -> int: ...
    def expire(self) -> None: ...
