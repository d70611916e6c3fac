"""Runs `solve` in a worker process, on this checkout or on a build of scripts/build-baseline."""

import pickle
import subprocess
import sys
import time
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import tspmeta

ROOT = Path(__file__).parents[1]


class Answer(NamedTuple):
    tour: list[int]
    length: float
    seconds: float


def add_baseline_option(parser):
    parser.add_argument(
        "--baseline", default="f57281e", metavar="COMMIT", help="as built by scripts/build-baseline"
    )
    return parser


def python_of(commit):
    """Return the command that starts Python with the tspmeta of a commit."""
    asked = ["git", "-C", ROOT, "rev-parse", "--verify", "--quiet", f"{commit}^{{commit}}"]
    found = subprocess.run(asked, capture_output=True, text=True, check=False).stdout[:7]
    if not found:
        raise SystemExit(f"There is no commit {commit}.")
    python = ROOT / f".venv-baseline-{found}" / "bin" / "python"
    if not python.exists():
        raise SystemExit(f"Run scripts/build-baseline {commit} first.")
    # A PYTHONPATH that leads to the checkout must not stand in for that build.
    return (python, "-E")


@cache
def _worker(python):
    command = [*python, __file__]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def solve_with(python, problem, method="auto", **options):
    """Return the answer of the tspmeta that `python` starts with, or None if it found no route."""
    shape = {name: getattr(problem, name) for name in ("closed", "start", "end", "required")}
    worker = _worker(python)
    pickle.dump(
        (problem.points, problem.metric, problem.matrix, shape, method, options), worker.stdin
    )
    worker.stdin.flush()
    answer = pickle.load(worker.stdout)
    return answer and Answer(*answer)


def ours(problem, method="auto", **options):
    return solve_with((sys.executable,), problem, method, **options)


def built_at(commit):
    """Return a function like `ours` that solves with the build of a commit."""
    return partial(solve_with, python_of(commit))


def _serve():
    tspmeta.solve(tspmeta.Problem.from_points([[i, i * i % 7] for i in range(30)]))  # Warms up.
    while sys.stdin.buffer.peek(1):
        points, metric, matrix, shape, method, options = pickle.load(sys.stdin.buffer)
        if points is None:
            problem = tspmeta.Problem.from_matrix(matrix, **shape)
        else:
            problem = tspmeta.Problem.from_points(points, metric, **shape)
        started = time.perf_counter()
        try:
            result = tspmeta.solve(problem, method, **options)
            answer = (result.tour.tolist(), result.length, time.perf_counter() - started)
        except tspmeta.NoRouteError:
            answer = None
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
