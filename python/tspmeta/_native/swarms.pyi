from typing import TypeAlias, final

import numpy as np
from numpy.typing import NDArray
from tspmeta._native import Costs
from typing_extensions import Self

_Tours: TypeAlias = NDArray[np.int32]
_Reals: TypeAlias = NDArray[np.float64]
_Measured: TypeAlias = tuple[_Tours, NDArray[np.int64]]
_Pull: TypeAlias = tuple[int, int | None, float]

@final
class Entropy:
    def __new__(cls, costs: Costs, kept: int) -> Self: ...
    def row(self, city: int) -> list[tuple[int, float]]: ...
    def reinforce(self, birds: _Tours, pulls: list[_Pull]) -> None: ...
    def perform_operators(
        self,
        birds: _Tours,
        moves: int,
        top: int,
        linking: bool,
        segment: int,
        temperature: float,
        seed: int,
    ) -> _Measured: ...

def forage_or_keep_vigilance(
    fitness: NDArray[np.int64],
    foraging: float,
    social: float,
    centre: float,
    rival: float,
    seed: int,
) -> list[_Pull]: ...
def fly(fitness: NDArray[np.int64], seed: int) -> list[_Pull]: ...
def adopt_parts(costs: Costs, tours: _Tours, offers: _Tours) -> _Measured: ...
def insert_common_runs(
    costs: Costs,
    particles: _Tours,
    bests: _Tours,
    guides: _Tours,
    choices: NDArray[np.int32],
    forgetting: float,
    shuffle: bool,
    seed: int,
) -> _Measured: ...
def descend(costs: Costs, tours: _Tours, neighbours: int) -> _Measured: ...
def move_particles(
    costs: Costs,
    positions: _Reals,
    velocities: _Reals,
    bests: _Reals,
    leader: int,
    steering: tuple[float, float, float, float],
    seed: int,
) -> None: ...
def typical_detour(costs: Costs) -> int: ...
def neighbour_distances(costs: Costs, count: int) -> _Reals: ...
def anneal(
    costs: Costs,
    tours: _Tours,
    neighbours: int,
    moves: int,
    segment: int,
    temperature: float,
    seed: int,
) -> _Measured: ...
def walk_ants(costs: Costs, appeal: _Reals, count: int, seed: int) -> _Measured: ...
