"""Which parts of a `+` method help, against controls at equal time."""

from dataclasses import dataclass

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

# On most of the papers' own instances, Lin-Kernighan finds the optimum whatever surrounds it.
_INSTANCES = ["pcb442", "rat575", "u574", "u724", "rat783", "pr1002", "d1291", "nrw1379"]
_SECONDS = 0.5
_RUNS = 10


def control_figures() -> list[Figure]:
    """Return the instances, which are the same for every paper."""
    return choose_figures(PAPERS["dbsa"], _INSTANCES, None)


@dataclass(frozen=True)
class MechanismTest:
    """Runs of a `+` method and of its controls, in pairs with the same seed."""

    paper: Paper
    figures: list[Figure]
    runs: int | None = None

    @property
    def methods(self) -> dict[str, MethodLike]:
        """The tuned method and then its controls, by their labels in the study."""
        tuned = f"{self.paper.method}+"
        others = {f"{tuned} without {own.part}": own.method for own in controls(self.paper.method)}
        return {f"{tuned} at equal time": tuned, **others}

    def measure(self, runs: Runs) -> None:
        """Make the runs."""
        methods, count = self.methods, self.runs or _RUNS
        counts = {(own.instance, label): count for own in self.figures for label in methods}
        runs.make(methods, counts, {own.instance: _SECONDS for own in self.figures})

    def table(self, runs: Runs) -> Table | None:
        """Return the mean gaps, and each control's verdict over all pairs."""
        count, labels, done = self.runs or _RUNS, list(self.methods), {}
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
        tuned, *others = done["Mean"]
        parts = controls(self.paper.method)
        heading = ["Instance", f"{self.paper.method}+", *(f"No {own.part}" for own in parts)]
        lines = [
            [name, *(number(gap, 3) for gap in gaps.mean(axis=1))] for name, gaps in done.items()
        ]
        legend = (
            f"Mean percent above the optimum, over {count} runs of {_SECONDS} s on one thread. "
            "p is from Wilcoxon's test on the pairs of runs with the same seed."
        )
        verdicts = [verdict(own, tuned - gaps) for own, gaps in zip(parts, others, strict=True)]
        return Table("", legend, heading, lines, remarks=verdicts)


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
