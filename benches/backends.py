"""What Rust gains for each method: the same runs on the kernels and on their Python twins.

    python benches/backends.py [--instance kroA100] [--iterations 10] [METHOD...]

Times are processor time on one thread, set-up included. It fails if the two runs differ.
"""

import argparse
import time

import tspmeta
from common import load

METHODS = ["agbso", "bso", "ggsc-ssa", "ssa", "dbsa", "mpso", "pso", "aeo"]
CLASSICS = ["ga", "sa", "aco", "gwo", "afsa"]
NATIVE_REPEATS = 9


def timed(problem: tspmeta.Problem, method: str, **options: object) -> tuple[float, object]:
    """Return the seconds of a run, and all that a seed must repeat."""
    began = time.process_time()
    result = tspmeta.solve(problem, method, seed=1, threads=1, **options)
    seconds = time.process_time() - began
    return seconds, (result.tour.tolist(), [step[1:] for step in result.history])


def main() -> None:
    """Print a Markdown table."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("methods", nargs="*", default=METHODS + CLASSICS, metavar="METHOD")
    parser.add_argument("--instance", default="kroA100")
    parser.add_argument("--iterations", type=int, default=10)
    given = parser.parse_args()
    problem = load(given.instance)
    print("| Method | Native, ms | Reference, ms | Rust gains |\n| --- | --: | --: | --: |")
    for method in given.methods:
        runs = [timed(problem, method, iterations=given.iterations) for _ in range(NATIVE_REPEATS)]
        native, outcome = sorted(runs)[NATIVE_REPEATS // 2]
        plain, same = timed(problem, method, iterations=given.iterations, backend="reference")
        if same != outcome:
            raise SystemExit(f"{method} runs differently on its twins.")
        cells = f"{1e3 * native:.1f} | {1e3 * plain:,.0f} | {plain / native:,.0f}x"
        print(f"| `{method}` | {cells} |", flush=True)


if __name__ == "__main__":
    main()
