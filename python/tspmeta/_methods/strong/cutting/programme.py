"""A subproblem's linear programme, kept in step with HiGHS."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tspmeta._driver.search import SolverView
from tspmeta._methods.strong.cutting.highs import Highs
from tspmeta._native.cutting import Split, Subproblem
from tspmeta.operators._costs import Tours

if TYPE_CHECKING:
    from highspy import HighsBasis

# HiGHS is deaf to Ctrl-C, so it runs for about this many iterations times rows at once.
_SLICE = 1_000_000
_STALLED_ITERATIONS_PER_ROW = 100
_TOLERANCE = 1e-7
_ROUNDING = 1e-14


class Snapshot(NamedTuple):
    """A subproblem, and the basis from which to solve it."""

    subproblem: Subproblem
    basis: HighsBasis | None


class Unsolved(Exception):
    """HiGHS failed on a programme, even from scratch."""


class Programme:
    """One instance of HiGHS, and the subproblem that it holds."""

    def __init__(self, search: SolverView, solver: Highs, subproblem: Subproblem) -> None:
        self._search, self._solver = search, solver
        self._highs, self._status = self._solver.model, self._solver.status
        # The entries of all programmes solved: a measure of effort that no clock sways.
        self.work = 0
        self.load(Snapshot(subproblem, None))

    def load(self, snapshot: Snapshot) -> None:
        """Go over to a copy of another subproblem."""
        self.subproblem = snapshot.subproblem.copy()
        self._highs.clearModel()
        self._catch_up()
        if snapshot.basis is not None:
            self._highs.setBasis(snapshot.basis)

    def snapshot(self) -> Snapshot:
        """Return what `load` needs to come back here."""
        return Snapshot(self.subproblem.copy(), self._highs.getBasis())

    def solve(self, cutoff: int | None) -> float:
        """Return the programme's value, or one that reaches `cutoff`; inf if it has no solution."""
        highs = self._highs
        for _ in range(2):
            value = self.estimate(cutoff, _STALLED_ITERATIONS_PER_ROW * self.subproblem.shape[0])
            if value is not None and highs.getModelStatus() != self._status.kIterationLimit:
                break
            highs.clearSolver()
        else:
            raise Unsolved
        self.value, self.work = value, self.work + highs.getNumNz()
        if self.is_feasible:
            answer = highs.getSolution()
            _, basic = highs.getBasicVariables()  # type: ignore[attr-defined]
            self.solution = self.subproblem.solution(answer.col_value)
            self._duals, self._slack_rows = answer.row_dual, -1 - basic[basic < 0]
        else:
            self._duals = highs.getDualRay()[2].tolist()  # type: ignore[attr-defined]
        return value

    @property
    def is_feasible(self) -> bool:
        """Whether the last solve found a solution."""
        return self.value < math.inf

    def goal(self, cutoff: int) -> float:
        """Return the value from which a bound rounds up to `cutoff`, with a little to spare."""
        return 0.99 * self.subproblem.objective(cutoff - 1) + 0.01 * self.subproblem.objective(
            cutoff
        )

    def is_blind(self, cutoff: int) -> bool:
        """Tell whether the last value is nearer to the goal than the solver's errors can be."""
        return self.goal(cutoff) - self.value < max(_TOLERANCE, _ROUNDING * abs(self.value))

    def estimate(self, cutoff: int | None, iterations: int) -> float | None:
        """Return the value after some iterations of the dual simplex; None if HiGHS fails."""
        highs, status = self._highs, self._status
        highs.setOptionValue("objective_bound", math.inf if cutoff is None else self.goal(cutoff))
        most = max(20, _SLICE // self.subproblem.shape[0])
        while True:
            self._search.budget.check()
            seconds = max(0.0, self._search.budget.seconds_left)
            highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
            highs.setOptionValue("simplex_iteration_limit", min(most, iterations))
            self._solver.run()
            outcome, iterations = highs.getModelStatus(), iterations - most
            if outcome == status.kInfeasible:
                return math.inf
            if outcome in (status.kOptimal, status.kObjectiveBound):
                return highs.getObjectiveValue()
            if outcome not in (status.kIterationLimit, status.kTimeLimit):
                return None
            if iterations <= 0:
                return highs.getObjectiveValue()

    def recentre(self, resolution: int) -> bool:
        """Take off a large part that all tours pay, and return whether there was one."""
        is_finer = self.is_feasible and self.subproblem.recentre(self._duals, resolution)
        if is_finer:
            self.load(self.snapshot())
        return is_finer

    def tour(self) -> Tours | None:
        """Return the tour that the last solution rounds to, if there is one."""
        return self.subproblem.tour(self.solution) if self.is_feasible else None

    def price(self, cutoff: int) -> tuple[int, bool]:
        """Return a proven bound over all edges, and whether any of them joined the programme."""
        bound = self.subproblem.price(self._duals, not self.is_feasible, cutoff)
        return bound, self._catch_up()

    def eliminate(self, cutoff: int) -> None:
        """Rule out and fix the edges whose reduced costs decide them."""
        fixed, dropped = self.subproblem.eliminate(self._duals, cutoff)
        self._highs.changeColsBounds(len(fixed), fixed, *np.ones((2, len(fixed))))
        self._highs.deleteCols(len(dropped), dropped)

    def retire(self, oldest: int) -> None:
        """Drop the cuts that have been slack in more than `oldest` solutions in a row."""
        dropped = self.subproblem.age(self._slack_rows, oldest)
        self._highs.deleteRows(len(dropped), dropped)

    def cut_subtours(self) -> bool:
        """Add subtour inequalities that the last solution breaks; return whether it breaks any."""
        self.subproblem.cut_subtours(self.solution)
        return self._catch_up()

    def cut_combs(self, most: int) -> bool:
        """Add up to `most` other cuts that it breaks, and return whether any was found."""
        self.subproblem.cut_combs(self.solution, most)
        return self._catch_up()

    def add_splits(self, splits: list[Split]) -> int:
        """Add a row for each split that allows both sides, and return the first one's number."""
        first = self.subproblem.shape[0]
        for split in splits:
            self.subproblem.add_split(split)
        self._catch_up()
        return first

    def decide(self, is_wide: bool) -> None:
        """Take one side of the split in the last row."""
        row = self.subproblem.shape[0] - 1
        self.subproblem.decide(row, is_wide)
        lower, upper, *_ = self.subproblem.rows(row)
        self._highs.changeRowBounds(row, lower[0], upper[0])

    def try_splits(
        self, splits: list[Split], cutoff: int, iterations: int
    ) -> list[tuple[float, float]]:
        """Estimate the value of both sides of each split, and leave all as it was."""
        highs = self._highs
        before = highs.getBasis()
        first = self.add_splits(splits)
        basis, lowers, estimates = highs.getBasis(), self.subproblem.rows(first)[0], []
        for row, lower in enumerate(lowers, first):
            sides = []
            for limits in ((lower, lower), (lower + 2, math.inf)):
                highs.changeRowBounds(row, *limits)
                sides.append(self.estimate(cutoff, iterations) or -math.inf)
                highs.changeRowBounds(row, lower, math.inf)
                highs.setBasis(basis)
            estimates.append((sides[0], sides[1]))
        self.subproblem.truncate(first)
        highs.deleteRows(len(splits), np.arange(first, first + len(splits), dtype=np.int32))
        highs.setBasis(before)
        return estimates

    def _catch_up(self) -> bool:
        """Pass on the subproblem's new columns and rows, and return whether there were any."""
        highs, (rows, columns) = self._highs, self.subproblem.shape
        had_rows, had_columns = highs.getNumRow(), highs.getNumCol()
        if columns > had_columns:
            costs, entries = self.subproblem.columns(had_columns, had_rows)
            highs.addCols(columns - had_columns, costs, *entries)
        if rows > had_rows:
            highs.addRows(rows - had_rows, *self.subproblem.rows(had_rows))
        return (rows, columns) != (had_rows, had_columns)
