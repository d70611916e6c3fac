"""The papers' methods and their `+` versions, each with one part switched off."""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._driver.method import Method
from tspmeta._driver.search import Search
from tspmeta._methods.papers.aeo import AEO
from tspmeta._methods.papers.agbso import AGBSO
from tspmeta._methods.papers.dbsa import DBSA
from tspmeta._methods.papers.ggsc_ssa import GGSCSSA, Mask, random_positions
from tspmeta._methods.papers.mpso import MPSO
from tspmeta._methods.registry import presets
from tspmeta.operators._costs import Lengths, Tours
from tspmeta.population._members import KeyPopulation, Keys, Population, Rows

_NO_OFFERS = np.zeros(0, dtype=bool)


class Control(NamedTuple):
    """The part that is off, what happens instead, and the method that does so."""

    part: str
    change: str
    method: Method


def controls(name: str) -> list[Control]:
    """Return a method's controls: for its paper's mechanism, any crossover and Lin-Kernighan."""
    whole = presets()[name]
    values = {field.name: getattr(whole, field.name) for field in fields(whole)}
    parts = _PARTS[name]
    if name.endswith("+"):
        plain = _Switch("new tours are not improved", type(whole), {"local_search": "none"})
        parts = {**parts, "Lin-Kernighan": plain}
    return [
        Control(part, switch.change, switch.kind(**values | switch.parameters))
        for part, switch in parts.items()
    ]


@dataclass(frozen=True, kw_only=True)
class RandomClusters(AGBSO):
    """AG-BSO with equal clusters of random members."""

    def _cluster(self, search: Search, members: Population) -> NDArray[np.int32]:
        return (search.rng.permutation(self.population) % self.clusters).astype(np.int32)


@dataclass(frozen=True, kw_only=True)
class RandomSparrows(GGSCSSA):
    """GGSC-SSA with its crossover, and random keys in place of Eq. 5 to 10."""

    def _produce(self, search: Search, flock: KeyPopulation, rows: Rows) -> Mask:
        return flock.offer_keys(rows, search.rng.uniform(-1, 1, (len(rows), len(search.costs))))

    def _scrounge(
        self, search: Search, flock: KeyPopulation, ranking: Rows, producers: int
    ) -> Mask:
        return self._produce(search, flock, ranking[producers:])

    def _flee(self, search: Search, flock: KeyPopulation) -> Mask:
        watchers = round(self.watchers * self.population)
        return self._produce(search, flock, search.rng.permutation(self.population)[:watchers])


@dataclass(frozen=True, kw_only=True)
class StillSparrows(GGSCSSA):
    """GGSC-SSA with its crossover and its producers' exchange, but without Eq. 5 to 10."""

    def _produce(self, search: Search, flock: KeyPopulation, rows: Rows) -> Mask:
        return flock.offer_keys(rows, flock.keys[rows], random_positions(search, len(rows)))

    def _scrounge(
        self, search: Search, flock: KeyPopulation, ranking: Rows, producers: int
    ) -> Mask:
        return _NO_OFFERS

    def _flee(self, search: Search, flock: KeyPopulation) -> Mask:
        return _NO_OFFERS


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

    def _consume(self, search: Search, keys: Keys, best: Keys) -> tuple[Keys, Keys]:
        return self._decompose(search, keys, best), np.zeros(len(keys))

    def _decompose(self, search: Search, keys: Keys, best: Keys) -> Keys:
        return search.rng.uniform(keys.min(), keys.max(), keys.shape)


@dataclass(frozen=True, kw_only=True)
class StillOrganisms(RandomOrganisms):
    """AEO's 2-opt move alone: each organism offers its own keys again."""

    def _decompose(self, search: Search, keys: Keys, best: Keys) -> Keys:
        return keys.copy()


@dataclass(frozen=True, kw_only=True)
class UnmatedSparrows(GGSCSSA):
    """GGSC-SSA without its crossover."""

    def _cross(self, search: Search, flock: KeyPopulation) -> Mask:
        return _NO_OFFERS


@dataclass(frozen=True, kw_only=True)
class UnmatedBirds(DBSA):
    """DBSA in which no bird takes parts from another."""

    def _borrow(self, search: Search, birds: Tours, lengths: Lengths, t: int) -> None:
        pass


class _Switch(NamedTuple):
    change: str
    kind: type[Method]
    parameters: dict[str, object]


_AGBSO = {
    "mechanism": _Switch("clusters are drawn at random", RandomClusters, {}),
    "crossover": _Switch("every idea is an exchange of two cities", AGBSO, {"p_one": 1.0}),
}
_UNMATED = _Switch("sparrows have no children", UnmatedSparrows, {})
_NO_ENTROPY = _Switch(
    "the entropy matrix is never updated",
    DBSA,
    {"social": 0, "centre": 0, "rival": 0, "flight_interval": 2**31 - 1},
)
# MPSO's mechanism is its only crossover, and AEO and the paper's DBSA have none.
_MPSO = {"mechanism": _Switch("a particle's only guide is its own best", LoneParticles, {})}
# Lin-Kernighan needs a kick, so in a + method random keys stand in for the equations. Without it
# they would never be accepted, and the fair rival is the rest of the method alone.
_PARTS = {
    "agbso": _AGBSO,
    "agbso+": _AGBSO,
    "ggsc-ssa": {
        "mechanism": _Switch(
            "only the crossover and the exchange move sparrows", StillSparrows, {}
        ),
        "crossover": _UNMATED,
    },
    "ggsc-ssa+": {
        "mechanism": _Switch("the sparrows' equations give random keys", RandomSparrows, {}),
        "crossover": _UNMATED,
    },
    "dbsa": {"mechanism": _NO_ENTROPY},
    "dbsa+": {
        "mechanism": _NO_ENTROPY,
        "crossover": _Switch("the best bird takes no parts from another", UnmatedBirds, {}),
    },
    "mpso": _MPSO,
    "mpso+": _MPSO,
    "aeo": {"mechanism": _Switch("each tour only gets its best 2-opt move", StillOrganisms, {})},
    "aeo+": {
        "mechanism": _Switch("the ecosystem's three phases give random keys", RandomOrganisms, {})
    },
}
