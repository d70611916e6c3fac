"""Runs `solve` in a worker process, on this checkout or on the build of scripts/build-baseline."""

import pickle
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

import tspmeta

BASELINE = Path(__file__).parents[1] / ".venv-baseline" / "bin" / "python"


class Answer(NamedTuple):
    tour: list[int]
    length: float
    seconds: float


@cache
def _worker(python):
    if not Path(python).exists():
        raise SystemExit("Run scripts/build-baseline first.")
    # A PYTHONPATH that leads to the checkout must not stand in for the release.
    command = [python, *(["-E"] if python == BASELINE else []), __file__]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def solve_with(python, problem, method="auto", **options):
    """Return the answer of the tspmeta that `python` has, or None if it found no route."""
    shape = {name: getattr(problem, name) for name in ("closed", "start", "end", "required")}
    worker = _worker(python)
    pickle.dump(
        (problem.points, problem.metric, problem.matrix, shape, method, options), worker.stdin
    )
    worker.stdin.flush()
    answer = pickle.load(worker.stdout)
    return answer and Answer(*answer)


def ours(problem, method="auto", **options):
    return solve_with(sys.executable, problem, method, **options)


def released(problem, method="auto", **options):
    return solve_with(BASELINE, problem, method, **options)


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
