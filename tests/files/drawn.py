"""Random problems, each written down in a random way."""

import csv
import io
import itertools
import json
from dataclasses import dataclass, field

import numpy as np
from samples import workbook
from tspmeta import Problem

TOWNS = ["Ash", "Bath", "Cork", "Derby", "Ely", "Fjärd", "Goole", "Hull", "Ives", "Kiln", "Leek"]
TOWNS += ["Nîmes", "Oban", "Perth", "Rye"]
NAME_TITLES = ["name", "Customer", "City", "stop", "Ort", "outlet"]
DEGREE_TITLES = [("lat", "lon"), ("Latitude", "Longitude"), ("gps_lat", "gps_lng"), ("p", "q")]
PLANE_TITLES = [("x", "y"), ("X (m)", "Y (m)"), ("easting", "northing"), ("p", "q")]
END_TITLES = [("from", "to"), ("source", "target"), ("Node 1", "Node 2"), ("u", "v"), ("p", "q")]
COST_TITLES = ["cost", "km", "weight", "Distance (m)"]


@dataclass
class Drawing:
    """A problem, its cells, and the options that a person who sees them would give."""

    problem: Problem
    layout: str
    rows: list
    has_header: bool
    options: dict = field(default_factory=dict)
    is_plain: bool = True
    """Whether the cells leave no doubt of the layout."""


def drawn_names(rng, count):
    towns = rng.sample(TOWNS, count)
    style = rng.choice(["{0}", "{0}", "{0} Road", "{0}, Unit {1}", "S{1}"])
    return [style.format(town, number) for number, town in enumerate(towns, 1)]


def drawn_places(rng, count):
    is_map, names = rng.random() < 0.5, rng.choice([None, drawn_names(rng, count)])
    if is_map:
        middle = rng.choice([(48, 11), (-33, 151), (40, -100), (12, 77)])
        points = [[round(own + rng.uniform(-1, 1), 5) for own in middle] for _ in range(count)]
    else:
        digits = rng.choice([None, 2])
        points = [[round(rng.uniform(200, 999), digits) for _ in "xy"] for _ in range(count)]
    titles = rng.choice(DEGREE_TITLES if is_map else PLANE_TITLES)
    columns = [[title, *axis] for title, axis in zip(titles, zip(*points), strict=True)]  # noqa: B905
    axes, name_column = list(columns), [rng.choice(NAME_TITLES), *(names or ())]
    has_header = rng.random() < 0.75
    is_headed = has_header and titles != ("p", "q")
    columns = [name_column] * bool(names) + columns
    if is_headed:
        columns += rng.choice([[], [["kg", *(rng.randint(1, 50) for _ in points)]]])
        rng.shuffle(columns)
    if rng.random() < 0.3:
        columns.insert(0, ["id", *range(1, count + 1)])
    metric = "haversine" if is_map else "euclidean"
    options = {"columns": list(map(columns.index, axes)), "metric": metric}
    options |= {"names": columns.index(name_column)} if names else {}
    rows = list(map(list, zip(*columns, strict=True)))[not has_header :]
    problem = Problem.from_points(points, metric, names)
    return Drawing(problem, "places", rows, has_header, options, is_headed)


def drawn_matrix(rng, count):
    form, digits = rng.choice(["full", "full", "lower", "upper", "flush"]), rng.choice([None, 1])
    costs = [[round(rng.uniform(20, 999), digits) for _ in range(count)] for _ in range(count)]
    for a, b in itertools.combinations_with_replacement(range(count), 2):
        costs[a][b] = 0 if a == b else costs[a][b] if form == "full" else costs[b][a]
    names, sides = drawn_names(rng, count), rng.choice(["", "rows", "columns", "both", "both"])
    diagonal = rng.choice([0, 0, "-", ""] if form != "flush" else [0, "-"])
    rows = []
    for a, own in enumerate(costs):
        cells = [*own[:a], diagonal, *own[a + 1 :]]
        halves = {"lower": cells[: a + 1], "upper": [""] * a + cells[a:], "flush": cells[a:]}
        rows.append(halves.get(form, cells))
    labels = []
    if sides in ("rows", "both"):
        codes = [rng.randint(10000, 99999) for _ in names]
        labels = rng.choice([[names], [names], [names, codes], [range(1, count + 1), names]])
        rows = [[*own, *row] for *own, row in zip(*labels, rows, strict=True)]
    if sides == "both" and form == "full":
        rng.shuffle(rows)
    if has_header := sides in ("columns", "both"):
        rows.insert(0, [rng.choice(["", "km"])] * len(labels) + names)
    elif rng.random() < 0.3:
        rows.insert(0, [count] * rng.randint(1, 2))
    problem = Problem.from_matrix(costs, names if sides else None)
    return Drawing(problem, "matrix", rows, has_header, is_plain=diagonal == 0)


