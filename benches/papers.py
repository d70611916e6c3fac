"""Rerun every table of the papers, and rewrite docs/results and its convergence figures.

    python benches/papers.py --out DIR [PAPER...]

The runs are kept in DIR, so that tables share them and the same command resumes.
"""

import argparse
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from tspmeta._reproduce.published import PAPERS, published_figures

RESULTS = Path(__file__).parents[1] / "docs" / "results"


class Section(NamedTuple):
    """One table's heading and options, and whether the paper draws its convergence."""

    heading: str
    options: str
    has_figure: bool = False


def table(
    number: int, remark: str = "", *, readings: bool = False, figure: bool = False
) -> Section:
    """Describe a table with the paper's number of runs up to 200 cities, and five above."""
    heading = f"Table {number}: {remark}" if remark else f"Table {number}"
    options = f"--table {number} --large-runs 5"
    return Section(heading, f"{options} --readings" if readings else options, figure)


TABLES = {
    "agbso": [
        table(2, "the ablation"),
        table(3, readings=True),
        table(4, "beside the classics", figure=True),
        table(6),
        table(8),
    ],
    "ggsc-ssa": [
        table(2, "the ablation"),
        table(3),
        Section("Table 3: other readings", "--table 3 --runs 5 --large-runs 1 --readings"),
        table(4, "beside the classics", figure=True),
        table(5),
    ],
    "dbsa": [table(number, readings=True) for number in (2, 4, 5, 6, 7, 9)],
    "mpso": [table(2, readings=True), table(3)],
    "aeo": [table(2, figure=True)],
}
# A small effect that one test shows is tested again, on more and other seeds.
CONFIRMATION = Section("The same on other seeds", "--table control --seed 1000 --runs 30")
IN_DOUBT = ("agbso", "ggsc-ssa")


def sections(paper: str) -> list[Section]:
    """Return the paper's tables and controls, and our tuned method with its own controls."""
    runs = published_figures(paper)[0].runs
    tuned = f"--runs {runs} --large-runs 5 --plain-runs 0"
    return [
        *TABLES[paper],
        Section("Does the mechanism help?", "--table mechanism"),
        Section("The tuned method", tuned),
        Section("What does the work", "--table control"),
        *([CONFIRMATION] if paper in IN_DOUBT else []),
    ]


def rewrite(paper: str, out: Path) -> None:
    """Write the paper's page, once all its runs are made."""
    parts = [
        f"# All tables of {paper.upper()}",
        f"`benches/papers.py` writes this file. [The method's page](../papers/{paper}.md) sums it "
        "up, and [Reproducing the papers](../reproduce.md) says how it is measured.",
    ]
    for heading, options, has_figure in sections(paper):
        command = ["tspmeta", "reproduce", paper, *options.split()]
        plot = ["--plot", str(RESULTS / f"{paper}.png")] if has_figure else []
        call = [sys.executable, "-m", *command, "--markdown", "--out", str(out / paper), *plot]
        text = subprocess.run(call, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
        parts += [f"## {heading}", f"`{' '.join(command)}`", text.strip()]
        if has_figure:
            parts.append(f"![Convergence on the instances of {heading}]({paper}.png)")
    (RESULTS / f"{paper}.md").write_text("\n\n".join(parts) + "\n", "utf-8")


def main() -> None:
    """Rewrite the pages of the papers that are named, or of all."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("papers", nargs="*", metavar="PAPER", help=", ".join(PAPERS))
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    arguments = parser.parse_args()
    if unknown := set(arguments.papers) - set(PAPERS):
        parser.error(f"no such paper: {', '.join(sorted(unknown))}")
    RESULTS.mkdir(exist_ok=True)
    for paper in arguments.papers or PAPERS:
        rewrite(paper, arguments.out)


if __name__ == "__main__":
    main()
