"""`auto` against LKH and an earlier commit on directed costs, at equal time on one thread.

    python benches/directed.py --cities 1000 --limits 0.1 1 10

Gaps are percent above the best tour that any run found, a longer one of `auto` included.
"""

import argparse
import math

import numpy as np
import tspmeta
from baseline import add_baseline_option, built_at, ours
from generators import DIRECTED, HELSINKI_JUNCTIONS
from racers import lkh_alone


def lkh(problem: tspmeta.Problem, limit: float, seed: int) -> float:
    settings = (
        f"RUNS = 100000\nTOTAL_TIME_LIMIT = {limit}\nINITIAL_PERIOD = 100\nSEED = {seed + 1}\n"
    )
    # Reading the matrix from text is not counted against it.
    return lkh_alone(problem, settings, 1.25 * limit + 0.25 + len(problem) ** 2 / 4e6)[0]


def ours_with(solve):
    return lambda problem, limit, seed: (
        solve(problem, time_limit=limit, seed=seed, threads=1).length
    )


def solver(name: str, commit: str):
    return lkh if name == "LKH-3" else ours_with(ours if name == "auto" else built_at(commit))


SOLVERS = ["auto", "baseline", "LKH-3"]


def main() -> None:
    parser = add_baseline_option(argparse.ArgumentParser(description=__doc__))
    parser.add_argument("--cities", type=int, default=1000)
    parser.add_argument("--limits", nargs="+", type=float, default=[0.1, 1, 10])
    parser.add_argument("--kinds", nargs="+", choices=DIRECTED, default=list(DIRECTED))
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--seed", type=int, default=7, help="of the instances")
    parser.add_argument("--reference", type=float, default=10, help="seconds of the longer run")
    options = parser.parse_args()
    if options.cities > HELSINKI_JUNCTIONS:
        options.kinds = [kind for kind in options.kinds if kind != "streets"]
    solvers = {name: solver(name, options.baseline) for name in ["auto", *options.solvers]}
    rows = {(limit, name): [] for limit in options.limits for name in options.solvers}
    for kind in options.kinds:
        problem = tspmeta.Problem.from_matrix(DIRECTED[kind](options.cities, options.seed))
        lengths = {
            (limit, name): [
                solvers[name](problem, limit, seed) for seed in range(5 if limit < 1 else 1)
            ]
            for limit, name in rows
        }
        longer = solvers["auto"](problem, options.reference, 99)
        best = min(longer, *map(min, lengths.values()))
        for row, found in lengths.items():
            rows[row].append(100 * (np.median(found) / best - 1))
    print("| Cities | Limit | Solver |", " | ".join(options.kinds), "|")
    print("| ---: | --- | --- |" + " ---: |" * len(options.kinds))
    for (limit, name), gaps in rows.items():
        cells = ["-" if gap == math.inf else f"{gap:.{3 if gap < 10 else 0}f}" for gap in gaps]
        label = options.baseline if name == "baseline" else name
        print(f"| {options.cities:,} | {limit:g} s | {label} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
