"""Random keys, which let a method for real vectors search tours."""

from numpy.typing import ArrayLike

from tspmeta._native import variation
from tspmeta.operators._arguments import (
    Indices,
    Reals,
    indices,
    real,
    reals,
    reals_or_nan,
    stream_seed,
)
from tspmeta.operators._backend import host, twinned


@twinned
def decode_keys(
    keys: ArrayLike, ties: ArrayLike | None = None, *, threads: int | None = None
) -> Indices:
    """For each row of one key per city, the tour that visits the cities by rising key.

    Cities with equal keys keep the order they have in the tours `ties`, or else go by index.
    """
    order = None if ties is None else indices(ties, "ties")
    return variation.decode_keys(host(threads), reals(keys, "keys"), order)


@twinned
def encode_keys(tours: ArrayLike, keys: ArrayLike, *, threads: int | None = None) -> Reals:
    """The values in each row of `keys`, dealt out again so that they decode to that row's tour."""
    return variation.encode_keys(host(threads), indices(tours, "tours"), reals(keys, "keys"))


@twinned
def redraw_keys(keys: ArrayLike, bound: float, seed: int, *, threads: int | None = None) -> Reals:
    """The keys, with each that is NaN or outside ±`bound` drawn anew from inside."""
    rows = reals_or_nan(keys, "keys")
    return variation.redraw_keys(host(threads), rows, real(bound, "bound"), stream_seed(seed))
