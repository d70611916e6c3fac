"""Mutations and crossovers.

They draw nothing themselves: row i of `positions`, `cuts` or `starts` says where to change
tour i. A stretch runs from the lower of two positions to the higher, both included.
"""

from numpy.typing import ArrayLike

from tspmeta._model.problem import Problem
from tspmeta._native import variation
from tspmeta._system.machine import require_memory
from tspmeta.operators._arguments import Indices, indices, stream_seed, whole
from tspmeta.operators._backend import host, twinned
from tspmeta.operators._costs import Costs, as_costs


@twinned
def random_positions(count: int, cities: int, seed: int) -> Indices:
    """`count` random pairs of different positions, for a mutation or a crossover."""
    count, cities = whole(count, "count", 0), whole(cities, "cities")
    require_memory(8 * count, f"Drawing {count:,} pairs")
    return variation.random_positions(host(), count, cities, stream_seed(seed))


@twinned
def exchange_mutation(tours: ArrayLike, positions: ArrayLike) -> Indices:
    """Each tour with the cities at its two positions exchanged."""
    return variation.exchange_mutation(
        host(), indices(tours, "tours"), indices(positions, "positions")
    )


@twinned
def insert_mutation(tours: ArrayLike, positions: ArrayLike) -> Indices:
    """Each tour with the city at its first position moved to its second."""
    return variation.insert_mutation(
        host(), indices(tours, "tours"), indices(positions, "positions")
    )


@twinned
def reverse_mutation(tours: ArrayLike, positions: ArrayLike) -> Indices:
    """Each tour with the stretch between its two positions, both included, reversed."""
    return variation.reverse_mutation(
        host(), indices(tours, "tours"), indices(positions, "positions")
    )


@twinned
def order_crossover(
    first: ArrayLike, second: ArrayLike, cuts: ArrayLike, *, threads: int | None = None
) -> Indices:
    """OX: each child keeps the stretch of `first` between its cuts, both included, in place.

    The other cities follow in the order they have in `second`, from behind the stretch.
    """
    parents = indices(first, "first"), indices(second, "second")
    return variation.order_crossover(host(threads), *parents, indices(cuts, "cuts"))


@twinned
def partially_mapped_crossover(
    first: ArrayLike, second: ArrayLike, cuts: ArrayLike, *, threads: int | None = None
) -> Indices:
    """PMX: each child keeps the stretch of `first` between its cuts, both included, in place.

    The other cities stand where they do in `second`, as far as that repeats none.
    """
    parents, ends = (indices(first, "first"), indices(second, "second")), indices(cuts, "cuts")
    return variation.partially_mapped_crossover(host(threads), *parents, ends)


@twinned
def heuristic_crossover(
    costs: Costs | Problem,
    first: ArrayLike,
    second: ArrayLike,
    starts: ArrayLike,
    *,
    backwards: bool = False,
) -> Indices:
    """From a city in `starts`, each child goes to the nearer of its parents' next unvisited cities.

    `second` wins a tie. With `backwards` the child grows from its end, by the cities before.
    """
    parents = indices(first, "first"), indices(second, "second")
    return variation.heuristic_crossover(
        as_costs(costs), *parents, indices(starts, "starts", ndim=1), bool(backwards)
    )
