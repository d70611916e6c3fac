"""The steps of the discrete bird swarm. Equations are numbered as in Lin et al. (2018)."""

from __future__ import annotations

from collections.abc import Sequence

from numpy.typing import ArrayLike

from tspmeta._model.problem import Problem
from tspmeta._native import methods
from tspmeta._system.errors import InputError
from tspmeta.operators._arguments import (
    Indices,
    indices,
    integers,
    real,
    stream_seed,
    whole,
)
from tspmeta.operators._backend import reference_backend, twinned
from tspmeta.operators._costs import Costs, Lengths, as_costs

Reinforcement = tuple[int, int | None, float]


@twinned
def forage_or_keep_vigilance(
    fitness: ArrayLike, foraging: float, social: float, centre: float, rival: float, seed: int
) -> list[Reinforcement]:
    """Eq. 17 or 18 for each bird, as reinforcements. `fitness` is lengths, none below 0."""
    weights = real(social, "social"), real(centre, "centre"), real(rival, "rival")
    return methods.forage_or_keep_vigilance(
        integers(fitness, "fitness"), real(foraging, "foraging", 1), *weights, stream_seed(seed)
    )


@twinned
def fly(fitness: ArrayLike, seed: int) -> list[Reinforcement]:
    """Eq. 19 for the producers and Eq. 20 for the scroungers, as reinforcements."""
    return methods.fly(integers(fitness, "fitness"), stream_seed(seed))


class EntropyMatrix:
    """The information entropy matrix of Eq. 9, with the `kept` highest entries of each row.

    Entries are only compared within a row, so the row's sum is left out.
    """

    def __new__(cls, costs: Costs | Problem, kept: int) -> EntropyMatrix:
        """Make the twin instead under the reference backend."""
        if (backend := reference_backend()) is None:
            return super().__new__(cls)
        twin: EntropyMatrix = backend.call(cls.__name__, {"costs": costs, "kept": kept})
        return twin

    def __init__(self, costs: Costs | Problem, kept: int) -> None:
        self._kernel = methods.Entropy(as_costs(costs), whole(kept, "kept"))

    def row(self, city: int) -> list[tuple[int, float]]:
        """Return one city's entries as (city, value), highest first."""
        return self._kernel.row(whole(city, "city", 0))

    def reinforce(self, birds: ArrayLike, reinforcements: Sequence[Reinforcement]) -> None:
        """For each (guide, bird, amount), raise the guide's edges that the bird lacks.

        With None for the bird, all of the guide's edges rise.
        """
        tours = indices(birds, "birds")
        try:
            self._kernel.reinforce(tours, list(reinforcements))
        except InputError:
            raise
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(f"reinforcements must be (guide, bird, amount): {error}") from None

    def perform_operators(
        self,
        birds: ArrayLike,
        moves: int,
        top: int,
        seed: int,
        *,
        linking: bool = False,
        segment: int = 1,
        temperature: float = 0.0,
    ) -> tuple[Indices, Lengths]:
        """Run Algorithm 3 `moves` times on each bird; return the tours and their lengths.

        It draws a city and one of the `top` entries in its row, and makes the best of reverse,
        swap and insert if that gains. The options are those of `tspmeta.DBSA`.
        """
        return self._kernel.perform_operators(
            indices(birds, "birds"),
            whole(moves, "moves", 0, 2**63),
            whole(top, "top"),
            bool(linking),
            whole(segment, "segment"),
            real(temperature, "temperature"),
            stream_seed(seed),
        )
