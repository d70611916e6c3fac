"""Fast travelling salesman tours and metaheuristics, with a Rust core."""

import gc as _gc
from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

# Importing makes many objects and no garbage, and looking for some would take a sixth of its time.
_was_collecting = _gc.isenabled()
_gc.disable()
try:
    # The methods' files import these four from here, as a user's copy of one does.
    from tspmeta._driver.method import Method, parameter
    from tspmeta._driver.search import Search
    from tspmeta._driver.stops import Stops

    # isort: split
    from tspmeta import operators, population
    from tspmeta._api.animate import animate
    from tspmeta._api.bound import lower_bound
    from tspmeta._api.many import solve_many
    from tspmeta._api.result import Interrupted, Result
    from tspmeta._api.solve import solve
    from tspmeta._api.steps import steps
    from tspmeta._driver.run import Progress
    from tspmeta._driver.steps import Step
    from tspmeta._io import read, read_tour
    from tspmeta._methods.classics.aco import ACO
    from tspmeta._methods.classics.afsa import AFSA
    from tspmeta._methods.classics.ga import GA
    from tspmeta._methods.classics.gwo import GWO
    from tspmeta._methods.classics.pso import PSO
    from tspmeta._methods.classics.sa import SA
    from tspmeta._methods.papers.aeo import AEO
    from tspmeta._methods.papers.agbso import AGBSO, BSO
    from tspmeta._methods.papers.dbsa import DBSA
    from tspmeta._methods.papers.ggsc_ssa import GGSCSSA, SSA
    from tspmeta._methods.papers.mpso import MPSO
    from tspmeta._methods.strong.eax import EAX
    from tspmeta._methods.strong.ils import ILS
    from tspmeta._model.problem import Problem
    from tspmeta._model.result import Improvement
    from tspmeta._native import __version__
    from tspmeta._system.errors import InputError, InputWarning, NoRouteError
finally:
    if _was_collecting:
        _gc.enable()

if _TYPE_CHECKING:
    from tspmeta import reference
else:

    def __getattr__(name: str) -> object:
        """Import the twins and the test kit on first use, which keeps every command quick."""
        if name not in ("reference", "testing"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return _import_module(f"{__name__}.{name}")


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
    "InputWarning",
    "Interrupted",
    "Method",
    "NoRouteError",
    "Problem",
    "Progress",
    "Result",
    "Search",
    "Step",
    "Stops",
    "__version__",
    "animate",
    "lower_bound",
    "operators",
    "parameter",
    "population",
    "read",
    "read_tour",
    "reference",
    "solve",
    "solve_many",
    "steps",
]
