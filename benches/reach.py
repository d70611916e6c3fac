"""What `auto` and `lower_bound` reach on their own: optima, large sizes, threads and bounds.

python benches/reach.py optima large million threads bound default
"""

import argparse
import multiprocessing
import resource
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import tspmeta
from common import gap, load, optima, optimum
from generators import streets

SYMMETRIC_TSPLIB = slice(0, 111)
ASYMMETRIC_TSPLIB = slice(111, 130)
"""Rows of optima.csv."""


def instances(rows: slice, most_cities: int) -> list[str]:
    return [n for n in list(optima())[rows] if int(optima()[n]["dimension"]) <= most_cities]


def uniform(cities: int) -> tspmeta.Problem:
    return tspmeta.Problem.from_points(np.random.default_rng(0).random((cities, 2)))


def above_estimate(result: tspmeta.Result) -> float:
    return 100 * (result.length / (0.7124 * len(result.tour) ** 0.5) - 1)


def bench_optima() -> None:
    """How often one thread finds the optimum in time. The solver's plan never sees the target."""
    for rows, limit in ((SYMMETRIC_TSPLIB, 1), (ASYMMETRIC_TSPLIB, 2)):
        names = instances(rows, 1_002)
        for seed in range(3):
            gaps = {}
            for name in names:
                stops = {"time_limit": limit, "target": optimum(name)}
                result = tspmeta.solve(load(name, seed), seed=seed, threads=1, **stops)
                gaps[name] = gap(name, result.length)
            missed = [f"{name} {excess:.3f}%" for name, excess in gaps.items() if excess > 0]
            print(f"{limit} s, seed {seed}: {len(names) - len(missed)} of {len(names)}", *missed)


def bench_large() -> None:
    for name in ("pla85900", "E100k.0"):
        result = tspmeta.solve(load(name), seed=0, threads=1, time_limit=30)
        print(f"{name}, one thread, 30 s: {gap(name, result.length):.3f}%")


def _uniform_run(cities: int, stops: dict) -> tuple[float, float, float]:
    result = tspmeta.solve(uniform(cities), seed=0, threads=2, **stops)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
    return result.seconds, above_estimate(result), megabytes


def bench_million() -> None:
    """Each run has its own process, so that its peak memory is its own."""
    first_optimum = {"iterations": 1}
    for cities, stops in (
        (10**5, first_optimum),
        (10**6, first_optimum),
        (10**6, {"time_limit": 45}),
    ):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            seconds, excess, megabytes = pool.submit(_uniform_run, cities, stops).result()
        print(f"{cities:,} points, {stops}: {seconds:.1f} s, {excess:.2f}%, {megabytes:.0f} MB")


def bench_threads() -> None:
    """The same seed and iterations give the same tour, so the times compare at equal quality.

    Two separate solves at once show how much a second core gives on this machine at all.
    """
    for name, problem, method, iterations, repeats in (
        ("50,000 points, first descent", uniform(50_000), "auto", 1, 7),
        ("1,000 stops on streets", tspmeta.Problem.from_matrix(streets(1_000, 0)), "auto", 40, 3),
        ("d15112", load("d15112"), "auto", 60, 1),
        ("pla33810", load("pla33810"), "ils", 16, 1),
    ):
        run = partial(tspmeta.solve, problem, method, seed=0, iterations=iterations)
        seconds = []
        for _ in range(repeats):
            one, began = run(threads=1), time.process_time()
            two, busy = run(threads=2), time.process_time() - began
            assert one.length == two.length
            with ThreadPoolExecutor(2) as pool:
                pair = [pool.submit(run, threads=1) for _ in range(2)]
            seconds.append([one.seconds, two.seconds, busy, max(j.result().seconds for j in pair)])
        alone, shared, busy, paired = np.median(seconds, axis=0)
        # One core idles just while the other does serial work.
        serial = (2 * shared - busy) / busy
        print(
            f"{name}, {method}: {alone:.2f} s, two threads {shared:.2f} s, {alone / shared:.2f}x, "
            f"serial share {serial:.0%}; two separate solves {2 * alone / paired:.2f}x"
        )


def bench_bound() -> None:
    shortfalls, seconds = {}, []
    for name in instances(SYMMETRIC_TSPLIB, 5_000):
        problem, started = load(name), time.perf_counter()
        shortfalls[name] = -gap(name, tspmeta.lower_bound(problem))
        seconds.append(time.perf_counter() - started)
    worst = max(shortfalls, key=shortfalls.get)
    print(
        f"{len(seconds)} instances: the bound is {np.median(list(shortfalls.values())):.2f}% below "
        f"the optimum at the median, {min(shortfalls.values()):.2f}% at least and "
        f"{shortfalls[worst]:.2f}% at most ({worst}); median {np.median(seconds):.2f} s, "
        f"longest {max(seconds):.1f} s"
    )


def bench_default() -> None:
    """With no stop given, on all cores."""
    for name in ("kroA100", "pr1002", "rl5915", "d15112", "E100k.0"):
        result = tspmeta.solve(load(name), seed=0)
        print(f"{name}: {result.seconds:.2f} s, {gap(name, result.length):.3f}%")


BENCHES = {
    "optima": bench_optima,
    "large": bench_large,
    "million": bench_million,
    "threads": bench_threads,
    "bound": bench_bound,
    "default": bench_default,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benches", nargs="+", choices=BENCHES)
    for bench in parser.parse_args().benches:
        BENCHES[bench]()
