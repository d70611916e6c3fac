from . import _Indices, _Measured
from .costs import Costs

def best_two_opt_move(costs: Costs, tours: _Indices) -> _Measured: ...
def two_opt(
    costs: Costs, tours: _Indices, parents: _Indices | None, neighbours: int
) -> _Measured: ...
def or_opt(
    costs: Costs, tours: _Indices, parents: _Indices | None, neighbours: int
) -> _Measured: ...
