"""Twins of the random-key operators."""

from numpy.typing import ArrayLike

from tspmeta.reference._random import Random
from tspmeta.reference._types import Indices, Reals, keys_like, lists, tours_like


def decode_keys(
    keys: ArrayLike, ties: ArrayLike | None = None, *, threads: int | None = None
) -> Indices:
    """The cities by rising key; Python's sort keeps equal ones in the order given."""
    rows = lists(keys)
    orders = [list(range(len(row))) for row in rows] if ties is None else lists(ties)
    return tours_like(
        keys, [sorted(order, key=row.__getitem__) for row, order in zip(rows, orders, strict=True)]
    )


def encode_keys(tours: ArrayLike, keys: ArrayLike, *, threads: int | None = None) -> Reals:
    """Give a tour's first city the least key, its second the next, and so on."""
    rows = lists(keys)
    for tour, row in zip(lists(tours), rows, strict=True):
        for city, key in zip(tour, sorted(row), strict=True):
            row[city] = key
    return keys_like(keys, rows)


def redraw_keys(keys: ArrayLike, bound: float, seed: int, *, threads: int | None = None) -> Reals:
    """Draw anew each key that is not within the bounds."""
    rows = []
    for index, row in enumerate(lists(keys)):
        random = Random.stream(seed, index)
        rows.append([key if abs(key) <= bound else bound * (2 * random.unit() - 1) for key in row])
    return keys_like(keys, rows)
