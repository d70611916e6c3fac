"""The scale bar of a map or a plane."""

import math
from typing import NamedTuple

from tspmeta._plot.badges import round_below

_KM_PER_DEGREE = 111.195
_EVEN_LATITUDES = 5  # Over a wider band, the scale differs visibly from top to bottom.


class ScaleBar(NamedTuple):
    """A bar's `width` along x, in the drawing's coordinates, and what it stands for."""

    width: float
    label: str


def scale_bar(width: float, latitudes: tuple[float, float] | None) -> ScaleBar:
    """Return a round bar of at most a quarter of `width`: degrees, if the map has `latitudes`."""
    if latitudes is None:
        length = round_below(width / 4)
        return ScaleBar(length, f"{length:,.12g}")
    south, north = latitudes
    middle = min(89.0, max(-89.0, (south + north) / 2))
    per_degree = _KM_PER_DEGREE * math.cos(math.radians(middle))
    km = round_below(width / 4 * per_degree)
    label = f"{km:,.0f} km" if km >= 1 else f"{km * 1000:.3g} m"
    if north - south > _EVEN_LATITUDES:
        label += f" at {abs(middle):.0f}°{'N' if middle >= 0 else 'S'}"
    return ScaleBar(km / per_degree, label)
