"""The `+` methods, each with one part switched off."""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._driver.method import Method
from tspmeta._driver.search import Search
from tspmeta._methods.papers.aeo import AEO
from tspmeta._methods.papers.agbso import AGBSO
from tspmeta._methods.papers.dbsa import DBSA
from tspmeta._methods.papers.ggsc_ssa import GGSCSSA
from tspmeta._methods.papers.mpso import MPSO
from tspmeta._methods.registry import presets
from tspmeta._methods.support.population import KeyPopulation, Keys, Population, Rows
from tspmeta.operators._costs import Lengths, Tours


class Control(NamedTuple):
    """The part that is off, what happens instead, and the method that does so."""

    part: str
    change: str
    method: Method


def controls(paper: str) -> list[Control]:
    """Return the controls for the paper's mechanism, for any crossover, and for Lin-Kernighan."""
    tuned = presets()[f"{paper}+"]
    values = {field.name: getattr(tuned, field.name) for field in fields(tuned)}
    parts: list[tuple[str, _Switch | None]] = [
        ("mechanism", _MECHANISMS[paper]),
        ("crossover", _CROSSOVERS.get(paper)),
        ("Lin-Kernighan", _Switch("new tours are not improved", type(tuned), _NO_LOCAL_SEARCH)),
    ]
    return [
        Control(part, switch.change, switch.kind(**values | switch.parameters))
        for part, switch in parts
        if switch
    ]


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


@dataclass(frozen=True, kw_only=True)
class UnmatedSparrows(GGSCSSA):
    """GGSC-SSA without its crossover."""

    def _cross(self, search: Search, flock: KeyPopulation) -> None:
        pass


@dataclass(frozen=True, kw_only=True)
class UnmatedBirds(DBSA):
    """DBSA in which no bird takes parts from another."""

    def _borrow(self, search: Search, birds: Tours, lengths: Lengths, t: int) -> None:
        pass


class _Switch(NamedTuple):
    change: str
    kind: type[Method]
    parameters: dict[str, object]


_NO_LOCAL_SEARCH: dict[str, object] = {"local_search": "none"}
_MECHANISMS = {
    "agbso": _Switch("clusters are drawn at random", RandomClusters, {}),
    "ggsc-ssa": _Switch("the sparrows' equations give random keys", RandomSparrows, {}),
    "dbsa": _Switch(
        "the entropy matrix is never updated",
        DBSA,
        {"social": 0, "centre": 0, "rival": 0, "flight_interval": 2**31 - 1},
    ),
    "mpso": _Switch("a particle's only guide is its own best", LoneParticles, {}),
    "aeo": _Switch("the ecosystem's three phases give random keys", RandomOrganisms, {}),
}
# MPSO's mechanism is its only crossover, and AEO has none.
_CROSSOVERS = {
    "agbso": _Switch("every idea is an exchange of two cities", AGBSO, {"p_one": 1.0}),
    "ggsc-ssa": _Switch("sparrows have no children", UnmatedSparrows, {}),
    "dbsa": _Switch("the best bird takes no parts from another", UnmatedBirds, {}),
}
