"""One of a paper's tables, by its own statistic and number of runs."""

from dataclasses import dataclass
from statistics import fmean, stdev

from tspmeta._driver.method import Method
from tspmeta._methods.registry import name_of
from tspmeta._reproduce.cells import notes_of, number
from tspmeta._reproduce.entrants import AIDED, READINGS, printed
from tspmeta._reproduce.published import Figure, Paper
from tspmeta._reproduce.runs import Runs, Sample, runs_asked
from tspmeta.experiment._report.markup import Table

# Beyond this, one run of dbsa-annealed takes minutes.
_MOST_CITIES_FOR_READINGS = 5000


@dataclass(frozen=True)
class Rerun:
    """A table's figures, and how many runs to make for each. None means the paper's number."""

    paper: Paper
    figures: list[Figure]
    runs: int | None = None
    large_runs: int | None = None
    readings: bool = False

    def measure(self, runs: Runs) -> None:
        """Make the runs."""
        entrants = [(figure, name_of(method), method) for figure, method in self._entrants()]
        counts = {(figure.instance, label): self._count(figure) for figure, label, _ in entrants}
        runs.make({label: method for _, label, method in entrants}, counts)

    def table(self, runs: Runs) -> Table | None:
        """Return a line for each instance and method that is done, and each method's means."""
        others = list(dict.fromkeys(name for figure in self.figures for name, _ in figure.others))
        titles = [title for name in others for title in (f"Paper {name}", f"Our {name}")]
        lines, groups = [], dict[str, list[list[float | None]]]()
        slower = dict[str, list[str]]()
        for figure, method in self._entrants():
            if sample := runs.sample(figure.instance, name_of(method), self._count(figure)):
                label = figure.method if method == printed(figure.method) else name_of(method)
                values = _values(figure, sample, others)
                groups.setdefault(label, []).append(values)
                if figure.seconds and label == figure.method and sample.seconds >= figure.seconds:
                    slower.setdefault(label, []).append(figure.instance)
                lines.append(
                    [figure.instance, label, str(len(sample.lengths)), *map(number, values)]
                )
        for label, rows in groups.items():
            means = (None if None in own else fmean(own) for own in zip(*rows, strict=True))
            lines.append(["Mean", label, "", *map(number, means)])
        statistic = self.figures[0].statistic
        legend = (
            f"Percent above the optimum. The paper gives the {statistic} runs, and ours is the "
            f"{statistic.split()[0]} of the runs shown. s is seconds a run: ours are processor "
            f"time on one thread, with shuffled cities. Published figures: {self.paper.citation}."
        )
        heading = ["Instance", "Method", "Runs", "Paper", "Ours", *titles, "Paper s", "Our s"]
        notes = notes_of([(figure.instance, figure.note) for figure in self.figures])
        notes += notes_of(
            [(label, f"our own, with {AIDED[label]}") for label in groups if label in AIDED]
        )
        notes += [
            f"{label} takes longer than the printed time on {', '.join(instances)}."
            for label, instances in slower.items()
        ]
        cells = [heading, *lines]
        known = [column for column in zip(*cells, strict=True) if set(column[1:]) != {"-"}]
        if not lines:
            return None
        heading, *lines = map(list, zip(*known, strict=True))
        return Table("", legend, heading, lines, remarks=notes)

    def _entrants(self) -> list[tuple[Figure, Method]]:
        entrants = []
        for figure in self.figures:
            entrants.append((figure, printed(figure.method)))
            if self.readings and figure.cities <= _MOST_CITIES_FOR_READINGS:
                entrants += [(figure, reading) for reading in READINGS.get(figure.method, [])]
        return entrants

    def _count(self, figure: Figure) -> int:
        return runs_asked(figure.cities, self.runs, self.large_runs) or figure.runs


def _values(figure: Figure, sample: Sample, others: list[str]) -> list[float | None]:
    gaps = [figure.gap_of([length]) for length in sample.lengths]
    ours = {"best": min(gaps), "worst": max(gaps), "deviation": stdev(gaps) if gaps[1:] else None}
    pairs = (value for name in others for value in (dict(figure.others).get(name), ours[name]))
    return [figure.gap, figure.gap_of(sample.lengths), *pairs, figure.seconds, sample.seconds]
