"""Runs a paper's method, its tuned version and the control on one instance."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from tspmeta._api.solve import solve
from tspmeta._model.problem import Problem
from tspmeta._reproduce.instances import shuffled
from tspmeta._reproduce.published import Figure, Paper

CONTROL = "ils"
_FOR_EVER = 10**12


@dataclass(frozen=True)
class Plan:
    """How much to run. A count of None means the default for the instance's size."""

    tuned_runs: int | None = None
    plain_runs: int | None = None
    control_runs: int | None = None
    plain_max_cities: int = 5000
    baseline: bool = False
    seed: int = 0

    def runs(self, paper: Paper, cities: int) -> dict[str, int]:
        """Return the number of runs of each method, in the order of the table's columns."""
        tuned = self.tuned_runs or (10 if cities <= 1000 else 3 if cities <= 5000 else 1)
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


def measure(
    problem: Problem, figure: Figure, runs: dict[str, int], seed: int, done: Callable[[], None]
) -> dict[str, Score]:
    """Score each method that has runs, calling `done` after each.

    A method stops by its own rule. The control gets the mean time of the method before it.
    """
    scores: dict[str, Score] = {}
    seconds = 0.0
    for method, count in runs.items():
        budget = seconds if method == CONTROL else None
        outcomes = []
        for run_seed in range(seed, seed + count):
            outcomes.append(_run(shuffled(problem, run_seed), method, run_seed, budget))
            done()
        if outcomes:
            seconds = fmean(spent for _, spent in outcomes)
            scores[method] = Score(figure.gap_of([length for length, _ in outcomes]), seconds)
    return scores


def _run(problem: Problem, method: str, seed: int, budget: float | None) -> tuple[float, float]:
    """Return one run's length and processor time, which other load hardly changes."""
    began = time.process_time()
    if budget is None:
        result = solve(problem, method, seed=seed, threads=1)
    else:
        result = solve(
            problem,
            method,
            seed=seed,
            threads=1,
            iterations=_FOR_EVER,
            callback=lambda _: time.process_time() - began >= budget,
        )
    spent = time.process_time() - began
    return result.length - _fixed_length(problem, result.tour), spent


def _fixed_length(problem: Problem, tour: NDArray[np.int32]) -> float:
    """Measure the required edges, which TSPLIB and the papers leave out of a tour's length."""
    required = {frozenset(edge) for edge in problem.required}
    steps = zip(tour.tolist(), np.roll(tour, -1).tolist(), strict=True)
    return float(problem._legs(tour)[[frozenset(step) in required for step in steps]].sum())
