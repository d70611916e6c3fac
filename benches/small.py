"""Many small problems: `solve_many` against one default run of LKH and an earlier commit.

python benches/small.py
"""

import argparse
import time

import numpy as np
import tspmeta
from baseline import add_baseline_option, built_at
from racers import lkh_alone

# Cities, and how many problems.
SIZES = {10: 200, 16: 200, 20: 200, 50: 150, 100: 100, 200: 30, 500: 6}


def batch(problems, threads: int = 1, **stops) -> tuple[np.ndarray, float]:
    """Return the lengths, and the milliseconds for each problem."""
    started = time.perf_counter()
    results = tspmeta.solve_many(problems, seed=0, threads=threads, **stops)
    seconds = time.perf_counter() - started
    return np.array([result.length for result in results]), 1e3 * seconds / len(problems)


def main() -> None:
    commit = add_baseline_option(argparse.ArgumentParser(description=__doc__)).parse_args().baseline
    released = built_at(commit)
    tiny = np.random.default_rng(0).random((5000, 4, 2))
    print(f"Fixed cost: {np.median([batch(tiny)[1] for _ in range(5)]):.3f} ms a problem\n")
    print(f"| Cities | LKH | {commit} | `auto` | Two threads | A twentieth of LKH's time |")
    print("| ---: |" + " ---: |" * 5)
    for cities, count in SIZES.items():
        points = np.random.default_rng(cities).integers(10**6, size=(count, cities, 2))
        problems = [tspmeta.Problem.from_points(own, "EUC_2D") for own in points]
        theirs, seconds = np.transpose([lkh_alone(each, "RUNS = 1\n", 60) for each in problems])
        old = [released(each, seed=0, threads=1) for each in problems]
        runs = [
            ([answer.length for answer in old], 1e3 * np.mean([answer.seconds for answer in old])),
            batch(problems),
            batch(problems, threads=2),
            batch(problems, time_limit=seconds.mean() / 20),
        ]
        cells = [
            f"{ms:.3g} ms, {100 * np.mean(lengths / theirs - 1):+.4f}%" for lengths, ms in runs
        ]
        print(f"| {cities} | {1e3 * seconds.mean():.3g} ms |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
