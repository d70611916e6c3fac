"""The steps of simulated annealing and of the ant colony."""

from numpy.typing import ArrayLike

from tspmeta._model.problem import Problem
from tspmeta._native import methods
from tspmeta._system.machine import require_memory
from tspmeta.operators._arguments import Indices, indices, real, reals, stream_seed, whole
from tspmeta.operators._backend import twinned
from tspmeta.operators._costs import Costs, Lengths, as_costs


@twinned
def anneal(
    costs: Costs | Problem,
    tours: ArrayLike,
    moves: int,
    temperature: float,
    seed: int,
    *,
    neighbours: int = 12,
    segment: int = 3,
) -> tuple[Indices, Lengths]:
    """Try `moves` random moves on each tour under the Metropolis rule; return tours and lengths.

    A move links a city to one of its `neighbours`, by 2-opt or by carrying up to `segment` cities.
    """
    sizes = (
        whole(neighbours, "neighbours"),
        whole(moves, "moves", 0, 2**63),
        whole(segment, "segment"),
    )
    chances = real(temperature, "temperature"), stream_seed(seed)
    return methods.anneal(as_costs(costs), indices(tours, "tours"), *sizes, *chances)


@twinned
def walk_ants(
    costs: Costs | Problem, appeal: ArrayLike, count: int, seed: int
) -> tuple[Indices, Lengths]:
    """The tours of `count` ants, and their lengths.

    An ant picks an unvisited city in proportion to `appeal`, which has the shape of
    `neighbour_lists`. When none of those is left, it goes to the nearest.
    """
    costs, count = as_costs(costs), whole(count, "count", 0)
    require_memory(4 * count * len(costs), f"Making {count:,} tours")
    return methods.walk_ants(costs, reals(appeal, "appeal"), count, stream_seed(seed))
