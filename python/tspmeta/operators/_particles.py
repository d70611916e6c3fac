"""The steps of the particle swarms (Yousefikhoshbakht 2021)."""

from numpy.typing import ArrayLike

from tspmeta._model.problem import Problem
from tspmeta._native import methods
from tspmeta.operators._arguments import (
    Indices,
    Reals,
    indices,
    real,
    reals,
    several_reals,
    stream_seed,
    whole,
)
from tspmeta.operators._backend import host, twinned
from tspmeta.operators._costs import Costs, Lengths, as_costs


@twinned
def insert_common_runs(
    costs: Costs | Problem,
    particles: ArrayLike,
    bests: ArrayLike,
    guides: ArrayLike,
    choices: ArrayLike,
    seed: int,
    *,
    forgetting: float = 0.0,
    shuffle: bool = False,
) -> tuple[Indices, Lengths]:
    """Give particle i the runs common to `bests[i]` and `guides[choices[i]]`; with the lengths.

    A run goes where the particle first meets one of its cities, or with `shuffle` anywhere.
    `forgetting` is the chance that a common edge is left out.
    """
    swarm = indices(particles, "particles"), indices(bests, "bests")
    leaders = indices(guides, "guides"), indices(choices, "choices", ndim=1)
    arguments = *swarm, *leaders, real(forgetting, "forgetting", 1), bool(shuffle)
    return methods.insert_common_runs(as_costs(costs), *arguments, stream_seed(seed))


@twinned
def four_searches(
    costs: Costs | Problem, tours: ArrayLike, *, neighbours: int = 40
) -> tuple[Indices, Lengths]:
    """Descend by insert, exchange, 2-opt and 3-inverse among near cities; with the lengths."""
    return methods.descend(
        as_costs(costs), indices(tours, "tours"), whole(neighbours, "neighbours")
    )


@twinned
def move_particles(
    positions: ArrayLike,
    velocities: ArrayLike,
    bests: ArrayLike,
    leader: int,
    steering: tuple[float, float, float, float],
    seed: int,
    *,
    threads: int | None = None,
) -> tuple[Reals, Reals]:
    """The next positions and velocities of the classic swarm, whose best is `bests[leader]`.

    `steering` holds the inertia, c1, c2 and the largest speed.
    """
    swarm = reals(positions, "positions"), reals(velocities, "velocities"), reals(bests, "bests")
    settings = whole(leader, "leader", 0), several_reals(steering, "steering", 4), stream_seed(seed)
    return methods.move_particles(host(threads), *swarm, *settings)
