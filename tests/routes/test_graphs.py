"""Routes through sparse networks."""

import csv
import itertools
import json
import pickle
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import tspmeta
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from tspmeta import InputError, InputWarning, Problem

nx = pytest.importorskip("networkx")

# A one-way ring with a dead end. Labels are integers that are not the nodes' positions.
ARCS = [(3, 1, 2), (1, 0, 3), (0, 3, 4), (1, 2, 5), (2, 1, 6), (3, 1, 9)]
ROWS = "\n".join("{},{},{}".format(*arc) for arc in ARCS)


def multigraph(weight="weight"):
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from(ARCS, weight)
    return graph


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (ARCS, {}),
        (iter(ARCS), {}),
        (np.array(ARCS, float), {}),
        (multigraph(), {}),
        (multigraph("length"), {"weight": "length"}),
        (multigraph("length"), {"weight": lambda a, b, data: data["length"]}),
        (sparse.coo_array(([2, 3, 4, 5, 6], ([3, 1, 0, 1, 2], [1, 0, 3, 2, 1]))), {}),
        (pd.DataFrame(ARCS, columns=["u", "v", "km"])[["km", "v", "u"]], {}),
        ({3: {1: 2}, 1: {0: 3, 2: 5}, 0: {3: 4}, 2: {1: 6}}, {}),
    ],
)
def test_every_kind_of_graph(graph, options):
    result = tspmeta.solve(Problem.from_graph(graph, [2, 0, 2], start=3, **options))
    assert (result.route, result.walk, result.length) == ([3, 2, 0], [3, 1, 2, 1, 0, 3], 20)


@given(st.data())
def test_the_walk_is_a_shortest_way_through_the_stops(data):
    nodes = st.integers(0, 7)
    ring = [(node, (node + 1) % 8, 9) for node in range(8)]
    arcs = ring + data.draw(st.lists(st.tuples(nodes, nodes, st.integers(0, 9)), max_size=16))
    stops = data.draw(st.lists(nodes, min_size=1, max_size=5, unique=True))
    directed, closed = data.draw(st.tuples(st.booleans(), st.booleans()))
    step = np.where(np.eye(8), 0, np.inf)
    for tail, head, cost in arcs + [(b, a, cost) for a, b, cost in arcs if not directed]:
        step[tail, head] = min(step[tail, head], cost)
    paths = step.copy()
    for via in range(8):
        paths = np.minimum(paths, paths[:, via, None] + paths[via])
    orders = (order + order[:closed] for order in itertools.permutations(stops))
    shortest = min(paths[order[:-1], order[1:]].sum() if order[1:] else 0 for order in orders)
    result = tspmeta.solve(Problem.from_graph(arcs, stops, directed=directed, closed=closed))
    walk = result.walk
    assert result.length == shortest == sum(step[pair] for pair in itertools.pairwise(walk))
    assert set(stops) <= set(walk) and walk[-1] == (walk[0] if closed else result.route[-1])


def test_paths_in_a_larger_network_equal_scipys():
    rng = np.random.default_rng(0)
    graph = sparse.random(3000, 3000, 0.004, random_state=0)
    stops = rng.permutation(3000)[:40]
    problem = Problem.from_graph(graph, stops, directed=False)
    assert problem.symmetric
    assert np.allclose(problem.matrix, sparse.csgraph.dijkstra(graph, False, stops)[:, stops])


def test_labels_may_be_any_hashable(tmp_path):
    problem = Problem.from_graph(
        nx.grid_2d_graph(3, 3),
        [(2, 2), (0, 2)],
        start=(0, 0),
        end=(2, 0),
        required=[((0, 0), (2, 2))],
    )
    result = pickle.loads(pickle.dumps(tspmeta.solve(problem)))
    assert (result.route, result.length) == ([(0, 0), (2, 2), (0, 2), (2, 0)], 10)
    result.save(tmp_path / "route.json")
    assert json.loads((tmp_path / "route.json").read_text())["walk"] == list(map(list, result.walk))


def test_an_open_route_needs_no_way_back():
    problem = Problem.from_graph([("b", "c", 1), ("a", "b", 2)], directed=True, closed=False)
    assert tspmeta.solve(problem).walk == ["a", "b", "c"]


def test_edges_listed_one_way_only_are_told():
    with pytest.warns(InputWarning, match="directed=False"):
        assert not Problem.from_graph(ARCS[:3]).symmetric


