"""Routes through streets beside networkx, and shortest paths beside SciPy.

python benches/graphs.py networkx grid
"""

import argparse
import csv
import resource
import time

import networkx as nx
import numpy as np
import tspmeta
from common import data_dir
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra


def helsinki() -> nx.DiGraph:
    """The streets that can all reach each other. Of parallel arcs, the shortest is added last."""
    with (data_dir() / "roads/helsinki-arcs.csv").open() as file:
        arcs = [
            (int(row["from"]), int(row["to"]), float(row["metres"])) for row in csv.DictReader(file)
        ]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(sorted(arcs, key=lambda arc: -arc[2]))
    return graph.subgraph(max(nx.strongly_connected_components(graph), key=len)).copy()


def timed(function, *arguments, **options):
    started = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - started


def our_walk(graph: nx.Graph, stops: list[int]) -> list[int]:
    return tspmeta.solve(tspmeta.Problem.from_graph(graph, stops), seed=0).walk


def networkx() -> None:
    """From the graph to the whole walk. networkx's default for one-way streets, Asadpour's method,
    gave no answer for 20 stops in 100 s, so there it gets its annealing from a greedy tour.
    """
    directed, approximation = helsinki(), nx.approximation
    annealing = {"method": approximation.simulated_annealing_tsp, "init_cycle": "greedy", "seed": 0}
    for label, graph, options in (
        ("two-way", directed.to_undirected(), {}),
        ("one-way", directed, annealing),
    ):
        for count in (20, 100, 300, len(graph)):
            stops = np.random.default_rng(count).permutation(list(graph))[:count].tolist()
            ours, our_seconds = timed(our_walk, graph, stops)
            theirs, seconds = timed(
                approximation.traveling_salesman_problem, graph, nodes=stops, **options
            )
            lengths = [nx.path_weight(graph, walk, "weight") for walk in (ours, theirs)]
            print(
                f"| {label} | {count:,} | {our_seconds:.3f} s | {seconds / our_seconds:.0f}x | "
                f"{1 - lengths[0] / lengths[1]:.1%} |",
                flush=True,
            )


def grid(side: int = 1000, stops: int = 1000, sampled: int = 50) -> None:
    """SciPy is timed on some of the stops, since its answer for all would take 8 GB."""
    rng, nodes = (
        np.random.default_rng(0),
        np.arange(side * side, dtype=np.int32).reshape(side, side),
    )
    pairs = [(nodes[:, :-1], nodes[:, 1:]), (nodes[:-1], nodes[1:])]
    tails, heads = (
        np.concatenate([pair[end ^ way].ravel() for pair in pairs for way in (0, 1)])
        for end in (0, 1)
    )
    graph = csr_array((rng.uniform(1, 10, len(tails)), (tails, heads)))
    chosen = rng.permutation(side * side)[:stops]
    problem, our_seconds = timed(tspmeta.Problem.from_graph, graph, chosen)
    walk = tspmeta.solve(problem, seed=0).walk
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    rows, seconds = timed(dijkstra, graph, indices=chosen[:sampled])
    assert np.allclose(rows[:, chosen], problem.matrix[:sampled])
    print(
        f"{stops:,} stops among {side * side:,} nodes: {our_seconds:.1f} s, "
        f"{seconds * stops / sampled / our_seconds:.1f} times "
        f"sooner than SciPy; {peak:.0f} MB with the walk of {len(walk):,} nodes"
    )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (networkx, grid)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=parts)
    for name in parser.parse_args().parts:
        parts[name]()
