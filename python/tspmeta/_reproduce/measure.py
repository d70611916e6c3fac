"""Runs a paper's method, its tuned version and the control."""

from dataclasses import dataclass

from tspmeta._reproduce.published import Figure, Paper
from tspmeta._reproduce.runs import Runs, runs_asked

CONTROL = "ils"
_SHORTEST_LIMIT = 0.01


@dataclass(frozen=True)
class Plan:
    """How much to run. A count of None means the default for the instance's size."""

    tuned_runs: int | None = None
    plain_runs: int | None = None
    control_runs: int | None = None
    plain_max_cities: int = 5000
    baseline: bool = False
    large_runs: int | None = None

    def runs(self, paper: Paper, cities: int) -> dict[str, int]:
        """Return the number of runs of each method, in the order of the table's columns."""
        usual = 10 if cities <= 1000 else 3 if cities <= 5000 else 1
        tuned = runs_asked(cities, self.tuned_runs, self.large_runs) or usual
        plain = tuned if self.plain_runs is None else min(self.plain_runs, tuned)
        control = tuned if self.control_runs is None else min(self.control_runs, tuned)
        plain *= cities <= self.plain_max_cities
        baseline = {paper.baseline: plain} if self.baseline and paper.baseline else {}
        return {**baseline, paper.method: plain, f"{paper.method}+": tuned, CONTROL: control}


@dataclass(frozen=True)
class Score:
    """A method's gap by the paper's statistic, and its mean processor time for a run."""

    gap: float
    seconds: float


def measure(runs: Runs, paper: Paper, plan: Plan, figures: list[Figure]) -> None:
    """Run each method to its own stop, and then the control for the tuned method's mean time."""
    counts = {
        (figure.instance, method): count
        for figure in figures
        for method, count in plan.runs(paper, figure.cities).items()
    }
    runs.make({method: method for method in plan.runs(paper, 0) if method != CONTROL}, counts)
    tuned = {
        figure.instance: scores(runs, paper, plan, figure).get(f"{paper.method}+")
        for figure in figures
    }
    limits = {
        instance: max(score.seconds if score else 0, _SHORTEST_LIMIT)
        for instance, score in tuned.items()
    }
    runs.make({CONTROL: CONTROL}, counts, limits)


def scores(runs: Runs, paper: Paper, plan: Plan, figure: Figure) -> dict[str, Score]:
    """Score each method whose runs on an instance are done."""
    return {
        method: Score(figure.gap_of(sample.lengths), sample.seconds)
        for method, count in plan.runs(paper, figure.cities).items()
        if (sample := runs.sample(figure.instance, method, count))
    }
