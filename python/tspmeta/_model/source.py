"""Where a problem came from."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.stops import NetworkStops


@dataclass(frozen=True, eq=False)
class Source:
    """What files, pictures and messages need to know of a problem. No solver reads it.

    Attributes:
        table: The table that the cities were read from, to be written back in visiting order.
        reading: How a file was understood, in words.
        positions: Where to draw the cities of a matrix.
        is_on_map: Whether those positions are longitudes and latitudes.
        stops: The network that the cities lie in, and their nodes.
    """

    table: Any = None
    reading: str = ""
    positions: NDArray[np.float64] | None = None
    is_on_map: bool = False
    stops: NetworkStops | None = None
