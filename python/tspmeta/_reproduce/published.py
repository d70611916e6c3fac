"""The five papers and the figures they print, read from published.csv."""

import csv
from dataclasses import dataclass, replace
from importlib.resources import files
from statistics import fmean

from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted, suggestion


@dataclass(frozen=True)
class Paper:
    """A paper: its method, the older method it tabulates beside it, and where it appeared."""

    method: str
    baseline: str | None
    citation: str
    main_tables: tuple[int, ...]


_PAPERS = (
    Paper("agbso", "bso", "Wu and Fu (2020), IEEE Access, doi:10.1109/ACCESS.2020.3035899", (3,)),
    Paper(
        "ggsc-ssa",
        "ssa",
        "Wu, Fu, Pei and Dong (2021), IEEE Access, doi:10.1109/ACCESS.2021.3128433",
        (3,),
    ),
    Paper(
        "dbsa",
        None,
        "Lin, Zhong, Lin and Lin (2018), Discrete Bird Swarm Algorithm Based on Information "
        "Entropy Matrix for Traveling Salesman Problem",
        (2, 4, 5, 6),
    ),
    Paper(
        "mpso",
        "pso",
        "Yousefikhoshbakht (2021), Solving the Traveling Salesman Problem: A Modified "
        "Metaheuristic Algorithm",
        (2,),
    ),
    Paper(
        "aeo",
        None,
        "Nguyen and Bui (2021), Finding the best tour for travelling salesman problem using "
        "artificial ecosystem optimization",
        (2,),
    ),
)
PAPERS = {paper.method: paper for paper in _PAPERS}

# Unrounded optima are recorded to four decimals at most.
_OPTIMUM_ROUNDING = 1e-4


@dataclass(frozen=True)
class Figure:
    """What a paper reports for one method on one instance.

    Attributes:
        metric: "tsplib" for the file's own distance; "plane-real" or "plane-rounded" for its
            coordinates read as points of the plane.
        statistic: Such as "mean of 20" or "best of 30".
        gap: Percent above `optimum`.
        others: The "best", "worst" and "deviation" in percent, where the paper gives them.
    """

    instance: str
    cities: int
    metric: str
    optimum: float
    statistic: str
    gap: float
    seconds: float | None
    note: str
    method: str = ""
    others: tuple[tuple[str, float], ...] = ()

    @property
    def runs(self) -> int:
        """The number of runs behind the figure."""
        return int(self.statistic.split()[-1])

    def gap_of(self, lengths: list[float]) -> float:
        """Return the percent above the optimum of some runs, by the paper's statistic."""
        length = min(lengths) if self.statistic.startswith("best") else fmean(lengths)
        excess = length - self.optimum
        return 0.0 if abs(excess) < _OPTIMUM_ROUNDING else 100 * excess / self.optimum

    def is_met_by(self, gap: float) -> bool:
        """Say whether a gap is at most the published one, or zero where that is impossible."""
        return gap <= max(self.gap, 0) + 1e-9


def find_paper(name: str) -> Paper:
    """Return the paper that introduced the named method."""
    if name.lower() not in PAPERS:
        known = ", ".join(PAPERS)
        hint = suggestion(name, list(PAPERS))
        raise InputError(f"There is no paper {quoted(name)}; choose from {known}.{hint}")
    return PAPERS[name.lower()]


def published_figures(method: str) -> list[Figure]:
    """Return a method's figures in its paper's main tables, smallest instance first.

    An instance that is in several tables gets its lowest gap and its shortest time.
    """
    figures: dict[str, Figure] = {}
    for row in _rows():
        paper = PAPERS[row["paper"]]
        if row["method"] == method and int(row["table"]) in paper.main_tables:
            figure = _figure(row)
            both = (figures.get(figure.instance, figure), figure)
            seconds = min((each.seconds for each in both if each.seconds), default=None)
            strictest = min(both, key=lambda each: each.gap)
            figures[figure.instance] = replace(strictest, seconds=seconds)
    return sorted(figures.values(), key=lambda figure: (figure.cities, figure.instance))


def table_figures(paper: Paper, table: str) -> list[Figure]:
    """Return one table's figures for the methods that we have, smallest instance first."""
    rows = [row for row in _rows() if row["paper"] == paper.method]
    # DBSA's Tables 3 and 8 hold the times of the runs in Tables 2 and 7.
    number = {"3": "2", "8": "7"}.get(table, table) if paper.method == "dbsa" else table
    figures = [_figure(row) for row in rows if row["table"] == number]
    if not figures:
        known = ", ".join(sorted({row["table"] for row in rows}))
        raise InputError(
            f"The {paper.method} paper's tables of results are {known}, not {quoted(table)}. There "
            "are also mechanism and control."
        )
    return sorted(figures, key=lambda figure: (figure.cities, figure.instance))


def choose_figures(
    paper: Paper,
    names: list[str] | None,
    max_cities: int | None,
    figures: list[Figure] | None = None,
) -> list[Figure]:
    """Keep the named instances up to a size, of these figures or of the main tables."""
    figures = figures or published_figures(paper.method)
    if names is not None:
        known = [figure.instance for figure in figures]
        for name in names:
            if name.lower() not in map(str.lower, known):
                hint = suggestion(name, known)
                raise InputError(f"The {paper.method} paper has no instance {quoted(name)}.{hint}")
        figures = [each for each in figures if each.instance.lower() in map(str.lower, names)]
    if max_cities is not None and figures[0].cities > max_cities:
        raise InputError(
            f"The smallest instance has {figures[0].cities} cities, over {max_cities}."
        )
    return [figure for figure in figures if max_cities is None or figure.cities <= max_cities]


def _rows() -> list[dict[str, str]]:
    text = files("tspmeta._reproduce").joinpath("published.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def _figure(row: dict[str, str]) -> Figure:
    optimum = float(row["optimum"])
    return Figure(
        instance=row["instance"],
        cities=int(row["cities"]),
        metric=row["metric"],
        optimum=optimum,
        statistic=row["statistic"],
        gap=100 * (float(row["length"]) / optimum - 1)
        if row["length"]
        else float(row["gap_percent"]),
        seconds=float(row["seconds"]) if row["seconds"] else None,
        note=row["note"],
        method=row["method"],
        others=tuple(
            (column.removesuffix("_gap"), float(row[column]))
            for column in ("best_gap", "worst_gap", "deviation")
            if row[column]
        ),
    )
