"""Fast travelling salesman tours and metaheuristics, with a Rust core."""

from tspmeta import operators, reference
from tspmeta._bound import lower_bound
from tspmeta._errors import InputError, Interrupted, NoRouteError
from tspmeta._io import read, read_tour
from tspmeta._methods.aco import ACO
from tspmeta._methods.aeo import AEO
from tspmeta._methods.afsa import AFSA
from tspmeta._methods.agbso import AGBSO, BSO
from tspmeta._methods.base import Method, parameter
from tspmeta._methods.dbsa import DBSA
from tspmeta._methods.eax import EAX
from tspmeta._methods.ga import GA
from tspmeta._methods.ggsc_ssa import GGSCSSA, SSA
from tspmeta._methods.gwo import GWO
from tspmeta._methods.ils import ILS
from tspmeta._methods.mpso import MPSO
from tspmeta._methods.pso import PSO
from tspmeta._methods.sa import SA
from tspmeta._native import __version__
from tspmeta._problem import Problem
from tspmeta._result import Improvement, Result
from tspmeta._run import Progress
from tspmeta._search import Search
from tspmeta._solve import solve
from tspmeta._stops import Stops

__all__ = [
    "ACO",
    "AEO",
    "AFSA",
    "AGBSO",
    "BSO",
    "DBSA",
    "EAX",
    "GA",
    "GGSCSSA",
    "GWO",
    "ILS",
    "MPSO",
    "PSO",
    "SA",
    "SSA",
    "Improvement",
    "InputError",
    "Interrupted",
    "Method",
    "NoRouteError",
    "Problem",
    "Progress",
    "Result",
    "Search",
    "Stops",
    "__version__",
    "lower_bound",
    "operators",
    "parameter",
    "read",
    "read_tour",
    "reference",
    "solve",
]
