"""Places that are put on the nearest street."""

import csv
import itertools
import json
import pickle

import numpy as np
import pandas as pd
import pytest
import tspmeta
from tspmeta import InputError, InputWarning, Problem

nx = pytest.importorskip("networkx")
shapely = pytest.importorskip("shapely")
geopandas = pytest.importorskip("geopandas")


def town(rng, side):
    """Return a grid of bent streets, some of them one-way, whose two ways differ in cost."""
    graph = nx.MultiDiGraph()
    for node in itertools.product(range(side), repeat=2):
        graph.add_node(node, pos=np.add(node, rng.uniform(-0.2, 0.2, 2)))
    for ends in nx.grid_2d_graph(side, side).edges:
        a, b = ends[:: rng.choice([1, -1])]
        first, last = graph.nodes[a]["pos"], graph.nodes[b]["pos"]
        line = shapely.LineString([first, (first + last) / 2 + rng.uniform(-0.2, 0.2, 2), last])
        graph.add_edge(a, b, weight=int(rng.integers(1, 9)), geometry=line)
        if rng.random() < 0.6:
            graph.add_edge(b, a, weight=int(rng.integers(1, 9)), geometry=line.reverse())
    return graph


def costs_by_hand(graph, points):
    core = graph.subgraph(max(nx.strongly_connected_components(graph), key=len))
    arcs, cut = list(core.edges(data=True)), nx.MultiDiGraph(core)
    lines, feet = [data["geometry"] for _, _, data in arcs], []
    for point in shapely.points(points):
        line = lines[shapely.distance(lines, point).argmin()]
        feet.append(line.interpolate(line.project(point)))
    for (a, b, data), line in zip(arcs, lines, strict=True):
        on_it = np.flatnonzero(shapely.distance(feet, line) < 1e-9).tolist()
        marks = [(0, a), (1, b), *((line.project(feet[i], normalized=True), i) for i in on_it)]
        for (begin, tail), (end, head) in itertools.permutations(marks, 2):
            if begin <= end + 1e-9:
                cut.add_edge(tail, head, weight=abs(end - begin) * data["weight"])
    rows = (nx.single_source_dijkstra_path_length(cut, i) for i in range(len(points)))
    return np.array([[row[j] for j in range(len(points))] for row in rows])


@pytest.mark.filterwarnings("ignore:far from")
@pytest.mark.parametrize("seed", range(12))
def test_costs_are_those_between_the_nearest_points(seed):
    rng = np.random.default_rng(seed)
    side = 12 if seed < 2 else 4
    graph, points = town(rng, side), rng.uniform(-0.5, side - 0.5, (14, 2))
    points[1] = points[0]
    problem = Problem.from_graph(graph, places=points)
    np.testing.assert_allclose(problem.matrix, costs_by_hand(graph, points), atol=1e-6)
    result = tspmeta.solve(pickle.loads(pickle.dumps(problem)), seed=1, iterations=2)
    assert sorted(result.route) == list(range(14))
    assert nx.is_path(graph, result.walk)


def block(west=24.94):
    """Return a one-way square, and beside it a street that cannot be left."""
    graph = nx.DiGraph(crs="EPSG:4326")
    corners = {"a": (0, 0), "b": (4, 0), "c": (4, 2), "d": (0, 2), "trap": (2, -1)}
    for label, (x, y) in corners.items():
        graph.add_node(label, x=(west + x / 1000 + 180) % 360 - 180, y=60.17 + y / 1000)
    graph.add_edges_from(["ab", "bc", "cd", "da", ("a", "trap")], weight=100)
    return graph


CAFES = pd.DataFrame(
    {
        "name": ["Aalto", "Ekberg", "Fazer"],
        "phone": ["09 1", "09 2", "09 3"],
        "lat": [60.1693, 60.1721, 60.1701],
        "lon": [24.9410, 24.9420, 24.9430],
    }
)
COSTS = [[0, 225, 50], [175, 0, 225], [350, 175, 0]]


