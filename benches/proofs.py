"""How soon `exact` proves optima, on one thread, and how near `lower_bound` comes.

python benches/proofs.py tsplib cpsat concorde agree bounds
"""

import argparse
import statistics
import time

import generators
import numpy as np
import tspmeta
from common import load, optima, optimum
from ortools.sat.python import cp_model
from reach import ASYMMETRIC_TSPLIB, SYMMETRIC_TSPLIB, instances
from tspmeta.operators import Costs

# Stated seconds of Concorde with QSopt on a 2.0 GHz Xeon. It has no wheel, so it is not run here.
CONCORDE_UNIFORM = {20: 0.026, 50: 0.079, 100: 0.30, 200: 5.2, 500: 15.7}
CONCORDE = {
    **{"berlin52": 0.08, "st70": 0.14, "pr76": 0.48, "kroA100": 0.27, "pr124": 1.26},
    **{"ch130": 0.50, "ch150": 0.58, "pr152": 1.72, "si175": 3.3, "brg180": 0.74, "rat195": 5.5},
    **{"d198": 2.7, "kroA200": 1.14, "gr202": 1.07, "ts225": 4.3, "tsp225": 2.4, "pr226": 0.70},
    **{"gr229": 10.5, "gil262": 3.1, "pr264": 0.89, "a280": 0.73, "pr299": 4.6, "lin318": 1.9},
    **{"fl417": 9.8, "gr431": 20.5, "pr439": 22.9, "pcb442": 13.6, "att532": 25.8, "ali535": 8.4},
    **{"si535": 14.5, "u574": 21.1, "p654": 4.4, "gr666": 13.4, "rat783": 10.5, "pr1002": 7.6},
}
CPSAT_INSTANCES = ["att48", "berlin52", "st70", "eil76", "kroA100", "ft53", "ftv70", "kro124p"]


def prove(problem: tspmeta.Problem, limit: float) -> tspmeta.Result:
    return tspmeta.solve(problem, "exact", seed=0, threads=1, time_limit=limit)


def uniform(cities: int, seed: int) -> tspmeta.Problem:
    points = np.random.default_rng(seed).integers(10**6, size=(cities, 2))
    return tspmeta.Problem.from_points(points, "EUC_2D")


def circuit(problem: tspmeta.Problem, limit: float) -> tuple[int | None, float]:
    """Return the optimum that CP-SAT's circuit model proves on one worker, and its seconds."""
    costs, model, solver = Costs(problem).matrix(), cp_model.CpModel(), cp_model.CpSolver()
    pairs = np.argwhere(~np.eye(len(costs), dtype=bool)).tolist()
    arcs = [(a, b, model.new_bool_var("")) for a, b in pairs]
    model.add_circuit(arcs)
    model.minimize(sum(int(costs[a, b]) * is_used for a, b, is_used in arcs))
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, limit
    solver.parameters.linearization_level = 2  # One worker otherwise leaves out the cuts.
    is_proven = solver.solve(model) == cp_model.OPTIMAL
    return round(solver.objective_value) if is_proven else None, solver.wall_time


def tsplib() -> None:
    """TSPLIB up to 1,002 cities and real streets, with the ratio to Concorde's stated times."""
    symmetric = instances(SYMMETRIC_TSPLIB, 1002)
    small = instances(SYMMETRIC_TSPLIB, 318)
    groups = [
        ("symmetric, up to 318 cities", small, 60),
        ("directed", instances(ASYMMETRIC_TSPLIB, 1002), 60),
        ("symmetric, 319 to 1,002 cities", [name for name in symmetric if name not in small], 300),
    ]
    ratios = {}
    for label, names, limit in groups:
        results = {name: prove(load(name), limit) for name in names}
        for name, result in results.items():
            # d657 has edges of exactly 63.5. Its published optimum rounds one more of them down.
            assert (
                result.lower_bound <= optimum(name) + (1 if name == "d657" else 0) <= result.length
            ), name
            if name in CONCORDE:
                ratios[name] = result.seconds / CONCORDE[name]
        print(f"{label}: {sum(r.optimal for r in results.values())} of {len(names)} in {limit} s")
        print(
            *(
                f"{name} {r.seconds:.2f}{'' if r.optimal else ' (open)'},"
                for name, r in results.items()
            ),
            flush=True,
        )
    for most in (100, 500, 1002):
        kept = [ratio for name, ratio in ratios.items() if int(optima()[name]["dimension"]) <= most]
        print(f"Up to {most} cities: {statistics.geometric_mean(kept):.2f} of Concorde's time")
    streets = [
        prove(tspmeta.Problem.from_matrix(generators.streets(200, s)), 60) for s in range(10)
    ]
    times = sorted(result.seconds for result in streets)
    proven = sum(result.optimal for result in streets)
    print(f"streets, 200 stops: {proven} of 10, {times[0]:.1f} to {times[-1]:.1f} s")


