"""Routes that drive every street, or the listed ones."""

import csv
import heapq
import itertools
import json
import pickle
from collections import Counter

import numpy as np
import pytest
import tspmeta
from tspmeta import InputError, Problem
from tspmeta._model.graphs.matching import FORBIDDEN, cheapest_matching

nx = pytest.importorskip("networkx")


def shortest_cover(costs, streets, closed, start, end):
    """Search all walks, as states of a node and the streets that are done."""
    firsts = [start] if start is not None else {node for arc in costs for node in arc}
    heap, seen = [(0, first, first, 0) for first in sorted(firsts)], set()
    while heap:
        length, *state = heapq.heappop(heap)
        first, node, done = state
        if done == 2 ** len(streets) - 1 and (first if closed else end) in (None, node):
            return length
        if tuple(state) not in seen:
            seen.add(tuple(state))
            for arc in (arc for arc in costs if arc[0] == node):
                gained = sum(1 << bit for bit, street in enumerate(streets) if arc in street)
                heapq.heappush(heap, (length + costs[arc], first, arc[1], done | gained))
    return None


@pytest.mark.parametrize("kind", ["undirected", "directed", "mixed", "windy"])
@pytest.mark.parametrize("seed", range(30))
def test_the_walk_is_the_shortest_of_all(kind, seed):
    rng, costs = np.random.default_rng(seed), {}
    pairs = list(itertools.combinations_with_replacement(range(5), 2))
    for a, b in rng.permuted(rng.permutation(pairs)[: rng.integers(2, 10)], axis=1).tolist():
        costs[a, b] = int(rng.integers(0, 9)) * (0.1 if seed % 3 == 0 else 1)
        if kind in ("undirected", "windy") or (kind == "mixed" and rng.random() < 0.6):
            costs[b, a] = costs[a, b] + (kind == "windy") * int(rng.integers(0, 4))
    nodes, both_ways = sorted({node for arc in costs for node in arc}), seed % 5 == 0
    listed = [arc for arc in costs if seed % 2 or rng.random() < 0.4] or list(costs)
    streets = {frozenset({arc, arc[::-1]} & set(costs)) for arc in listed}
    streets = {frozenset([arc]) for own in streets for arc in own} if both_ways else streets
    if len(streets) > 10:
        listed, streets = listed[:1], {frozenset([arc]) for arc in (listed[0], listed[0][::-1])}
    start, end = (int(rng.choice(nodes)) if rng.random() < 0.4 else None for _ in range(2))
    closed = start == end if end is not None else rng.random() < 0.5
    best = shortest_cover(costs, list(streets), closed, start, end)
    graphs = [nx.DiGraph([(*arc, {"weight": cost}) for arc, cost in costs.items()]), costs]
    graphs += [graphs[0].to_undirected()] * (kind == "undirected" and not both_ways)
    for graph in graphs:
        options = {"closed": closed, "start": start, "end": end, "both_ways": both_ways}
        options["cover"] = "all" if len(listed) == len(costs) else listed
        if best is None:
            with pytest.raises(InputError, match="no route can take in both"):
                Problem.from_graph(graph, directed=True, **options)
            continue
        problem = Problem.from_graph(graph, directed=True, **options)
        result = tspmeta.solve(problem, seed=seed)
        steps = list(itertools.pairwise(result.walk))
        assert result.length == pytest.approx(best) == sum(costs[step] for step in steps)
        assert result.optimal
        assert Counter(result.route) <= Counter(steps)
        assert sorted(len(street & set(result.route)) for street in streets) == [1] * len(streets)
        assert start in (None, result.walk[0])
        assert (result.walk[0] if closed else end) in (None, result.walk[-1])


