"""The steps of brain storm optimisation. Equations are numbered as in Wu and Fu (2020)."""

from numpy.typing import ArrayLike

from tspmeta._model.problem import Problem
from tspmeta._native import methods
from tspmeta.operators._arguments import (
    Indices,
    Reals,
    indices,
    integers,
    real,
    reals,
    several_reals,
    stream_seed,
)
from tspmeta.operators._backend import host, twinned
from tspmeta.operators._costs import Costs, as_costs


@twinned
def choose_sources(
    labels: ArrayLike, lengths: ArrayLike, chances: tuple[float, float, float], seed: int
) -> tuple[list[int], Indices]:
    """Each cluster's shortest member, and for each member the two that its idea comes from.

    The `chances` are those of one cluster, of its centre, and of two clusters' centres. An idea
    from one cluster has the same source twice.
    """
    members = indices(labels, "labels", ndim=1), integers(lengths, "lengths")
    return methods.choose_sources(
        *members, several_reals(chances, "chances", 3, 1), stream_seed(seed)
    )


@twinned
def blend_keys(
    keys: ArrayLike, sources: ArrayLike, step: float, seed: int, *, threads: int | None = None
) -> Reals:
    """Eq. 4 and 5: a random blend of each pair of sources, plus Gaussian noise of up to `step`."""
    rows = reals(keys, "keys"), indices(sources, "sources")
    return methods.blend_keys(host(threads), *rows, real(step, "step"), stream_seed(seed))


@twinned
def breed_tours(costs: Costs | Problem, tours: ArrayLike, sources: ArrayLike, seed: int) -> Indices:
    """From one source, an exchange of two cities; from two, their shorter heuristic child."""
    rows = indices(tours, "tours"), indices(sources, "sources")
    return methods.breed_tours(as_costs(costs), *rows, stream_seed(seed))
