from typing import TypeAlias, final

from typing_extensions import Self

from . import _Indices, _Lengths, _Measured, _Reals
from .costs import IntegerCosts, _Host

_Reinforcement: TypeAlias = tuple[int, int | None, float]

def choose_sources(
    labels: _Indices, lengths: _Lengths, chances: tuple[float, float, float], seed: int
) -> tuple[list[int], _Indices]: ...
def blend_keys(host: _Host, keys: _Reals, sources: _Indices, step: float, seed: int) -> _Reals: ...
def breed_tours(costs: IntegerCosts, tours: _Indices, sources: _Indices, seed: int) -> _Indices: ...
def scrounge(
    host: _Host, keys: _Reals, ranking: _Indices, producers: int, leader: int, seed: int
) -> _Reals: ...
def sine_cosine(host: _Host, keys: _Reals, best: _Reals, amplitude: float, seed: int) -> _Reals: ...
def flee(host: _Host, keys: _Reals, lengths: _Lengths, watchers: _Indices, seed: int) -> _Reals: ...

@final
class Entropy:
    def __new__(cls, costs: IntegerCosts, kept: int) -> Self: ...
    def row(self, city: int) -> list[tuple[int, float]]: ...
    def reinforce(self, birds: _Indices, reinforcements: list[_Reinforcement]) -> None: ...
    def perform_operators(
        self,
        birds: _Indices,
        moves: int,
        top: int,
        linking: bool,
        segment: int,
        temperature: float,
        seed: int,
    ) -> _Measured: ...

def forage_or_keep_vigilance(
    fitness: _Lengths, foraging: float, social: float, centre: float, rival: float, seed: int
) -> list[_Reinforcement]: ...
def fly(fitness: _Lengths, seed: int) -> list[_Reinforcement]: ...
def insert_common_runs(
    costs: IntegerCosts,
    particles: _Indices,
    bests: _Indices,
    guides: _Indices,
    choices: _Indices,
    forgetting: float,
    shuffle: bool,
    seed: int,
) -> _Measured: ...
def descend(costs: IntegerCosts, tours: _Indices, neighbours: int) -> _Measured: ...
def move_particles(
    host: _Host,
    positions: _Reals,
    velocities: _Reals,
    bests: _Reals,
    leader: int,
    steering: tuple[float, float, float, float],
    seed: int,
) -> tuple[_Reals, _Reals]: ...
def anneal(
    costs: IntegerCosts,
    tours: _Indices,
    neighbours: int,
    moves: int,
    segment: int,
    temperature: float,
    seed: int,
) -> _Measured: ...
def walk_ants(costs: IntegerCosts, appeal: _Reals, count: int, seed: int) -> _Measured: ...
