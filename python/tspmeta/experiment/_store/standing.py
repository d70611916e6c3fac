"""How good a run's route is, and how far from an instance's reference."""

from __future__ import annotations

from typing import NamedTuple

from tspmeta._model.problem import Problem, rules_in

# A route that is late where one on time is known has at least this gap.
_GAP_IF_LATE = 100.0


class Standing(NamedTuple):
    """What a route achieves. Each field is an objective that gaps can be measured in."""

    length: int | float
    prize: int | float = 0
    lateness: int | float = 0

    @property
    def rank(self) -> tuple[float, float, float]:
        """Sorts the best first, and is rounded so that a float sum's order breaks no tie."""
        return rounded(self.lateness), -rounded(self.prize), rounded(self.length)


class Reference(NamedTuple):
    """The value that gaps are measured from: "optimum", "best known" or "best found"."""

    value: int | float | None
    kind: str
    objective: str = "length"

    @classmethod
    def of(cls, best: Standing, kind: str, objective: str) -> Reference:
        """Return the reference that a route sets. If even that is late, lateness is what counts."""
        objective = "lateness" if best.lateness else objective
        return cls(getattr(best, objective), kind, objective)

    def gap(self, standing: Standing | None) -> float | None:
        """Return how much worse a route is in percent, rounded as its rank is."""
        if standing is None or self.value is None:
            return None
        own = getattr(standing, self.objective)
        excess = self.value - own if self.objective == "prize" else own - self.value
        gap: float = round(100 * excess / (abs(self.value) or 1), 9)
        return max(gap, _GAP_IF_LATE) if standing.lateness and self.objective != "lateness" else gap


def objective_of(problem: Problem) -> str | None:
    """Return what ranks a problem's routes that are on time; None if it has no rules."""
    rules = rules_in(problem)
    return None if rules is None else "prize" if rules.stated.prizes else "length"


def rounded(value: int | float) -> int | float:
    """Drop the digits of a float that depend on the order of a sum."""
    return value if isinstance(value, int) else float(f"{value:.12g}")
