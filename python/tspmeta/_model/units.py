"""The unit of a problem's costs, where it is known."""

from tspmeta._model.problem import Problem, source_of
from tspmeta._tables.metrics import GEOGRAPHIC_METRICS


def unit_of(problem: Problem) -> str:
    """Return "km" for places on the globe, "s" for a router's times, and else nothing."""
    if problem.metric in GEOGRAPHIC_METRICS:
        return "km"
    return "s" if source_of(problem).is_in_seconds else ""


def with_unit(problem: Problem, number: str) -> str:
    """Add the unit to a cost that is written already."""
    return f"{number} {unit_of(problem)}".rstrip()
