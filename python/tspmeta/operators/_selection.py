"""Selection and replacement."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta._model.problem import Problem
from tspmeta._native import variation
from tspmeta._system.errors import InputError
from tspmeta.operators._arguments import (
    Indices,
    indices,
    integers,
    reals,
    stream_seed,
    whole,
)
from tspmeta.operators._backend import host, twinned
from tspmeta.operators._costs import Costs, Lengths, as_costs

_LARGEST_TOURNAMENT = 10**6


@twinned
def tournament_selection(lengths: ArrayLike, count: int, seed: int, *, size: int = 2) -> Indices:
    """`count` members, each the shortest of `size` that are drawn with replacement."""
    draws = whole(count, "count", 0), stream_seed(seed), whole(size, "size", 1, _LARGEST_TOURNAMENT)
    return variation.tournament_selection(host(), integers(lengths, "lengths"), *draws)


@twinned
def roulette_selection(weights: ArrayLike, count: int, seed: int) -> Indices:
    """`count` members, each drawn in proportion to its weight; uniformly if all weights are 0.

    Lengths can be zero or negative, so `lengths.max() - lengths` is safer than `1 / lengths`.
    """
    draws = whole(count, "count", 0), stream_seed(seed)
    return variation.roulette_selection(host(), reals(weights, "weights", ndim=1), *draws)


@twinned
def greedy_replacement(
    tours: ArrayLike, lengths: ArrayLike, offers: ArrayLike, offer_lengths: ArrayLike
) -> tuple[Indices, Lengths, NDArray[np.bool_]]:
    """Let each offer replace its tour if it is shorter; return tours, lengths, and which did."""
    old, new = indices(tours, "tours"), indices(offers, "offers")
    known, offered = integers(lengths, "lengths"), integers(offer_lengths, "offer_lengths")
    if old.shape != new.shape or not len(old) == len(known) == len(offered):
        raise InputError(
            f"tours {old.shape}, lengths {known.shape}, offers {new.shape} and "
            f"offer_lengths {offered.shape} do not match"
        )
    replaced = offered < known
    return np.where(replaced[:, None], new, old), np.minimum(offered, known), replaced


@twinned
def adopt_parts(
    costs: Costs | Problem, tours: ArrayLike, offers: ArrayLike
) -> tuple[Indices, Lengths]:
    """Let each tour take over those changes of its offer that do no harm; return tours and lengths.

    The edges that only one of the two has fall into connected parts. Best first, each part that
    is no longer in the offer is adopted, if a single tour remains.
    """
    pairs = indices(tours, "tours"), indices(offers, "offers")
    return variation.adopt_parts(as_costs(costs), *pairs)
