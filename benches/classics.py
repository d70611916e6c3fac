"""How much sooner ga, sa and aco reach the tours of python-tsp and scikit-opt.

    python benches/classics.py [--instance kroA100] [--seeds 2]

A peer runs for a few seconds, by its own stop. Ours then runs until it is at least as short:
once as shipped, and once bare, which means without the local search and greedy start that the
peers lack. Times are processor time on one thread; ours include set-up and the peers' do not.
"""

import argparse
import dataclasses
import random
import time
from collections.abc import Callable
from statistics import fmean

import numpy as np
import tspmeta
from common import gap, load
from numpy.typing import NDArray
from python_tsp.heuristics import solve_tsp_simulated_annealing
from sko.ACA import ACA_TSP
from sko.GA import GA_TSP
from sko.SA import SA_TSP
from tspmeta import ACO, GA, SA
from tspmeta.operators import Costs

Matrix = NDArray[np.float64]
Tour = NDArray[np.int64]

# scikit-opt's ant colony still uses this name, which NumPy has removed.
vars(np)["int"] = int


def measure_on(matrix: Matrix) -> Callable[[Tour], float]:
    """Return a vectorised objective, so that a Python loop does not hold the peer back."""
    following = np.roll(np.arange(len(matrix)), -1)
    return lambda tour: matrix[tour, tour[following]].sum()


def scikit_opt_ga(matrix: Matrix) -> Tour:
    """Run scikit-opt's genetic algorithm."""
    return GA_TSP(measure_on(matrix), len(matrix), size_pop=50, max_iter=500, prob_mut=1).run()[0]


def scikit_opt_sa(matrix: Matrix) -> Tour:
    """Run scikit-opt's simulated annealing, until 30 temperatures bring no gain."""
    start = np.arange(len(matrix))
    return SA_TSP(measure_on(matrix), start, max_stay_counter=30).run()[0]


def scikit_opt_aco(matrix: Matrix) -> Tour:
    """Run scikit-opt's ant colony, with its default 10 ants and 20 iterations."""
    return ACA_TSP(measure_on(matrix), len(matrix), distance_matrix=matrix).run()[0]


def python_tsp_sa(matrix: Matrix) -> Tour:
    """Run python-tsp's simulated annealing."""
    return np.array(solve_tsp_simulated_annealing(matrix)[0])


RACES = [
    ("scikit-opt GA", scikit_opt_ga, GA(), {"local_search": "none", "greedy": 0}),
    ("scikit-opt SA", scikit_opt_sa, SA(), {"greedy": 0}),
    ("python-tsp SA", python_tsp_sa, SA(), {"greedy": 0}),
    ("scikit-opt ACA", scikit_opt_aco, ACO(), {"local_search": "none", "greedy": 0}),
]


def seconds_to_reach(
    problem: tspmeta.Problem, method: tspmeta.Method, length: float, seed: int
) -> float:
    """Return the processor time until `method` has a tour this short; inf if it stops before."""
    began = time.process_time()
    result = tspmeta.solve(problem, method, seed=seed, threads=1, target=length)
    return time.process_time() - began if result.length <= length else float("inf")


def main() -> None:
    """Print a Markdown table."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--instance", default="kroA100")
    parser.add_argument("--seeds", type=int, default=2)
    options = parser.parse_args()
    print("| Peer | Its gap % | Its seconds | Ours, ms | Sooner | Bare, ms | Sooner |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for name, peer, method, bare in RACES:
        rows = []
        for seed in range(options.seeds):
            problem = load(options.instance, seed)
            matrix = Costs(problem).matrix().astype(float)
            random.seed(seed)
            np.random.seed(seed)  # noqa: NPY002 (the peers draw from the global generator)
            began = time.process_time()
            length = problem.length(peer(matrix))
            spent = time.process_time() - began
            versions = (method, dataclasses.replace(method, **bare))
            ours = [seconds_to_reach(problem, version, length, seed) for version in versions]
            rows.append((gap(options.instance, length), spent, *ours))
        excess, spent, *ours = map(fmean, zip(*rows, strict=True))
        cells = " | ".join(f"{1000 * seconds:.1f} | {spent / seconds:.0f}x" for seconds in ours)
        print(f"| {name} | {excess:.1f} | {spent:.2f} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
