"""A study's statistics, worded and rounded for readers."""

from __future__ import annotations

import math
from typing import Any

from tspmeta.experiment._analysis.analysis import TARGETS, Analysis
from tspmeta.experiment._analysis.cautions import cautions
from tspmeta.experiment._analysis.statistics import ALPHA, TOO_FEW, instances_needed
from tspmeta.experiment._report.markup import Table


def all_tables(study: Analysis) -> list[Table]:
    """Return the overview, then a table for each instance."""
    return [*overview(study), *(instance_table(study, label) for label in instances_run(study))]


ON_EVALUATIONS = (
    "Evaluations do not compare across methods: one may be a single move that is priced, a whole "
    "tour that is measured, or a whole descent."
)


def overview(study: Analysis, control: str | None = None) -> list[Table]:
    """Return the tables that span instances, the ranking first."""
    tests = [_pairs_table(study), *([_control_table(study, control)] if control else [])]
    tables = [
        ranking_table(study),
        _gap_table(study),
        *tests,
        _target_table(study),
        _failure_table(study),
    ]
    return [tables[0], *(table for table in tables[1:] if table.rows)]


def instances_run(study: Analysis) -> list[str]:
    """Return the instances that have any run."""
    return list(study.summary()["instance"].unique())


def ranking_table(study: Analysis) -> Table:
    """Return the methods from best to worst, noting what the tests allow one to conclude."""
    header = ["method", "mean rank", "mean gap %", "success %", "runs", "failed"]
    rows = [
        [
            *(row["method"], _fixed(row["mean_rank"], 2), _fixed(row["gap"], 3)),
            *(_fixed(100 * row["success_rate"], 0), str(row["runs"]), str(row["failed"])),
        ]
        for row in study.ranking().to_dict("records")
    ]
    found = sum(study._references[label].kind == "best found" for label in instances_run(study))
    note = f"{_conclusion(study)} A success is a gap of at most {study._target_gap:g}%."
    if found:
        note += (
            f" No optimum is known for {_count(found, 'instance')}: gaps there are against the"
            f" best {'route' if study._settings.has_rules else 'length'} found in this study."
        )
    if "evaluations" in study._settings.budget:
        note += f" {ON_EVALUATIONS}"
    note += "".join(f" Warning: {caution}" for caution in cautions(study))
    return Table("Ranking", note, header, rows)


def _conclusion(study: Analysis) -> str:
    methods = list(study.ranking()["method"])
    if not methods:
        return "No instance has been run by every method, so there is no ranking."
    if len(methods) == 1:
        return "With one method there is nothing to test."
    test, needed = study.friedman(), instances_needed(math.comb(len(methods), 2))
    if test.instances < needed:
        return (
            f"Too few instances to conclude that this order holds in general: {len(methods)} "
            f"methods need at least {needed}, and this study has {test.instances}. "
            "See the tests on each instance."
        )
    text = ""
    if not math.isnan(test.p):
        text = f"Friedman's test over {test.instances} instances gives p = {_p(test.p)}. "
    pairs = study.wilcoxon()
    wins = ((pairs["method"] == methods[0]) & (pairs["verdict"] == "better")).sum()
    return (
        f"{text}{methods[0]} ranks first, and is significantly better than {wins} of "
        f"{_count(len(methods) - 1, 'other method')} (Wilcoxon, Holm's correction, level {ALPHA})."
    )


def _gap_table(study: Analysis) -> Table:
    summary = study.summary()
    methods = list(dict.fromkeys([*study.ranking()["method"], *summary["method"]]))
    gaps = summary.set_index(["instance", "method"])["gap"].to_dict()
    failed = summary.set_index(["instance", "method"])["failed"].to_dict()
    rows = []
    marks: dict[tuple[int, int], str] = {}
    for row, label in enumerate(instances_run(study)):
        values = [gaps.get((label, method), math.nan) for method in methods]
        best = min(filter(math.isfinite, values), default=None)
        marks |= {(row, 2 + place): "best" for place, value in enumerate(values) if value == best}
        stars = ["*" if failed.get((label, method)) else "" for method in methods]
        cells = (_fixed(value, 2) + star for value, star in zip(values, stars, strict=True))
        rows.append([label, study._references[label].kind, *cells])
    note = "In percent; the lowest of each row is bold."
    if any(failed.values()):
        note += " * leaves out runs that gave no tour."
    return Table("Mean gaps", note, ["instance", "against", *methods], rows, marks)


