"""Fast travelling salesman tours and metaheuristics, with a Rust core."""

from tspmeta._errors import InputError, Interrupted, NoRouteError
from tspmeta._io import read, read_tour
from tspmeta._methods.base import Method
from tspmeta._native import __version__
from tspmeta._problem import Problem
from tspmeta._result import Improvement, Result
from tspmeta._search import Search
from tspmeta._solve import Progress, solve
from tspmeta._stops import Stops

__all__ = [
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
    "read",
    "read_tour",
    "solve",
]
