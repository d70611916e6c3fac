"""What a study costs beyond its runs, and how it scales with workers.

Run: python benches/study.py [workers | overhead]
"""

import sys
import tempfile
import time

import numpy as np
import tspmeta
from tspmeta.experiment import compare


def uniform(cities):
    """Return random points."""
    return tspmeta.Problem.from_points(np.random.default_rng(0).random((cities, 2)))


def study_seconds(problem, **options):
    """Time a new study of `ils`, from starting the workers to the finished runs.csv."""
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        study = compare([problem], ["ils"], out=out, report=False, **options)
        seconds = time.perf_counter() - start
        assert study.runs["length"].count() == options["seeds"]
    return seconds


def workers():
    """Print the speed-up from a second worker, for the same work in every run."""
    problem = uniform(1000)
    iterations = tspmeta.solve(problem, "ils", seed=0, threads=1, time_limit=0.25).iterations
    one, two = (study_seconds(problem, seeds=40, iterations=iterations, workers=n) for n in (1, 2))
    print(f"40 runs: one worker {one:.2f} s, two workers {two:.2f} s, {one / two:.2f}x sooner")


def overhead():
    """Print the cost of a run on one worker, beside a bare loop over `solve`."""
    problem = uniform(12)
    start = time.perf_counter()
    for seed in range(1000):
        tspmeta.solve(problem, "ils", seed=seed, threads=1, iterations=1)
    bare = time.perf_counter() - start
    print(f"bare loop: {bare:.2f} ms a run")
    for runs in (1000, 10000):
        each = 1000 * study_seconds(problem, seeds=runs, iterations=1, workers=1) / runs
        print(f"{runs:6} runs: {each:.2f} ms a run, of which {each - bare:.2f} ms overhead")


if __name__ == "__main__":
    for part in (workers, overhead):
        if sys.argv[1:] in ([], [part.__name__]):
            part()
