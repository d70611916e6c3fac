"""The entrants of data/a475b70, a study that the release at that commit stored.

A study knows a user's method by its source text, so the two below must stay as they are.
"""

from dataclasses import dataclass

import numpy as np
import tspmeta


def shuffling(search):
    while True:
        yield search.rng.permutation(len(search.costs))


@dataclass(frozen=True, kw_only=True)
class SmallGA(tspmeta.GA):
    population: int = tspmeta.parameter(6, "the number of tours", low=2)


INSTANCES = {
    "map": tspmeta.Problem.from_points(np.random.default_rng(0).integers(99, size=(12, 2)))
}
METHODS = [
    *("auto", "exact", "ils", "eax", "ga", "sa", "aco", "gwo", "afsa", "bso", "ssa", "pso"),
    *(name + plus for name in ("agbso", "ggsc-ssa", "dbsa", "mpso", "aeo") for plus in ("", "+")),
    tspmeta.AGBSO(population=10),
    tspmeta.BSO(tour_operators=True),
    tspmeta.DBSA(temperature=1.0, linking=True),
    tspmeta.EAX(population=4),
    tspmeta.GGSCSSA(population=20, local_search="lin-kernighan"),
    tspmeta.PSO(inertia=0.5),
    SmallGA(),
    shuffling,
]