def concorde() -> None:
    """Medians on uniform points, beside Concorde's stated ones."""
    for cities, theirs in CONCORDE_UNIFORM.items():
        ours = statistics.median(prove(uniform(cities, seed), 30).seconds for seed in range(9))
        print(
            f"{cities} uniform cities: {ours:.3g} s, {ours / theirs:.2f} of Concorde's", flush=True
        )


def cpsat() -> None:
    """The same instances by both. A run of CP-SAT that is cut off counts as its limit."""
    ratios = []
    for name in CPSAT_INSTANCES:
        ours, (length, theirs) = prove(load(name), 30), circuit(load(name), 30)
        ratios.append(theirs / ours.seconds)
        print(
            f"{name}: {ours.seconds:.3f} s, CP-SAT {theirs:.2f} s{'' if length else ' (open)'}",
            flush=True,
        )
    print(f"{statistics.geometric_mean(ratios):.0f} times sooner")


def agree(count: int = 300) -> None:
    """Compare optima with CP-SAT's on random problems of 20 to 60 cities."""
    makers = [getattr(generators, name) for name in ("streets", "town", "stilt", "crane", "amat")]
    compared = 0
    for seed in range(count):
        rng = np.random.default_rng(seed)
        cities = int(rng.integers(20, 61))
        ties = rng.integers(-3, 9, (cities, cities))
        kinds = [ties, np.maximum(ties, ties.T), Costs(uniform(cities, seed)).matrix()]
        costs = kinds[seed % 8] if seed % 8 < 3 else makers[seed % 8 - 3](cities, seed)
        problem = tspmeta.Problem.from_matrix(costs)
        ours, (theirs, _) = prove(problem, 60), circuit(problem, 10)
        assert ours.optimal and theirs in (None, ours.length), seed
        compared += theirs is not None
    print(f"All {count} proven; CP-SAT finished {compared}, with the same optima")


def bounds() -> None:
    """`lower_bound` at 1,000 cities, without a limit and with one, under the best tour found."""
    rng = np.random.default_rng(0)
    points = {
        "line": rng.random((1000, 1)),
        "repeats": rng.random((100, 2))[rng.integers(100, size=1000)],
        "uniform": rng.random((1000, 2)),
        "clusters": generators.clusters(1000, 0),
        "embeddings": generators.embeddings(1000, 0),
    }
    problems = {name: tspmeta.Problem.from_points(own) for name, own in points.items()}
    for name in ("streets", "town", "rtilt", "stilt", "crane", "shop", "amat"):
        problems[name] = tspmeta.Problem.from_matrix(getattr(generators, name)(1000, 0))
    for name, problem in problems.items():
        started = time.perf_counter()
        plain, seconds = tspmeta.lower_bound(problem), time.perf_counter() - started
        raised = tspmeta.lower_bound(problem, time_limit=10)
        length = tspmeta.solve(problem, seed=0, time_limit=3).length
        gaps = [f"{100 * (1 - bound / length):.3f}%" for bound in (plain, raised)]
        print(f"| {name} | {gaps[0]} | {seconds:.2f} s | {gaps[1]} |", flush=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (tsplib, cpsat, concorde, agree, bounds)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=parts)
    for name in parser.parse_args().parts:
        parts[name]()
