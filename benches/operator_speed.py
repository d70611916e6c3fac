"""The operators beside SciPy, fastcluster and their own Python twins.

Each time is the least of several calls, arguments' checks included.
"""

import inspect
import time
from collections.abc import Callable
from functools import partial
from itertools import product

import fastcluster
import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import cdist
from tspmeta import Problem, operators, reference

RNG = np.random.default_rng(0)


def seconds(call: Callable[[], object], budget: float = 0.25) -> float:
    """Return the least time of the calls that fit in the budget."""
    times: list[float] = []
    while sum(times) < budget:
        started = time.perf_counter()
        call()
        times.append(time.perf_counter() - started)
    return min(times)


def distance_matrices() -> None:
    """Print the distance matrix of 5,000 points against cdist."""
    print("| Metric | cdist, ms | One thread | Two threads |\n| --- | --: | --: | --: |")
    points = RNG.random((5000, 2))
    for ours, theirs in [("euclidean",) * 2, ("manhattan", "cityblock"), ("chebyshev",) * 2]:
        peer = seconds(partial(cdist, points, points, theirs), 0.6)
        call = partial(operators.distance_matrix, points, ours)
        one, two = (peer / seconds(partial(call, threads=threads), 0.6) for threads in (1, 2))
        print(f"| {ours} | {1e3 * peer:.0f} | {one:.1f}x | {two:.1f}x |")


def ward() -> None:
    """Print Ward's linkage on one thread against SciPy and the quicker of fastcluster's two."""
    print("| Points | Dimensions | Ours, ms | Against SciPy | Against fastcluster |")
    print("| --: | --: | --: | --: | --: |")
    for shape in product((100, 500, 2000), (2, 8, 50)):
        points = RNG.random(shape)
        peers = (linkage, fastcluster.linkage, fastcluster.linkage_vector)
        calls = [partial(operators.ward_linkage, points, threads=1)]
        calls += [partial(peer, points, "ward") for peer in peers]
        # They take turns, so that a slow spell of the machine falls on all alike.
        ours, *theirs = np.min([[seconds(call, 0.05) for call in calls] for _ in range(7)], axis=0)
        scipy, *fast = np.array(theirs) / ours
        print(f"| {shape[0]} | {shape[1]} | {1e3 * ours:.2f} | {scipy:.1f}x | {min(fast):.1f}x |")


def twins() -> None:
    """Print each operator on one thread against its twin."""
    print("| Operator | Size | Kernel, ms | Against the twin |\n| --- | --- | --: | --: |")

    def row(name: str, size: str, *arguments: object, problem: Problem | None = None) -> None:
        kernel, twin = getattr(operators, name), getattr(reference, name)
        if problem is not None:
            costs = operators.Costs(problem, threads=1)
            kernel, twin = partial(kernel, costs), partial(twin, costs.matrix())
        elif "threads" in inspect.signature(kernel).parameters:
            kernel = partial(kernel, threads=1)
        ours, theirs = (seconds(partial(call, *arguments), 0.1) for call in (kernel, twin))
        print(f"| `{name}` | {size} | {1e3 * ours:.3f} | {theirs / ours:,.0f}x |")

    problem, size = Problem.from_points(RNG.random((400, 2))), "100 x 400"
    first, second = (operators.random_tours(100, 400, seed) for seed in (1, 2))
    positions, keys = operators.random_positions(100, 400, 3), RNG.random((100, 400))
    row("random_tours", size, 100, 400, 0)
    row("tour_lengths", size, first, problem=problem)
    row("edge_distances", size, first)
    row("nearest_neighbour_tours", size, positions[:, 0], problem=problem)
    for name in ("exchange_mutation", "insert_mutation", "reverse_mutation"):
        row(name, size, first, positions)
    for name in ("order_crossover", "partially_mapped_crossover"):
        row(name, size, first, second, positions)
    row("heuristic_crossover", size, first, second, positions[:, 0], problem=problem)
    row("decode_keys", size, keys)
    row("encode_keys", size, first, keys)
    row("k_means", size, keys, 5, 0)
    row("ward_clusters", "100 x 2", keys[:, :2], 5)
    row("ward_clusters_of_tours", size, first, 5)
    small = Problem.from_points(RNG.random((100, 2)))
    for name in ("best_two_opt_move", "two_opt", "or_opt"):
        row(name, "10 x 100", operators.random_tours(10, 100, 0), problem=small)


if __name__ == "__main__":
    for table in (distance_matrices, ward, twins):
        table()
        print()
