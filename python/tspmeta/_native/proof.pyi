from . import _Indices
from .costs import Costs

MOST_EXACT_CITIES: int

def shortest_tour(costs: Costs) -> _Indices: ...
def lower_bound(costs: Costs, rounds: int) -> int: ...
