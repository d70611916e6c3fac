"""Routes with rules: `auto` on one thread against the best known values, and beside its peers.

    pip install elkai pyvrp ortools pdtsp
    python benches/rules.py gaps                 # every instance, at its set's own limit
    python benches/rules.py peers [--sample 3]   # every solver, at 1 s and 10 s
    python benches/rules.py day                  # a mix of rules, beside OR-Tools

TSPMETA_DATA must hold rules/best.csv and the instances that it names. A checker that shares no code
with tspmeta judges every route.
"""

import argparse
import csv
import time
from contextlib import suppress
from functools import cache

import generators
import numpy as np
import rule_peers
import tspmeta
from common import data_dir
from rule_instances import check, feasible, read, shuffled
from tspmeta._model.validity import route_fault

# Each set's kind, the test of its members by name and size, and its limit in seconds.
SETS = {
    "Windows, up to 233 stops": ("tsptw", lambda name, size: size <= 234, 1),
    "Windows, more": ("tsptw", lambda name, size: size > 234, 5),
    "Precedence, TSPLIB": ("sop", lambda name, size: "/R." not in name, 1),
    "Precedence, SOPLIB": (
        "sop",
        lambda name, size: name.endswith((".15.sop", "0.sop")) and "/R." in name,
        10,
    ),
    "Pairs, up to 500 stops": ("pdtsp", lambda name, size: size <= 500, 5),
    "Groups, up to 217": ("gtsp", lambda name, size: size <= 217, 2),
    "Groups, more": ("gtsp", lambda name, size: size > 217, 30),
    "Prizes, up to 400 stops": ("op", lambda name, size: size <= 400, 1),
    "Prizes, more": ("op", lambda name, size: size > 400, 10),
}
PEERS = {
    "LKH-3": rule_peers.lkh,
    "PyVRP": rule_peers.pyvrp,
    "OR-Tools": rule_peers.ortools,
    "pdtsp": rule_peers.pdtsp,
}
# The peers take full matrices, as Python lists or as text.
MOST_STOPS_FOR_PEERS = 1_500


@cache
def instances(kind):
    with (data_dir() / "rules/best.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["kind"] == kind]
    return [
        (row["file"], shuffled(read(data_dir() / "rules" / row["file"]), 0), float(row["best"]))
        for row in rows
    ]


def members(title):
    kind, belongs, _ = SETS[title]
    found = [
        row for row in instances(kind) if belongs(row[0], len(row[1].groups or range(row[1].n)))
    ]
    return sorted(found, key=lambda row: row[1].n)


def ours(it, seconds):
    shape = {"gtsp": {}, "sop": {"start": 0, "end": it.n - 1}}.get(it.kind, {"start": 0})
    began = time.perf_counter()
    if it.table is None:
        plain = tspmeta.Problem.from_points(it.xy, it.metric, **shape)
    else:
        costs = it.table.astype(int) if (it.table == it.table.round()).all() else it.table
        plain = tspmeta.Problem.from_matrix(costs, missing=(), **shape)
    rules = {"before": it.before, "one_of": it.groups, "windows": it.windows, "prizes": it.prizes}
    problem = plain.with_rules(budget=it.limit, **rules)
    with suppress(tspmeta.NoRouteError):
        left = max(0, seconds - (time.perf_counter() - began))
        return [tspmeta.solve(problem, seed=0, threads=1, time_limit=left).tour.tolist()]


def gap(solver, row, seconds):
    """Return the percent from the best known value; NaN without a route that keeps the rules."""
    _, it, best = row
    answer = solver(it, seconds)
    if not (answer and feasible(it, answer)):
        return np.nan
    return (-100 if it.kind == "op" else 100) * (check(it, answer) / best - 1)


def cell(gaps):
    failures = int(np.isnan(gaps).sum())
    mean = "-" if failures == len(gaps) else f"{np.nanmean(gaps):.3f}"
    return mean + (f" ({failures} without a route)" if 0 < failures < len(gaps) else "")


def report_gaps(options):
    print("| Set | Instances | Limit, s | Mean gap, % | Worst |")
    print("| --- | ---: | ---: | ---: | --- |")
    for title in options.sets:
        rows, seconds = members(title), SETS[title][2]
        gaps = [gap(ours, row, seconds) for row in rows]
        worst = f"{rows[np.argmax(gaps)][0].split('/')[1]}, {np.max(gaps):.2f}"
        print(f"| {title} | {len(rows)} | {seconds} | {cell(gaps)} | {worst} |", flush=True)


def report_peers(options):
    print(f"| Set | Limit, s | tspmeta | {' | '.join(PEERS)} |")
    print(f"| --- | ---: |{' ---: |' * (1 + len(PEERS))}")
    for title in options.sets:
        rows = [row for row in members(title) if row[1].n <= MOST_STOPS_FOR_PEERS]
        count = min(options.sample or len(rows), len(rows))
        rows = [rows[(2 * k + 1) * len(rows) // (2 * count)] for k in range(count)]
        for seconds in options.limits:
            cells = []
            for solver in (ours, *PEERS.values()):
                try:
                    cells.append(cell([gap(solver, row, seconds) for row in rows]))
                except rule_peers.Unsupported:
                    cells.append("")
            print(f"| {title} | {seconds:g} | {' | '.join(cells)} |", flush=True)


def report_day(options):
    def outcome(route):
        if route is None or route_fault(problem, np.array(route)):
            return "-"
        return f"{sum(rules['prizes'].get(stop, 0) for stop in route)}, {problem.length(route)}"

    print("| Stops | Limit, s | tspmeta: prize, length | OR-Tools |")
    print("| ---: | --- | ---: | ---: |")
    for stops in (50, 200, 1000):
        minutes, rules = generators.working_day(stops, 0)
        problem = tspmeta.Problem.from_matrix(minutes, start=0).with_rules(**rules)
        usual = tspmeta.solve(problem, seed=0, threads=1)
        print(f"| {stops} | none: {usual.seconds:.2f} | {outcome(usual.tour.tolist())} | |")
        for seconds in options.limits:
            route = None
            with suppress(tspmeta.NoRouteError):
                route = tspmeta.solve(problem, seed=0, threads=1, time_limit=seconds).tour.tolist()
            theirs = rule_peers.ortools_on_a_day(minutes, rules, seconds)
            print(f"| {stops} | {seconds:g} | {outcome(route)} | {outcome(theirs)} |", flush=True)


def main():
    reports = {"gaps": report_gaps, "peers": report_peers, "day": report_day}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", choices=reports)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS), metavar="TITLE")
    parser.add_argument("--limits", nargs="+", type=float, default=[1, 10])
    parser.add_argument("--sample", type=int, help="so many of each set, spread over its sizes")
    options = parser.parse_args()
    reports[options.report](options)


if __name__ == "__main__":
    main()
