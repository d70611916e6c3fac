from . import _Indices, _Measured
from .costs import IntegerCosts

def best_two_opt_move(costs: IntegerCosts, tours: _Indices) -> _Measured: ...
def two_opt(
    costs: IntegerCosts, tours: _Indices, parents: _Indices | None, neighbours: int
) -> _Measured: ...
def or_opt(
    costs: IntegerCosts, tours: _Indices, parents: _Indices | None, neighbours: int
) -> _Measured: ...
