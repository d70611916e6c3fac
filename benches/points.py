"""`auto` against `ils` and an earlier commit on points in a plane, on one thread.

python benches/points.py --limits 0.2 2 10
"""

import argparse

import numpy as np
import tspmeta
from baseline import add_baseline_option, built_at, ours
from common import load, optimum
from generators import clusters

CLUSTERS = "clusters"
INSTANCES = ["pcb3038", "rl5934", "C10k.0", CLUSTERS, "usa13509", "d18512", "pla33810"]
SOLVERS = ["auto", "ils", "baseline"]


def instance(name: str, seed: int) -> tspmeta.Problem:
    if name != CLUSTERS:
        return load(name, seed)
    points = np.random.default_rng(seed).permutation(clusters(10_000, 0))
    return tspmeta.Problem.from_points(points, "EUC_2D")


def main() -> None:
    parser = add_baseline_option(argparse.ArgumentParser(description=__doc__))
    parser.add_argument("--limits", nargs="+", type=float, default=[0.2, 2, 10])
    parser.add_argument("--instances", nargs="+", default=INSTANCES)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    options = parser.parse_args()
    solvers = {name: (ours, name) for name in options.solvers if name != "baseline"}
    if "baseline" in options.solvers:
        solvers[options.baseline] = (built_at(options.baseline), "auto")
    rows = {(limit, solver): [] for limit in options.limits for solver in solvers}
    for name in options.instances:
        lengths = {row: [] for row in rows}
        for (limit, solver), found in lengths.items():
            solve, method = solvers[solver]
            for seed in range(5 if limit < 1 else 2 if limit < 5 else 1):
                stops = {"time_limit": limit, "seed": seed, "threads": 1}
                found.append(solve(instance(name, seed), method, **stops).length)
        if name == CLUSTERS:
            longer = ours(instance(name, 0), time_limit=25, seed=99, threads=1).length
            best = min(longer, *map(min, lengths.values()))
        else:
            best = optimum(name)
        for row, found in lengths.items():
            rows[row].append(100 * (np.mean(found) / best - 1))
    print("| Limit | Solver |", " | ".join(options.instances), "| Mean |")
    print("| --- | --- |" + " ---: |" * (len(options.instances) + 1))
    for (limit, solver), gaps in rows.items():
        cells = [f"{gap:.3f}" for gap in [*gaps, np.mean(gaps)]]
        print(f"| {limit:g} s | {solver} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
