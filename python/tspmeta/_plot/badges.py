"""Where the numbers of the visits go, so that none hides another."""

import math

import numpy as np
from numpy.typing import NDArray

MOST_BADGES = 60
_RINGS = 12


def numbered_steps(count: int) -> NDArray[np.intp]:
    """Return the steps, from 0, to number: all of a few, or else the first and round ones."""
    if count <= MOST_BADGES:
        return np.arange(count)
    every = int(round_below(count / 10))
    return np.append(0, np.arange(every - 1, count, every))


def round_below(value: float) -> float:
    """Return the greatest of 1, 2 and 5 times a power of ten that does not exceed `value`."""
    power = 10.0 ** math.floor(math.log10(value))
    return power * max((digit for digit in (2, 5) if digit * power <= value), default=1)


def spread(
    spots: NDArray[np.float64], gap: float, low: NDArray[np.float64], high: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Return for each spot the nearest place within the bounds that is `gap` from the others."""
    turns = np.exp(2j * np.pi * np.arange(24) / 24)
    # A badge sits on its spot or clear of it, so that the line between them shows.
    offsets = np.append(0, np.outer(gap * (0.9 + 0.45 * np.arange(_RINGS)), turns))
    wanted = spots[:, 0] + 1j * spots[:, 1]
    placed = np.full(len(wanted), np.inf, complex)
    crowded = []
    for badge, spot in enumerate(wanted):
        if np.abs(placed - spot).min() >= gap:
            placed[badge] = spot
        else:
            crowded.append(badge)
    for badge in crowded:
        options = wanted[badge] + offsets
        options = options.real.clip(low[0], high[0]) + 1j * options.imag.clip(low[1], high[1])
        room = np.abs(options[:, None] - placed).min(axis=1)
        placed[badge] = options[np.minimum(room, gap).argmax()]
    return np.column_stack((placed.real, placed.imag))
