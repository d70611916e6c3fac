"""Each method's share of time in Python, and its speed-up on two threads, on pcb442.

    python benches/python_share.py [--seconds 0.3] [METHOD ...]

NumPy counts as Python. So does the profiler's own overhead, so the shares are upper bounds.
"""

import argparse
import cProfile

import tspmeta
from common import load
from tspmeta._methods.registry import presets

REPEATS = 2
FEWEST_ITERATIONS = 10


def python_share(problem: tspmeta.Problem, method: str, iterations: int, threads: int) -> float:
    """Return the percentage of a solve that is spent outside the extension module."""
    profile = cProfile.Profile()
    profile.runcall(tspmeta.solve, problem, method, seed=0, threads=threads, iterations=iterations)
    entries = profile.getstats()
    native = sum(entry.inlinetime for entry in entries if is_native(entry.code))
    return 100 * (1 - native / sum(entry.inlinetime for entry in entries))


def is_native(code: object) -> bool:
    """Tell the extension's functions, which the profiler lists by name, from all others."""
    return isinstance(code, str) and "tspmeta._native" in code


def speed_up(problem: tspmeta.Problem, method: str, iterations: int) -> float:
    """Return how many times sooner two threads finish the same search."""
    one, two = (
        min(
            tspmeta.solve(problem, method, seed=0, threads=threads, iterations=iterations).seconds
            for _ in range(REPEATS)
        )
        for threads in (1, 2)
    )
    return one / two


def main() -> None:
    """Print a Markdown table."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("methods", nargs="*", default=sorted(set(presets()) - {"exact"}))
    parser.add_argument("--seconds", type=float, default=0.3, help="the length of one run")
    options = parser.parse_args()
    problem = load("pcb442")
    print("| Method | Iterations | % in Python, 1 thread | 2 threads | Speed-up on 2 threads |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for method in options.methods:
        trial = tspmeta.solve(problem, method, seed=0, threads=1, time_limit=options.seconds)
        iterations = max(trial.iterations, FEWEST_ITERATIONS)
        one, two = (python_share(problem, method, iterations, threads) for threads in (1, 2))
        gain = speed_up(problem, method, iterations)
        print(f"| {method} | {iterations} | {one:.0f} | {two:.0f} | {gain:.2f} |", flush=True)


if __name__ == "__main__":
    main()