def _pairs_table(study: Analysis) -> Table:
    methods = list(study.ranking()["method"])
    pairs = study.wilcoxon()
    tests = _by_pair(pairs[pairs["verdict"] != TOO_FEW].to_dict("records"))
    rows, marks = [], {}
    for row, method in enumerate(methods if tests else []):
        cells = [method]
        for other in methods:
            test = tests.get((method, other))
            sign = {"better": " +", "worse": " -"}.get(test["verdict"], "") if test else ""
            if test and sign:
                marks[row, len(cells)] = test["verdict"]
            cells.append(_p(test["p_holm"]) + sign if test else "")
        rows.append(cells)
    note = (
        "Wilcoxon's signed-rank test on mean gaps across instances; p after Holm's correction. "
        "+ means that the row's method is significantly better than the column's, - worse."
    )
    return Table("Pairs of methods", note, ["method", *methods], rows, marks)


def _control_table(study: Analysis, control: str) -> Table:
    tests = study.wilcoxon(control).to_dict("records") if control in study._mean_gaps else []
    tests = sorted(
        (test for test in tests if test["other"] == control), key=lambda test: -test["effect"]
    )
    rows = [
        [test["method"], _fixed(100 * test["effect"], 0), _p(test["p_holm"]), test["verdict"]]
        for test in tests
    ]
    marks = {
        (row, 3): test["verdict"]
        for row, test in enumerate(tests)
        if test["verdict"] in ("better", "worse")
    }
    note = "Wilcoxon's test across instances, with Holm's correction over these pairs alone."
    return Table(
        f"Against {control}", note, ["method", "instances won %", "p", "verdict"], rows, marks
    )


def _target_table(study: Analysis) -> Table:
    cells = study.fixed_target()
    cells = cells[cells["instance"].isin(study._mean_gaps.index)]
    groups = dict(iter(cells.groupby(["method", "target"])))
    rows = []
    for method in study.ranking()["method"] if groups else ():
        row = [method]
        for target in TARGETS:
            own = groups[method, target]
            expected = float(own["expected"].median())
            share = f"{100 * own['reached'].sum() / own['runs'].sum():.0f}%"
            unit = " s" if study._axis(None) == "seconds" else ""
            row.append(
                f"{share} in {_length(expected, 2)}{unit}" if math.isfinite(expected) else share
            )
        rows.append(row)
    unit = {"iteration": "iterations"}.get(study._axis(None), study._axis(None))
    note = (
        f"The share of runs that reach each gap, and the expected {unit} to reach it on the median "
        "instance. That is left out where no run gets there on half of the instances."
    )
    return Table(
        "Fixed targets", note, ["method", *(f"gap {target:g}%" for target in TARGETS)], rows
    )


def _failure_table(study: Analysis) -> Table:
    groups = study.runs.groupby(["method", "error"]).size().reset_index()
    rows = [[str(cell) for cell in row] for row in groups.itertuples(index=False)]
    note = "runs.jsonl holds the tracebacks. A resumed study tries crashed runs again."
    return Table("Failed runs", note, ["method", "error", "runs"], rows)


def instance_table(study: Analysis, instance: str) -> Table:
    """Return the methods on one instance, best first, each tested against the first."""
    cells = study._standings(instance)
    tests = _by_pair(study.mann_whitney(instance).to_dict("records"))
    leader = cells["method"].iloc[0]
    header = [
        *("method", "runs", "best", "mean", "worst", "std", "gap %", "hits", "success %"),
        *("to target, s", "A12", "p", "against the first"),
    ]
    rows = []
    for cell in cells.to_dict("records"):
        test = tests.get((cell["method"], leader))
        failed = f" ({cell['failed']} failed)" if cell["failed"] else ""
        rows.append(
            [
                *(cell["method"], f"{cell['runs']}{failed}"),
                *(_length(cell[name]) for name in ("best", "mean", "worst")),
                *(_length(cell["std"], 3), _fixed(cell["gap"], 3), str(cell["hits"])),
                *(_fixed(100 * cell["success_rate"], 0), _length(cell["time_to_target"], 2)),
                *(
                    [_fixed(test["effect"], 2), _p(test["p_holm"]), test["verdict"]]
                    if test
                    else [""] * 3
                ),
            ]
        )
    length, kind, objective = study._references[instance]
    kind += f" {objective}" * study._has_rules(instance)
    note = (
        f"{study._settings.instances[instance].cities} cities. Gaps and hits are against the "
        f"{kind}, {_length(math.nan if length is None else length)}. A12 is the chance of beating "
        "a run of the first method; p is Mann-Whitney's after Holm's correction."
    )
    return Table(instance, note, header, rows)


def _by_pair(tests: list[dict[Any, Any]]) -> dict[tuple[str, str], dict[Any, Any]]:
    return {(test["method"], test["other"]): test for test in tests}


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _fixed(value: float, decimals: int) -> str:
    return f"{value:.{decimals}f}" if math.isfinite(value) else "-"


def _length(value: float, digits: int = 6) -> str:
    """Round to significant digits, but never drop one before the decimal point."""
    return f"{value:.{digits}g}" if abs(value) < 10 ** (digits - 1) else _fixed(value, 0)


def _p(value: float) -> str:
    return f"{value:.3f}" if value >= 0.001 else f"{value:.0e}"
