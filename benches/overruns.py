"""How far `solve` overruns its time limit, on costs that are hard to set up.

    python benches/overruns.py [--methods auto ils] [--limits 0.01 0.1] [--cancel]

The promise is 10% of the limit, plus 30 ms, plus one pass over the input. A pass is timed here as
copying the numbers and measuring one random tour. With --cancel, an event is set at each limit
instead, and the promise is 50 ms and one pass.
"""

import argparse
import threading
import time
from contextlib import suppress

import numpy as np
import tspmeta
from tspmeta import Problem
from tspmeta._methods.registry import presets


def with_huge(rng, cities, share, huge):
    return np.where(rng.random((cities, cities)) < share, huge, rng.random((cities, cities)))


def strokes(rng, count):
    first = rng.random((count, 2))
    ends = np.vstack([first, first + rng.normal(0, 0.01, (count, 2))])
    return ends, {"required": [(i, i + count) for i in range(count)]}


MATRICES = {
    "a few huge costs": lambda rng: with_huge(rng, 1000, 0.01, 1e30),
    "mostly huge costs": lambda rng: with_huge(rng, 1000, 0.9, 1e18 * rng.random((1000, 1000))),
    "costs of every size": lambda rng: 10 ** rng.uniform(-100, 100, (1000, 1000)),
    "a toll on each city": lambda rng: 100 * rng.random(2000) + rng.random((2000, 2000)),
    "63-bit integers": lambda rng: rng.integers(2**63 - 1, size=(1000, 1000)),
    "missing edges": lambda rng: with_huge(rng, 2000, 0.02, np.inf),
    "equal costs": lambda rng: np.ones((2000, 2000), int),
    "4,000 by 4,000": lambda rng: rng.random((4000, 4000)),
}
POINTS = {
    "1,000 points": lambda rng: (rng.random((1000, 2)), {}),
    "100,000 points": lambda rng: (rng.random((100_000, 2)), {"closed": False}),
    "100,000 places": lambda rng: (rng.random((100_000, 2)) * 80, {"metric": "haversine"}),
    "repeated points": lambda rng: (rng.integers(9, size=(50_000, 2)), {}),
    "points on a line": lambda rng: (rng.random((50_000, 1)) * [1, 2], {}),
    "256 dimensions": lambda rng: (rng.normal(size=(5000, 256)), {}),
    "20,000 required edges": lambda rng: strokes(rng, 20_000),
    "1,000,000 points": lambda rng: (rng.random((1_000_000, 2)), {}),
}


def one_pass(problem):
    tour = np.random.default_rng(0).permutation(len(problem))
    started = time.perf_counter()
    (problem.matrix if problem.points is None else problem.points).copy()
    problem.length(tour)
    return time.perf_counter() - started


def problems(names):
    """Yield each problem's name, and the problem."""
    for name in names:
        rng = np.random.default_rng(0)
        if name in MATRICES:
            yield name, Problem.from_matrix(MATRICES[name](rng))
        else:
            points, options = POINTS[name](rng)
            yield name, Problem.from_points(points, **options)


def after_limit(problem, method, limit):
    """Return the seconds beyond the limit and a tenth."""
    started = time.perf_counter()
    with suppress(tspmeta.NoRouteError):
        tspmeta.solve(problem, method, seed=1, threads=1, time_limit=limit)
    return time.perf_counter() - started - 1.1 * limit


def after_cancel(problem, method, limit):
    """Return the seconds from the moment at which a cancel is due."""
    started, event = time.perf_counter(), threading.Event()
    threading.Timer(limit, event.set).start()
    with suppress(tspmeta.NoRouteError):
        tspmeta.solve(problem, method, seed=1, threads=1, time_limit=1000, cancel=event)
    return time.perf_counter() - started - limit


def overrun(once, *run):
    """Return the less of two runs, since noise only adds."""
    return first if (first := once(*run)) < 0.02 else min(first, once(*run))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", nargs="+", default=[*MATRICES, *POINTS])
    parser.add_argument("--methods", nargs="+", default=sorted(presets()))
    parser.add_argument("--limits", nargs="+", type=float, default=[0.01, 0.1, 0.3])
    parser.add_argument("--cancel", action="store_true")
    options = parser.parse_args()
    once, grace = (after_cancel, 0.05) if options.cancel else (after_limit, 0.03)
    print("| Problem | Allowed, ms | `auto`, ms | Worst, ms | Method and limit | Late |")
    print("| --- | ---: | ---: | ---: | --- | --- |")
    for name, problem in problems(options.problems):
        late = {}
        for method in options.methods:
            with suppress(tspmeta.InputError):  # Refused for its memory.
                late |= {(method, t): overrun(once, problem, method, t) for t in options.limits}
        allowed, worst = grace + one_pass(problem), max(late, key=late.get)
        auto = max((s for (method, _), s in late.items() if method == "auto"), default=np.nan)
        broken = " ".join(sorted({method for (method, _), s in late.items() if s > allowed}))
        cells = [f"{1000 * max(seconds, 0):.0f}" for seconds in (allowed, auto, late[worst])]
        print(f"| {name} |", " | ".join(cells), f"| {worst[0]}, {worst[1]} s | {broken} |")


if __name__ == "__main__":
    main()
