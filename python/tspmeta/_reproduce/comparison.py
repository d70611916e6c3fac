"""Published and measured figures side by side, as cells of text."""

from dataclasses import dataclass, field
from statistics import fmean

from tspmeta._reproduce.cells import notes_of, number
from tspmeta._reproduce.measure import CONTROL, Plan, Score, measure, scores
from tspmeta._reproduce.published import Figure, Paper, published_figures
from tspmeta._reproduce.runs import Runs
from tspmeta.experiment._report.markup import Table

_Column = list[float | None]


@dataclass
class Comparison:
    """The instances measured so far, each with its scores by method."""

    paper: Paper
    plan: Plan
    rows: list[tuple[Figure, dict[str, Score]]] = field(default_factory=list)

    def cells(self) -> list[list[str]]:
        """Return the heading, a line for each instance, and the means of the full columns."""
        columns = [["Instance", *(figure.instance for figure, _ in self.rows), "Mean"]]
        for heading, values in (self._gaps() | self._times()).items():
            known = [value for value in values if value is not None]
            if known:
                mean = fmean(known) if len(known) == len(values) else None
                columns.append([heading, *map(number, [*values, mean])])
        met = [figure.is_met_by(own[self._tuned].gap) for figure, own in self.rows]
        verdicts = ["yes" if each else "no" for each in met]
        columns.append(["Met", *verdicts, f"{sum(met)}/{len(met)}"])
        return [list(line) for line in zip(*columns, strict=True)]

    def legend(self) -> str:
        """Say what the columns hold and how they were measured."""
        figures = [figure for figure, _ in self.rows]
        plans = [self.plan.runs(self.paper, figure.cities) for figure in figures]
        counts = {
            method: "/".join(dict.fromkeys(str(plan[method]) for plan in plans))
            for method in plans[0]
            if any(plan[method] for plan in plans)
        }
        runs = ", ".join(f"{method} {count}" for method, count in counts.items())
        statistic = figures[0].statistic
        return (
            f"Percent above the optimum; s is seconds a run. The paper gives the {statistic} runs; "
            f"ours are the {statistic.split()[0]} of these many, from small to large instances: "
            f"{runs}. Our times are processor time on one thread, with shuffled cities. {CONTROL} "
            f"gets the time of {self._tuned}. Met: {self._tuned} is at or under the paper's gap, "
            f"or optimal where that is negative. Published figures: {self.paper.citation}."
        )

    def table(self) -> Table:
        """Return the table with its legend, and the remarks on published figures."""
        heading, *lines = self.cells()
        remarks = notes_of([(figure.instance, figure.note) for figure, _ in self.rows])
        return Table("", self.legend(), heading, lines, remarks=remarks)

    @property
    def _tuned(self) -> str:
        return f"{self.paper.method}+"

    def _gaps(self) -> dict[str, _Column]:
        columns: dict[str, _Column] = {}
        for method in self.plan.runs(self.paper, 0):
            if method == self.paper.baseline:
                printed = {figure.instance: figure.gap for figure in published_figures(method)}
                columns[f"Paper {method}"] = [printed.get(row.instance) for row, _ in self.rows]
            elif method == self.paper.method:
                columns["Paper"] = [figure.gap for figure, _ in self.rows]
            columns[method] = [score.gap if score else None for score in self._scores(method)]
        return columns

    def _times(self) -> dict[str, _Column]:
        columns: dict[str, _Column] = {"Paper s": [figure.seconds for figure, _ in self.rows]}
        for method in (self.paper.method, self._tuned):
            columns[f"{method} s"] = [
                score.seconds if score else None for score in self._scores(method)
            ]
        return columns

    def _scores(self, method: str) -> list[Score | None]:
        return [own.get(method) for _, own in self.rows]


@dataclass(frozen=True)
class MainTables:
    """A paper's main tables in one, with the tuned method and a control beside the paper's."""

    paper: Paper
    figures: list[Figure]
    plan: Plan

    def measure(self, runs: Runs) -> None:
        """Make the runs."""
        measure(runs, self.paper, self.plan, self.figures)

    def table(self, runs: Runs) -> Table | None:
        """Return the instances on which the tuned method is done."""
        rows = [(own, scores(runs, self.paper, self.plan, own)) for own in self.figures]
        rows = [row for row in rows if f"{self.paper.method}+" in row[1]]
        return Comparison(self.paper, self.plan, rows).table() if rows else None
