"""The methods in the papers' tables, our other readings of them, and controls for their ideas."""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from tspmeta._driver.method import Method
from tspmeta._driver.search import Search
from tspmeta._methods.classics.pso import PSO
from tspmeta._methods.papers.aeo import AEO
from tspmeta._methods.papers.agbso import AGBSO, BSO
from tspmeta._methods.papers.dbsa import DBSA
from tspmeta._methods.papers.ggsc_ssa import GGSCSSA, SSA
from tspmeta._methods.papers.mpso import MPSO
from tspmeta._methods.registry import presets
from tspmeta._methods.support.population import KeyPopulation, Keys, Population, Rows
from tspmeta.operators._costs import Lengths, Tours

_ABLATIONS: dict[str, Method] = {
    "bso1": BSO(ward=True),
    "bso2": BSO(tour_operators=True),
    "bso3": BSO(greedy_start=True),
    "ssa1": SSA(greedy_start=True),
    "ssa2": SSA(genetic=True),
    "ssa3": SSA(sine_cosine=True),
}

READINGS: dict[str, Method] = {
    "bso": BSO(tour_operators=True),
    "ggsc-ssa": GGSCSSA(greedy_scroungers=True),
    "dbsa": presets()["dbsa-annealed"],
    "pso": PSO(local_search="one-2-opt-move"),
}
"""For a method that misses its figures, the change that comes nearest to them."""

CONTROLS = {
    "agbso": "clusters are drawn at random",
    "ggsc-ssa": "the sparrows' equations give random keys",
    "dbsa": "the entropy matrix is never updated",
    "mpso": "a particle's only guide is its own best",
    "aeo": "production, consumption and decomposition give random keys",
}
"""What is switched off in the control for each paper's `+` method."""


def printed(name: str) -> Method:
    """Return the method that a table calls so."""
    return _ABLATIONS.get(name) or presets()[name]


def control(paper: str) -> Method:
    """Return the paper's `+` method without the paper's own mechanism."""
    tuned = presets()[f"{paper}+"]
    if isinstance(tuned, DBSA):
        return replace(tuned, social=0, centre=0, rival=0, flight_interval=2**31 - 1)
    kinds: dict[str, type[Method]] = {
        "agbso": RandomClusters,
        "ggsc-ssa": RandomSparrows,
        "mpso": LoneParticles,
        "aeo": RandomOrganisms,
    }
    return kinds[paper](**{field.name: getattr(tuned, field.name) for field in fields(tuned)})


@dataclass(frozen=True, kw_only=True)
class RandomClusters(AGBSO):
    """AG-BSO with equal clusters of random members."""

    def _cluster(self, search: Search, members: Population) -> NDArray[np.int32]:
        return (search.rng.permutation(self.population) % self.clusters).astype(np.int32)


@dataclass(frozen=True, kw_only=True)
class RandomSparrows(GGSCSSA):
    """GGSC-SSA with its crossover, and random keys in place of Eq. 5 to 10."""

    def _produce(self, search: Search, flock: KeyPopulation, rows: Rows) -> None:
        flock.offer_keys(rows, search.rng.uniform(-1, 1, (len(rows), len(search.costs))))

    def _scrounge(
        self, search: Search, flock: KeyPopulation, ranking: Rows, producers: int
    ) -> None:
        self._produce(search, flock, ranking[producers:])

    def _flee(self, search: Search, flock: KeyPopulation) -> None:
        watchers = round(self.watchers * self.population)
        self._produce(search, flock, search.rng.permutation(self.population)[:watchers])


@dataclass(frozen=True, kw_only=True)
class LoneParticles(MPSO):
    """MPSO without gbest and gcbest."""

    def _guides(
        self, search: Search, particles: Tours, lengths: Lengths, bests: Tours
    ) -> tuple[Tours, Tours]:
        return bests, np.arange(len(bests), dtype=np.int32)


@dataclass(frozen=True, kw_only=True)
class RandomOrganisms(AEO):
    """AEO with random keys in place of Eq. 7 to 13."""

    def _consume(self, search: Search, keys: Keys, best: Keys) -> Keys:
        return search.rng.uniform(keys.min(), keys.max(), keys.shape)

    _decompose = _consume