@pytest.mark.parametrize("seed", range(40))
def test_the_matching_is_the_cheapest(seed):
    rng = np.random.default_rng(seed)
    count = 2 * int(rng.integers(1, 20))
    centres = rng.integers(0, 300, (1 + count // 3, 2))
    points = rng.choice(centres, count) + rng.integers(0, 30, (count, 2))
    costs = np.hypot(*(points[:, None] - points).T).astype(np.int64)
    if seed % 2:
        costs = np.where(rng.random(costs.shape) < 0.9, FORBIDDEN, rng.integers(0, 9, costs.shape))
        costs = np.minimum(costs, costs.T)
    pairs = np.argwhere(np.triu(costs < FORBIDDEN, 1)).tolist()
    best = nx.min_weight_matching(nx.Graph((a, b, {"weight": int(costs[a, b])}) for a, b in pairs))
    mates = cheapest_matching(costs, lambda: None)
    if 2 * len(best) < count:
        assert mates is None
    else:
        assert [mates[mate] for mate in mates] == list(range(count))
        assert costs[range(count), mates].sum() == 2 * sum(costs[pair] for pair in best)


def grid(side):
    rng, graph = np.random.default_rng(side), nx.grid_2d_graph(side, side)
    nx.set_edge_attributes(
        graph, {edge: int(rng.integers(1, 99)) for edge in graph.edges}, "weight"
    )
    return graph


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_a_town_gets_the_postmans_optimum_at_once(method):
    graph = grid(12)
    far = dict(nx.all_pairs_dijkstra_path_length(graph))
    odd = itertools.combinations([node for node, degree in graph.degree if degree % 2], 2)
    pairs = nx.min_weight_matching(nx.Graph((a, b, {"weight": far[a][b]}) for a, b in odd))
    two_way = graph.size("weight") + sum(far[a][b] for a, b in pairs)
    # Rows and columns alternate in direction, so that the rim is a circle.
    arcs = nx.DiGraph(
        (*((a, b) if (a[0] % 2 == 0 if a[0] == b[0] else a[1] % 2) else (b, a)), data)
        for a, b, data in graph.edges(data=True)
    )
    nx.set_node_attributes(
        arcs, {n: arcs.out_degree(n) - arcs.in_degree(n) for n in arcs}, "demand"
    )
    one_way = arcs.size("weight") + nx.min_cost_flow_cost(arcs)
    for streets, best in [(graph, two_way), (graph.to_directed(), two_way), (arcs, one_way)]:
        problem = pickle.loads(pickle.dumps(Problem.from_graph(streets, cover="all")))
        result = tspmeta.solve(problem, method, iterations=1)
        assert (result.length, result.optimal) == (best, True)


def test_parallel_streets_are_each_driven():
    graph = nx.MultiGraph([("a", "b", {"weight": cost}) for cost in (1, 5, 20)])
    covers = ["all", graph.edges, [("b", "a")], [("a", "b", 1)]]
    lengths = [tspmeta.solve(Problem.from_graph(graph, cover=own)).length for own in covers]
    assert lengths == [27, 27, 27, 6]
    assert tspmeta.solve(Problem.from_graph(graph, cover="all", both_ways=True)).length == 52


def test_opposite_arcs_along_different_lines_are_two_streets():
    line = pytest.importorskip("shapely").LineString
    graph = nx.DiGraph()
    graph.add_nodes_from([("a", {"pos": (0, 0)}), ("b", {"pos": (2, 0)})])
    graph.add_edge("a", "b", weight=3, geometry=line([(0, 0), (1, 1), (2, 0)]))
    for bend, length in [((1, 1), 3), ((1, -1), 7)]:
        graph.add_edge("b", "a", weight=4, geometry=line([(2, 0), bend, (0, 0)]))
        assert tspmeta.solve(Problem.from_graph(graph, cover="all", closed=False)).length == length


def test_added_rules_are_kept():
    problem = Problem.from_graph(grid(3), cover="all", start=(1, 1))
    best = tspmeta.solve(problem).length
    assert (
        tspmeta.solve(problem.with_rules(windows={(1, 1): (10, None)})).totals.finish == best + 10
    )
    with pytest.raises(tspmeta.NoRouteError):
        tspmeta.solve(problem.with_rules(budget=best - 1), iterations=2)
    with pytest.raises(InputError, match="only the start and the end"):
        problem.with_rules(prizes={((0, 0), (0, 1)): 1})


def test_files_follow_the_walk_from_a_free_start(tmp_path):
    graph = nx.DiGraph([("b", "c", {"weight": 2}), ("a", "b", {"weight": 3})])
    graph.add_nodes_from((node, {"lon": x, "lat": 5}) for x, node in enumerate("abc"))
    result = tspmeta.solve(Problem.from_graph(graph, cover="all", closed=False))
    for suffix in ("csv", "geojson"):
        result.save(tmp_path / f"plan.{suffix}")
    rows = csv.DictReader((tmp_path / "plan.csv").read_text().splitlines())
    assert [row["node"] + row["running_distance"] for row in rows] == ["a3", "b5", "c5"]
    line, *stops = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    places = [stop["geometry"]["coordinates"] for stop in stops]
    assert line["geometry"]["coordinates"] == places == [[0, 5], [1, 5], [2, 5]]


def test_the_picture_tells_covering_from_travel():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {node: (node, 0) for node in graph}, "pos")
    result = tspmeta.solve(Problem.from_graph(graph, cover=[(1, 2)], start=0, closed=False))
    ax = result.plot(figure.add_subplot())
    lines = {own.get_label(): np.array(own.get_segments()).tolist() for own in ax.collections}
    assert (lines["covered"], lines["travel"]) == ([[[1, 0], [2, 0]]], [[[0, 0], [1, 0]]])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cover": "every"}, '"all" or a list'),
        ({"cover": []}, "holds no edge"),
        ({"cover": [1]}, r"cover\[0\] is 1"),
        ({"cover": [(1, 2), (3, 2)]}, r"cover\[1\].*only one the other way"),
        ({"cover": [(1, 9)]}, "no node 9"),
        ({"cover": "all"}, "both the edge from 2 to 3 and"),
        ({"cover": [(1, 2)], "start": 3}, "the start 3"),
        ({"cover": "all", "stops": [1]}, "not both"),
        ({"cover": "all", "required": [(1, 2)]}, "cover has none"),
        ({"both_ways": True}, "both_ways needs"),
    ],
)
def test_bad_covers(options, message):
    with pytest.raises(InputError, match=message):
        Problem.from_graph([(1, 2, 5), (2, 1, 5), (2, 3, 1)], **options)
