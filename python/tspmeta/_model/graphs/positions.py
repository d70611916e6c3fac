"""Where the nodes of a networkx graph lie."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Each spelling of x and y, and whether it says that they are degrees.
_ATTRIBUTES = {
    ("x", "y"): False,
    ("lon", "lat"): True,
    ("lng", "lat"): True,
    ("longitude", "latitude"): True,
    ("pos",): False,
}


def node_positions(graph: Any) -> tuple[NDArray[np.float64] | None, bool]:
    """Return each node's x and y if all have them, and whether they are longitude and latitude."""
    for names, are_degrees in _ATTRIBUTES.items():
        try:
            rows = [[data[name] for name in names] for _, data in graph.nodes(data=True)]
            positions = np.array(rows, np.float64).reshape(len(rows), -1)[:, :2]
        except (KeyError, TypeError, ValueError):
            continue
        if positions.shape[1] == 2 and np.isfinite(positions).all():
            is_on_map = are_degrees or _is_geographic(graph.graph.get("crs"))
            return positions, is_on_map and bool((np.abs(positions) <= (180, 90)).all())
    return None, False


def _is_geographic(crs: Any) -> bool:
    """Take osmnx's note of the coordinate system, as text or as pyproj's object."""
    return getattr(crs, "is_geographic", False) or str(crs).lower() in (
        "epsg:4326",
        "4326",
        "wgs84",
    )
