"""Which parts of a method help, against controls."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._methods.registry import MethodLike
from tspmeta._reproduce.cells import number
from tspmeta._reproduce.controls import Control, controls
from tspmeta._reproduce.published import PAPERS, Figure, Paper, choose_figures
from tspmeta._reproduce.runs import Runs
from tspmeta.experiment._analysis.exact_tests import signed_rank_p
from tspmeta.experiment._analysis.statistics import ALPHA
from tspmeta.experiment._report.markup import Table


class Race(NamedTuple):
    """How a paper's method, or with the suffix "+" its tuned version, meets its controls.

    Attributes:
        seconds: The limit of each run; None for the paper's own stop.
    """

    suffix: str
    instances: tuple[str, ...]
    runs: int
    seconds: float | None

    def figures(self) -> list[Figure]:
        """Return the instances, which are the same for every paper."""
        return choose_figures(PAPERS["dbsa"], list(self.instances), None)


RACES = {
    "mechanism": Race("", ("berlin52", "kroA100", "a280"), 20, None),
    # On most of the papers' own instances, Lin-Kernighan finds the optimum whatever surrounds it.
    "control": Race(
        "+", ("pcb442", "rat575", "u574", "u724", "rat783", "pr1002", "d1291", "nrw1379"), 10, 0.5
    ),
}
"""The races by the name that --table takes."""


@dataclass(frozen=True)
class MechanismTest:
    """Runs of a method and of its controls, in pairs with the same seed."""

    paper: Paper
    race: Race
    figures: list[Figure]
    runs: int | None = None

    @property
    def methods(self) -> dict[str, MethodLike]:
        """The whole method and then its controls, by their labels in the study."""
        name = self._name
        others = {f"{name} without {own.part}": own.method for own in controls(name)}
        return {f"{name} at equal time" if self.race.seconds else name: name, **others}

    def measure(self, runs: Runs) -> None:
        """Make the runs."""
        methods, count, seconds = self.methods, self.runs or self.race.runs, self.race.seconds
        counts = {(own.instance, label): count for own in self.figures for label in methods}
        limits = {own.instance: seconds for own in self.figures} if seconds else None
        runs.make(methods, counts, limits)

    def table(self, runs: Runs) -> Table | None:
        """Return the mean gaps, and each control's verdict over all pairs."""
        count, labels, done = self.runs or self.race.runs, list(self.methods), {}
        for figure in self.figures:
            samples = [
                own for label in labels if (own := runs.sample(figure.instance, label, count))
            ]
            if len(samples) == len(labels):
                done[figure.instance] = np.array(
                    [[figure.gap_of([length]) for length in own.lengths] for own in samples]
                )
        if not done:
            return None
        done["Mean"] = np.hstack(list(done.values()))
        whole, *others = done["Mean"]
        parts = controls(self._name)
        heading = ["Instance", self._name, *(f"No {own.part}" for own in parts)]
        lines = [
            [name, *(number(gap, 3) for gap in gaps.mean(axis=1))] for name, gaps in done.items()
        ]
        limit = f"of {self.race.seconds} s" if self.race.seconds else "to the paper's own stop"
        legend = (
            f"Mean percent above the optimum, over {count} runs {limit} on one thread. "
            "p is from Wilcoxon's test on the pairs of runs with the same seed."
        )
        verdicts = [verdict(own, whole - gaps) for own, gaps in zip(parts, others, strict=True)]
        return Table("", legend, heading, lines, remarks=verdicts)

    @property
    def _name(self) -> str:
        return self.paper.method + self.race.suffix


def verdict(control: Control, excess: NDArray[np.float64]) -> str:
    """Say whether a part helps, from the method's gaps less those of its control."""
    differences = excess.round(9)
    p = signed_rank_p(differences[differences != 0])
    shorter, longer = differences < 0, differences > 0
    # The test is on ranks, so they give the direction too.
    sizes = np.abs(differences)
    ranks = np.searchsorted(np.sort(sizes[sizes > 0]), sizes) + 1
    effect = "helps" if ranks[shorter].sum() > ranks[longer].sum() else "hurts"
    return (
        f"No {control.part}: {control.change}. "
        f"{f'The part {effect}' if p < ALPHA else 'No difference is shown'}: with it, "
        f"{shorter.sum()} of "
        f"{len(excess)} runs were shorter and {longer.sum()} longer (p = {p:.2g})."
    )
