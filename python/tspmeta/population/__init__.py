"""What population methods share: first tours, a local search, and greedy replacement.

The papers' methods are written with these and `tspmeta.operators` alone.
"""

from tspmeta.population._baseline import inherited
from tspmeta.population._draws import start_tours
from tspmeta.population._local_search import improve, local_search_parameter
from tspmeta.population._members import KeyPopulation, Population, SequencePopulation
from tspmeta.population._notes import show

__all__ = [
    "KeyPopulation",
    "Population",
    "SequencePopulation",
    "improve",
    "inherited",
    "local_search_parameter",
    "show",
    "start_tours",
]
