"""Every method beside a release, or any commit: does a seed give the same tour, and how soon?

scripts/build-baseline && python benches/against_release.py
scripts/build-baseline COMMIT && python benches/against_release.py --baseline COMMIT
"""

import argparse

import numpy as np
from baseline import add_baseline_option, built_at, ours
from tspmeta import Problem
from tspmeta._methods.registry import presets


def problems():
    rng = np.random.default_rng(0)
    yield Problem.from_points(rng.random((400, 2)))
    yield Problem.from_points(rng.random((200, 3)), start=3, end=9, required=[(1, 2), (2, 5)])
    yield Problem.from_matrix(rng.integers(1000, size=(150, 150)))
    yield Problem.from_matrix(np.where(rng.random((99, 99)) < 0.3, np.inf, rng.random((99, 99))))


def main():
    parser = add_baseline_option(argparse.ArgumentParser(description=__doc__))
    parser.add_argument("--methods", nargs="+", default=sorted(presets()))
    arguments = parser.parse_args()
    released = built_at(arguments.baseline)
    options = {"seed": 1, "threads": 1, "iterations": 10}
    print("| Method | Same tours | Length, ours / baseline | Time, ours / baseline |")
    print("| --- | ---: | ---: | ---: |")
    for method in arguments.methods:
        same, lengths, times = [], [], []
        for problem in problems():
            turns = [
                [run(problem, method, **options) for run in (ours, released)] for _ in range(9)
            ]
            new, old = turns[0]
            same.append(new.tour == old.tour)
            lengths.append(new.length / old.length)
            quickest = np.min([[answer.seconds for answer in turn] for turn in turns], axis=0)
            times.append(quickest[0] / quickest[1])
        ratios = f"{np.mean(lengths):.4f} | {np.exp(np.log(times).mean()):.2f}"
        print(f"| {method} | {sum(same)} of {len(same)} | {ratios} |")


if __name__ == "__main__":
    main()
