"""Where the nodes of a networkx graph lie."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._tables.systems import is_geographic

# Each spelling of x and y, and whether it says that they are degrees.
_ATTRIBUTES = {
    ("x", "y"): False,
    ("lon", "lat"): True,
    ("lng", "lat"): True,
    ("longitude", "latitude"): True,
    ("pos",): False,
}


def node_positions(graph: Any) -> tuple[NDArray[np.float64] | None, bool, str | None]:
    """Return the nodes' x and y if all have them, whether they are degrees, and the projection."""
    system = graph.graph.get("crs")  # As osmnx notes it: text, or pyproj's object.
    for names, are_degrees in _ATTRIBUTES.items():
        try:
            rows = [[data[name] for name in names] for _, data in graph.nodes(data=True)]
            positions = np.array(rows, np.float64).reshape(len(rows), -1)[:, :2]
        except (KeyError, TypeError, ValueError):
            continue
        if positions.shape[1] == 2 and np.isfinite(positions).all():
            with suppress(LookupError):  # Saving a map tells why the system is not known.
                are_degrees = are_degrees or (system is not None and is_geographic(str(system)))
            projection = None if are_degrees or system is None else str(system)
            return positions, are_degrees and bool((abs(positions) <= (180, 90)).all()), projection
    return None, False, None
