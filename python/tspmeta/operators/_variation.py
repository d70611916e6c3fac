"""Mutations and crossovers.

Row i of `positions`, `cuts`, `paths` or `starts` says where to change tour i. A stretch runs
from the lower of two positions to the higher, both included.
"""

from numpy.typing import ArrayLike

from tspmeta._model.problem import Problem
from tspmeta._native import variation
from tspmeta._system.machine import require_memory
from tspmeta.operators._arguments import Indices, indices, stream_seed, whole
from tspmeta.operators._backend import host, twinned
from tspmeta.operators._costs import Costs, as_costs


def _parents(first: ArrayLike, second: ArrayLike) -> tuple[Indices, Indices]:
    return indices(first, "first"), indices(second, "second")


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
def double_bridge_mutation(tours: ArrayLike, seed: int) -> Indices:
    """Each tour cut at four random edges into A B C D, and joined as A D C B."""
    return variation.double_bridge_mutation(host(), indices(tours, "tours"), stream_seed(seed))


@twinned
def order_crossover(
    first: ArrayLike, second: ArrayLike, cuts: ArrayLike, *, threads: int | None = None
) -> Indices:
    """OX: each child keeps the stretch of `first` between its cuts, both included, in place.

    The other cities follow in the order they have in `second`, from behind the stretch.
    """
    return variation.order_crossover(host(threads), *_parents(first, second), indices(cuts, "cuts"))


@twinned
def partially_mapped_crossover(
    first: ArrayLike, second: ArrayLike, cuts: ArrayLike, *, threads: int | None = None
) -> Indices:
    """PMX: each child keeps the stretch of `first` between its cuts, both included, in place.

    The other cities stand where they do in `second`, as far as that repeats none.
    """
    parents, ends = _parents(first, second), indices(cuts, "cuts")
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
    parents = _parents(first, second)
    return variation.heuristic_crossover(
        as_costs(costs), *parents, indices(starts, "starts", ndim=1), bool(backwards)
    )


@twinned
def front_crossover(
    first: ArrayLike, second: ArrayLike, cuts: ArrayLike, *, threads: int | None = None
) -> Indices:
    """GGSC-SSA's OX: a stretch of `second`, and then the other cities in `first`'s order."""
    return variation.front_crossover(host(threads), *_parents(first, second), indices(cuts, "cuts"))


@twinned
def graft_crossover(
    first: ArrayLike, second: ArrayLike, paths: ArrayLike, *, threads: int | None = None
) -> Indices:
    """Each child copies a path of `second`, and goes on from its last city in `first`'s order.

    A row of `paths` holds the path's first position and its number of edges.
    """
    return variation.graft_crossover(
        host(threads), *_parents(first, second), indices(paths, "paths")
    )


@twinned
def reorder_crossover(
    first: ArrayLike, second: ArrayLike, paths: ArrayLike, *, threads: int | None = None
) -> Indices:
    """Each child is `first`, with the cities of one path put in `second`'s order and in front.

    A row of `paths` holds the path's first position and its number of edges.
    """
    return variation.reorder_crossover(
        host(threads), *_parents(first, second), indices(paths, "paths")
    )


@twinned
def cycle_crossover(first: ArrayLike, second: ArrayLike, *, threads: int | None = None) -> Indices:
    """CX: every city stands where it does in one parent. The cycles come from the two in turn."""
    return variation.cycle_crossover(host(threads), *_parents(first, second))


@twinned
def position_based_crossover(
    first: ArrayLike, second: ArrayLike, seed: int, *, threads: int | None = None
) -> Indices:
    """POS: a random half of `first` stays in place, and the others come in `second`'s order."""
    return variation.position_based_crossover(
        host(threads), *_parents(first, second), stream_seed(seed)
    )


@twinned
def edge_recombination_crossover(
    first: ArrayLike, second: ArrayLike, seed: int, *, threads: int | None = None
) -> Indices:
    """ERX: each child goes on to the neighbour, in either parent, with the fewest neighbours left.

    It starts where `first` does, and ignores direction. Ties and dead ends are settled at random.
    """
    return variation.edge_recombination_crossover(
        host(threads), *_parents(first, second), stream_seed(seed)
    )