def drawn_edges(rng, count):
    nodes = rng.choice([drawn_names(rng, count), rng.sample(range(1, 99), count)])
    pairs = {frozenset(pair) for pair in itertools.pairwise(nodes)}
    pairs |= {frozenset(rng.sample(nodes, 2)) for _ in range(count)}
    pairs = sorted(rng.sample(own, 2) for own in sorted(map(sorted, pairs)))
    form = rng.choice(["once", "twice", "reverse"])
    streets = [(a, b, rng.randint(1, 99), rng.randint(1, 99)) for a, b in pairs]
    arcs = [
        arc
        for a, b, there, back in streets
        for arc in ((a, b, there), (b, a, there if form == "once" else back))
    ]
    rows = list(map(list, {"once": arcs[::2], "twice": arcs, "reverse": streets}[form]))
    rng.shuffle(rows)
    ends, cost = rng.choice(END_TITLES), rng.choice(COST_TITLES)
    if has_header := form == "reverse" or rng.random() < 0.7:
        rows.insert(0, [*ends, cost, f"reverse_{cost}"][: len(rows[0])])
    if is_headed := has_header and ends != ("p", "q"):
        order = rng.sample(range(len(rows[0])), len(rows[0]))
        rows = [[row[column] for column in order] for row in rows]
    options = {"directed": False} if form == "once" else {}
    problem = Problem.from_graph(arcs, directed=True)
    return Drawing(problem, "edges", rows, has_header, options, is_headed and form != "once")


def draw(rng):
    return rng.choice([drawn_places, drawn_matrix, drawn_edges])(rng, rng.randint(4, 12))


def written(rng, drawing, kind):
    """Return a file's content, the table's rows in it, and whether anything follows them."""
    rows = drawing.rows
    if kind == "json":
        if drawing.has_header and drawing.layout != "matrix":
            rows = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        rows = [row for row in rows if row != [""] * len(row)]
        value = rng.choice([rows, {"code": 0, "message": "ok", "data": {"items": rows}}])
        return json.dumps(value), (1, len(rows)), False
    above = rng.choice([[], [], [["Our week"], []], [["# exported"]], [["Sheet", "one"], [], []]])
    below = rng.choice([[], [], [], [[], ["Checked by the office"]], [[], ["Sum", 12], ["kg", 3]]])
    span = (len(above) + 1, len(above) + len(rows))
    rows = [*above, *rows, *below]
    if kind == "workbook":
        return workbook(Sheet=rows), span, bool(below)
    cells = [str(cell) for row in drawing.rows for cell in row]
    delimiter = rng.choice(",;\t|" if "" in cells else ",;\t| ")
    if delimiter == ";":
        rows = [[str(cell).replace(".", ",") for cell in row] for row in rows]
    if delimiter != " " and rng.random() < 0.3:  # As a spreadsheet saves it.
        rows = [row + [""] * (max(map(len, rows)) - len(row)) for row in rows]
    ending = rng.choice(["\n", "\r\n"])
    csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator=ending).writerows(rows)
    return text.getvalue(), span, bool(below)


def is_same(found, drawn):
    """Tell whether two problems have the same cities and costs. Nodes may come in any order."""
    if found is None or (len(found), found.metric) != (len(drawn), drawn.metric):
        return False
    if drawn.points is not None:
        return found.names == drawn.names and np.array_equal(found.points, drawn.points)
    if sorted(found.names or ()) != sorted(drawn.names or ()):
        return False
    order = list(map(found.names.index, drawn.names)) if drawn.names else range(len(drawn))
    return np.array_equal(found.matrix[np.ix_(order, order)], drawn.matrix)
