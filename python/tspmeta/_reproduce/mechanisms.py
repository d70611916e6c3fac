"""Whether a paper's own mechanism helps its `+` method, against a control at equal time."""

from dataclasses import dataclass
from statistics import fmean

import numpy as np

from tspmeta._driver.method import Method
from tspmeta._reproduce.entrants import CONTROLS, control
from tspmeta._reproduce.published import PAPERS, Figure, Paper, choose_figures
from tspmeta._reproduce.runs import Runs
from tspmeta._reproduce.sheet import Sheet, number
from tspmeta.experiment._exact_tests import signed_rank_p
from tspmeta.experiment._statistics import ALPHA

# On most of the papers' own instances, Lin-Kernighan finds the optimum whatever surrounds it.
_INSTANCES = ["pcb442", "rat575", "u574", "u724", "rat783", "pr1002", "d1291", "nrw1379"]
_SECONDS = 0.5
_RUNS = 10


def control_figures() -> list[Figure]:
    """Return the instances, which are the same for every paper."""
    return choose_figures(PAPERS["dbsa"], _INSTANCES, None)


@dataclass(frozen=True)
class MechanismTest:
    """Runs of a `+` method and of its control, in pairs with the same seed."""

    paper: Paper
    figures: list[Figure]
    runs: int | None = None

    def measure(self, runs: Runs) -> None:
        """Make the runs."""
        tuned, without = self._labels
        methods: dict[str, str | Method] = {
            tuned: f"{self.paper.method}+",
            without: control(self.paper.method),
        }
        counts = {
            (own.instance, label): self.runs or _RUNS for own in self.figures for label in methods
        }
        runs.make(methods, counts, {own.instance: _SECONDS for own in self.figures})

    def sheet(self, runs: Runs) -> Sheet | None:
        """Return the mean gaps, and the verdict over all pairs."""
        lines, count = [], self.runs or _RUNS
        pairs: list[tuple[float, float]] = []
        for figure in self.figures:
            samples = [runs.sample(figure.instance, label, count) for label in self._labels]
            gaps = [
                [figure.gap_of([own]) for own in sample.lengths] for sample in samples if sample
            ]
            if len(gaps) == 2:
                lines.append([figure.instance, *(number(fmean(own), 3) for own in gaps)])
                pairs += zip(*gaps, strict=True)
        if not pairs:
            return None
        differences = np.array([ours - theirs for ours, theirs in pairs]).round(9)
        p = signed_rank_p(differences[differences != 0])
        better, worse = int((differences < 0).sum()), int((differences > 0).sum())
        verdict = (
            "No difference is shown"
            if p >= ALPHA
            else f"The mechanism {'helps' if better > worse else 'hurts'}"
        )
        legend = (
            f"Mean percent above the optimum, over {count} runs of {_SECONDS} s on one thread. "
            f"In the control, {CONTROLS[self.paper.method]}. {verdict}: with it, {better} of "
            f"{len(pairs)} "
            f"runs were shorter and {worse} longer (Wilcoxon's test on pairs by seed, p = {p:.2g})."
        )
        means = ["Mean", *(number(fmean(own), 3) for own in zip(*pairs, strict=True))]
        return Sheet([["Instance", f"{self.paper.method}+", "Control"], *lines, means], legend, [])

    @property
    def _labels(self) -> tuple[str, str]:
        return f"{self.paper.method}+ at equal time", f"{self.paper.method}+ control"