def projected(graph):
    nodes = pd.DataFrame(dict(graph.nodes(data=True))).T
    points = geopandas.points_from_xy(nodes.x, nodes.y, crs=4326).to_crs(3067)
    graph = nx.DiGraph(graph, crs="EPSG:3067")
    graph.add_nodes_from((n, {"x": p.x, "y": p.y}) for n, p in zip(graph, points, strict=True))
    return graph


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("graph", [block(), projected(block())], ids=["degrees", "metres"])
def test_every_way_to_state_places_gives_one_answer(graph, tmp_path):
    shapes = geopandas.GeoSeries.from_xy(CAFES.lon, CAFES.lat, crs=4326)
    frame = geopandas.GeoDataFrame(CAFES[["name"]], geometry=shapes)
    CAFES.to_csv(tmp_path / "cafes.csv", index=False)
    pairs = CAFES[["lat", "lon"]].to_numpy()
    named = [
        CAFES,
        frame,
        frame.to_crs(3067),
        frame.to_crs(3857),
        CAFES.set_index("name")[["lon", "lat"]],
    ]
    named += [tspmeta.read(tmp_path / "cafes.csv"), dict(zip(CAFES["name"], pairs, strict=True))]
    named += [CAFES.rename(columns={"lat": "y", "lon": "x"})]
    for number, places in enumerate([*named, pairs, pairs[:, ::-1], shapes, list(shapes)]):
        problem = Problem.from_graph(graph, places=places)
        np.testing.assert_allclose(problem.matrix, COSTS, atol=0.05)
        assert problem.names == (tuple(CAFES["name"]) if number < len(named) else None)


def test_streets_may_cross_the_date_line():
    places = CAFES.assign(lon=(CAFES.lon - 24.94 + 179.9985 + 180) % 360 - 180)
    problem = Problem.from_graph(block(179.9985), places=places)
    np.testing.assert_allclose(problem.matrix, COSTS, atol=1e-3)


def test_names_and_columns_are_kept(tmp_path):
    cafes = CAFES.copy()
    problem = Problem.from_graph(block(), places=cafes, start="Fazer", end=1)
    cafes.loc[:, ["phone", "lat"]] = ["changed", 0]
    result = tspmeta.solve(problem.with_rules(windows={"Aalto": (400, 500)}))
    assert (result.route, result.walk) == (["Fazer", "Aalto", "Ekberg"], list("bcdabc"))
    result.save(tmp_path / "plan.csv")
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text().splitlines()))
    assert [(row["phone"], row["lat"], float(row["leg_to_next"])) for row in rows] == [
        ("09 3", "60.1701", pytest.approx(350)),
        ("09 1", "60.1693", pytest.approx(225)),
        ("09 2", "60.1721", 0),
    ]
    result.save(tmp_path / "plan.geojson")
    line, first, *_ = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    assert line["geometry"]["coordinates"][0] == pytest.approx([24.943, 60.17], abs=1e-9)
    assert first["geometry"]["coordinates"] == [24.943, 60.1701]


def test_a_far_place_gets_a_warning():
    places = {"near": (60.1701, 24.941), "far": (60.176, 24.942)}
    with pytest.warns(
        InputWarning, match=r"driven: 'far' \(445 m\)\. That leaves out 1 edge"
    ) as caught:
        Problem.from_graph(block(), places=places)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        ([(1, 2, 3)], {"places": [(0, 0)]}, "where its nodes lie"),
        (block(), {"places": CAFES, "stops": ["a"]}, "not both"),
        (block(), {"places": []}, "places is empty"),
        (block(), {"places": "cafes.csv"}, "tspmeta.read"),
        (block(), {"places": [(60, 24), (60, None)]}, r"places\[1\] is"),
        (block(), {"places": [(385000, 6672000)]}, "the graph is in degrees"),
        (block(), {"places": CAFES, "start": "a"}, "no city is named 'a'"),
        (block().subgraph("abc"), {"places": CAFES}, "directed=False"),
        (nx.DiGraph(projected(block()), crs=None), {"places": CAFES}, "coordinate system"),
    ],
)
def test_bad_places(graph, options, message):
    with pytest.raises(InputError, match=message):
        Problem.from_graph(graph, **options)
