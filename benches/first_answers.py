"""How soon there is a good answer: beside nearest neighbour, in a maze, and in high dimensions.

python benches/first_answers.py
"""

import argparse
import time

import numpy as np
from baseline import add_baseline_option, built_at, ours
from generators import clusters, embeddings, one_way_maze, strokes, town
from scipy.spatial.distance import cdist
from tspmeta import Problem, operators

MULTIPLES = (1, 3, 10)


def inputs():
    """Yield a name, a problem, and the part of its length that every route pays."""
    angles = np.random.default_rng(0).random(10_000) * 2 * np.pi
    yield "10,000 points on a circle", Problem.from_points(np.c_[np.cos(angles), np.sin(angles)]), 0
    yield "50,000 points in clusters", Problem.from_points(clusters(50_000, 0)), 0
    ends, pairs = strokes(20_000, 0)
    drawn = np.hypot(*(ends[:20_000] - ends[20_000:]).T).sum()
    yield "20,000 strokes, pen up", Problem.from_points(ends, required=pairs), drawn
    yield "2,000 embeddings", Problem.from_points(embeddings(2_000, 0)), 0
    yield "1,000 stops in a town", Problem.from_matrix(town(1_000, 0)), 0


def beside_nearest_neighbour(solvers) -> None:
    print("| Input | Its time | Solver |", " | ".join(f"{m}x" for m in MULTIPLES), "|")
    print("| --- | ---: | --- |" + " ---: |" * len(MULTIPLES))
    for name, problem, paid in inputs():
        started = time.perf_counter()
        tour = operators.nearest_neighbour_tours(operators.Costs(problem, threads=1), [0])[0]
        seconds, nearest = time.perf_counter() - started, problem.length(tour) - paid
        for solver, solve in solvers.items():
            answers = [solve(problem, time_limit=m * seconds, seed=0, threads=1) for m in MULTIPLES]
            cells = [f"{(answer.length - paid) / nearest:.2f}" for answer in answers]
            print(f"| {name} | {1e3 * seconds:.0f} ms | {solver} |", " | ".join(cells), "|")


def mazes(solvers) -> None:
    problems = [Problem.from_matrix(one_way_maze(1_000, seed)) for seed in range(10)]
    for solver, solve in solvers.items():
        answers = [solve(each, time_limit=1, iterations=1, seed=0, threads=1) for each in problems]
        seconds = [answer.seconds for answer in answers if answer]
        print(f"{solver}: {len(seconds)} of 10 mazes, in {max(seconds, default=0):.2f} s at most")


def high_dimensions(solvers) -> None:
    points = embeddings(2_000, 0)
    problems = Problem.from_points(points), Problem.from_matrix(cdist(points, points))
    for solver, solve in solvers.items():
        as_points, as_matrix = (solve(problem, seed=0, threads=1) for problem in problems)
        print(
            f"{solver}: embeddings as points {as_points.seconds:.2f} s to {as_points.length:.1f}, "
            f"as a matrix {as_matrix.seconds:.2f} s to {as_matrix.length:.1f}"
        )


if __name__ == "__main__":
    commit = add_baseline_option(argparse.ArgumentParser(description=__doc__)).parse_args().baseline
    for bench in (beside_nearest_neighbour, mazes, high_dimensions):
        bench({"auto": ours, commit: built_at(commit)})
