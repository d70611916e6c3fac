"""Where a problem came from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.graphs.stops import NetworkStops
from tspmeta._tables.naming import Naming
from tspmeta._tables.table import Table


@dataclass(frozen=True, eq=False)
class Source:
    """What files, pictures and messages need to know of a problem. No solver reads it.

    Attributes:
        table: The table that the cities were read from, to be written back in visiting order.
        reading: How a file was understood, in words.
        positions: Where to draw the cities of a matrix.
        is_on_map: Whether those positions are longitudes and latitudes.
        is_in_seconds: Whether the costs are a router's times.
        projection: The coordinate system of projected points or positions.
        naming: The columns of a table in which a city's name is looked for.
        stops: The network that the cities lie in, and their nodes.
        other_columns: What a frame of points held besides the coordinates.
    """

    table: Table | None = None
    reading: str = ""
    positions: NDArray[np.float64] | None = None
    is_on_map: bool = False
    is_in_seconds: bool = False
    projection: str | None = None
    naming: Naming | None = None
    stops: NetworkStops | None = None
    other_columns: Table | None = None