def test_without_a_graph_the_walk_is_the_route_and_home():
    assert tspmeta.solve(Problem.from_points([[0], [1]], names=["a", "b"])).walk == ["a", "b", "a"]


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (
            multigraph("length"),
            {"weight": "lenght"},
            "from 3 to 1 .*'lenght'. Did you mean 'length'",
        ),
        (multigraph("length"), {}, "no attribute 'weight'. It has 'length'"),
        ([*ARCS, ("a", 1, -2)], {}, "from 'a' to 1 costs -2"),
        ([*ARCS, ("a", 1, float("nan"))], {}, "from 'a' to 1 costs nan"),
        ([*ARCS, ("a", 1, "2")], {}, "costs '2', which is not a number"),
        ([*ARCS, (1, "pit", 2)], {}, "from the stop 'pit' to the stop 3"),
        ([("hill", 1, 2), *ARCS], {}, "to the stop 'hill'"),
        ([("a", "b", 1), ("a", "c", 1)], {"closed": False}, "no path.*directed=False"),
        (ARCS, {"stops": [1, 4]}, r"stops\[1\]: the graph has no node 4"),
        ([(7, 8, 1), (8, 7, 1)], {"start": 0}, "start: the graph has no node 0"),
        (ARCS, {"stops": [0, 1], "required": [(0, 2)]}, "2 is not among the stops"),
        (ARCS, {"stops": []}, "empty"),
        ([(1, 2, 3, 4)], {}, r"graph\[0\]"),
        ([([1], 2, 3)], {}, "hashable"),
        ([], {}, "no nodes"),
        (np.ones((4, 4)), {}, "from_matrix"),
        (sparse.eye(10**6), {}, "stops=.*GB"),
    ],
)
def test_errors_name_the_cause(graph, options, message):
    with pytest.raises(InputError, match=message):
        Problem.from_graph(graph, **options)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("from,to,metres\n" + ROWS, {}),
        ("Streets\n\nSource Node;Target Node;km\n" + ROWS.replace(",", ";"), {}),
        ("```csv\nfrom,to,m\n" + ROWS.replace(",", ".0,", 3) + "\n```", {}),
        ("4 6\n" + ROWS.replace(",", " "), {}),
        ("to,cost,from,oneway\n1,2,3,yes\n0,3,1,yes\n3,4,0,True\n2,5.5,1,no", {}),
        ("a,b,c\n" + ROWS, {"columns": ["a", "b", "c"]}),
    ],
)
def test_edge_lists(tmp_path, content, options):
    (tmp_path / "edges").write_text(content)
    result = tspmeta.solve(tspmeta.read(tmp_path / "edges", stops=["2", 0], start=3, **options))
    assert ("".join(result.walk), result.length) == ("312103", 20)


def test_an_edge_list_with_two_costs_tells_which_it_took(tmp_path):
    (tmp_path / "edges").write_text("from,to,length,time\na,b,5,1\nb,a,6,2")
    with pytest.warns(InputWarning, match="took 'time' .* not 'length'"):
        assert tspmeta.read(tmp_path / "edges").length([0, 1]) == 3
    assert tspmeta.read(tmp_path / "edges", columns=["length"]).length([0, 1]) == 11


def test_named_edges_need_no_header(tmp_path):
    (tmp_path / "edges").write_text("a b 5\na c 3\nb c 4")
    assert tspmeta.read(tmp_path / "edges", directed=False).length([0, 1, 2]) == 12


def test_saved_outputs_follow_the_streets(tmp_path):
    class Bend:
        coords = ((11, 50), (11.5, 50.5), (10, 50))

    graph = nx.MultiGraph(crs="epsg:4326")
    graph.add_nodes_from((node, {"x": 10 + x, "y": 50}) for x, node in enumerate("abc"))
    graph.add_edges_from([("a", "b", {"weight": 2, "geometry": Bend()}), ("b", "c", {"weight": 3})])
    result = tspmeta.solve(Problem.from_graph(graph, ["a", "c"]))
    for suffix in ("csv", "geojson", "gpx"):
        result.save(tmp_path / f"route.{suffix}")
    rows = csv.DictReader((tmp_path / "route.csv").read_text().splitlines())
    assert [(row["node"], row["running_distance"], row["city_number"]) for row in rows] == [
        ("a", "2", "1"),
        ("b", "5", ""),
        ("c", "8", "2"),
        ("b", "10", ""),
        ("a", "10", ""),
    ]
    line = json.loads((tmp_path / "route.geojson").read_text())["features"][0]["geometry"]
    longitudes = [10, 11.5, 11, 12, 11, 11.5, 10]
    assert [x for x, _ in line["coordinates"]] == longitudes
    track = ElementTree.parse(tmp_path / "route.gpx").findall(".//{*}trkpt")
    assert [float(point.get("lon")) for point in track] == longitudes
    pytest.importorskip("matplotlib")
    from matplotlib.figure import Figure

    assert result.plot(Figure().add_subplot()).lines[0].get_xdata().tolist() == longitudes
