"""The methods in the papers' tables, and our other readings of them."""

from tspmeta._driver.method import Method
from tspmeta._methods.classics.pso import PSO
from tspmeta._methods.papers.agbso import BSO
from tspmeta._methods.papers.ggsc_ssa import GGSCSSA, SSA
from tspmeta._methods.registry import presets

_ABLATIONS: dict[str, Method] = {
    "bso1": BSO(ward=True),
    "bso2": BSO(tour_operators=True),
    "bso3": BSO(greedy_start=True),
    "ssa1": SSA(greedy_start=True),
    "ssa2": SSA(genetic=True),
    "ssa3": SSA(sine_cosine=True),
}

AIDED = dict.fromkeys(("ga", "aco", "gwo", "afsa"), "greedy starts and a local search") | {
    "sa": "a greedy start and moves between near cities"
}
"""What our versions of the classics add to the textbook methods."""

READINGS: dict[str, list[Method]] = {
    "bso": [BSO(tour_operators=True)],
    # With 2-opt, a tenth of the paper's iterations is enough and keeps within its time.
    "ggsc-ssa": [
        GGSCSSA(encoding="sequence"),
        GGSCSSA(greedy_scroungers=True),
        GGSCSSA(local_search="2-opt", iterations=100),
    ],
    "ssa": [SSA(encoding="sequence"), SSA(local_search="2-opt", iterations=100)],
    "dbsa": [presets()["dbsa-annealed"]],
    "pso": [PSO(local_search="one-2-opt-move", max_speed=1e-5)],
}
"""For a method that misses its figures, other readings of it and changes that meet them."""


def printed(name: str) -> Method:
    """Return the method that a table calls so."""
    return _ABLATIONS.get(name) or presets()[name]
