"""Readers and a checker for the public problems with rules, independent of tspmeta.

Stops count from 0. An answer is a list that holds one route, which starts at stop 0; in a GTSP,
anywhere.
"""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np


@dataclass
class Instance:
    kind: str  # tsptw, sop, pdtsp, gtsp or op
    n: int
    table: np.ndarray = None  # either a matrix ...
    xy: np.ndarray = None  # ... or points and a metric
    metric: str = None
    windows: np.ndarray = None  # (open, close) for each stop
    before: np.ndarray = None  # pairs (earlier, later)
    groups: list = None
    prizes: np.ndarray = None
    limit: int = None  # op: the longest tour allowed

    def distance(self, a, b):
        if self.table is not None:
            return self.table[a, b]
        p, q = self.xy[a], self.xy[b]
        if self.metric == "GEO":
            p, q = (3.141592 * (np.trunc(v) + 5 * (v - np.trunc(v)) / 3) / 180 for v in (p, q))
            q1, q2, q3 = (
                np.cos(p[..., 1] - q[..., 1]),
                np.cos(p[..., 0] - q[..., 0]),
                np.cos(p[..., 0] + q[..., 0]),
            )
            return np.floor(
                6378.388 * np.arccos(np.minimum(1, ((1 + q1) * q2 - (1 - q1) * q3) / 2)) + 1
            )
        square = ((p - q) ** 2).sum(-1)
        if self.metric == "ATT":
            return np.ceil(np.sqrt(square / 10))
        return {"EUC_2D": lambda d: np.floor(d + 0.5), "CEIL_2D": np.ceil}[self.metric](
            np.sqrt(square)
        )

    def length(self, route):
        return float(self.distance(np.array(route), np.roll(route, -1)).sum())

    def integers(self):
        """The matrix in whole numbers with a zero diagonal, and the factor that it took."""
        d = self.distance(*np.ogrid[: self.n, : self.n])
        scale = 1 if (d == d.round()).all() else 10_000 if self.kind == "tsptw" else 100
        d = (d * scale).round().astype(np.int64)
        np.fill_diagonal(d, 0)
        return d, scale


def numbers(text):
    return np.array(text.split(), float)


def read(path):
    text = re.sub(r"(?m)^#.*", "", Path(path).read_text()).split("EOF")[0]
    suffix, first = Path(path).suffix.lower(), text.split(None, 1)[0]
    if "_SECTION" in text:
        return read_tsplib(text)
    if suffix == ".sop":
        return sequence(numbers(text)[1:].reshape(int(first), -1))
    if suffix == ".pdt":
        rows = [line.split() for line in text.split("-999")[0].strip().splitlines()[1:]]
        pairs = [(i, int(row[4]) - 1) for i, row in enumerate(rows) if row[3:4] == ["0"]]
        return Instance(
            "pdtsp",
            len(rows),
            xy=np.array([row[1:3] for row in rows], float),
            metric="EUC_2D",
            before=np.array(pairs),
        )
    n, rest = int(first), numbers(text)[1:]
    return Instance("tsptw", n, rest[: n * n].reshape(n, n), windows=rest[n * n :].reshape(n, 2))


def sequence(table):
    later, earlier = np.nonzero(table < 0)
    return Instance("sop", len(table), np.maximum(table, 0), before=np.c_[earlier, later])


def read_tsplib(text):
    head, *parts = re.split(r"(\w+)_SECTION\s*:?", text)
    key = {k: v for k, v in re.findall(r"(?m)^(\w+)\s*:\s*(\S+)", head)}
    part = {name: numbers(body) for name, body in zip(parts[::2], parts[1::2], strict=False)}
    n, weights = int(key["DIMENSION"]), part.get("EDGE_WEIGHT")
    if key.get("TYPE") == "SOP":
        return sequence(weights[-n * n :].reshape(n, n))
    it = Instance(None, n)
    if weights is None:
        it.xy, it.metric = part["NODE_COORD"].reshape(n, 3)[:, 1:], key["EDGE_WEIGHT_TYPE"]
    elif (form := key["EDGE_WEIGHT_FORMAT"]) == "FULL_MATRIX":
        it.table = weights.reshape(n, n)
    else:
        skip = "DIAG" not in form
        a, b = np.triu_indices(n, skip) if "UPPER" in form else np.tril_indices(n, -skip)
        it.table = np.zeros((n, n))
        it.table[a, b] = it.table[b, a] = weights
    if "TIME_WINDOW" in part:
        it.kind, it.windows = "tsptw", part["TIME_WINDOW"].reshape(n, 3)[:, 1:]
    elif "GTSP_SET" in part:
        sets = part["GTSP_SET"].astype(int)
        it.kind, it.groups = (
            "gtsp",
            [(s[1:-1] - 1).tolist() for s in np.split(sets, np.flatnonzero(sets < 0) + 1)[:-1]],
        )
    else:
        it.kind = "op"
        it.prizes, it.limit = (
            part["NODE_SCORE"].reshape(n, 2)[:, 1].astype(int),
            int(key["COST_LIMIT"]),
        )
    return it


def check(it, routes):
    """Return the prize for op, or else the length. Raise ValueError if a rule is broken."""

    def need(holds, fault):
        if not holds:
            raise ValueError(fault)

    need(len(routes) == 1, "wrong number of routes")
    stops = route = list(routes[0])
    need(
        len(set(stops)) == len(stops) and all(0 <= stop < it.n for stop in stops),
        "a stop is repeated or unknown",
    )
    if it.kind == "gtsp":
        chosen = set(route)
        need(
            len(route) == len(it.groups)
            and all(len(chosen.intersection(g)) == 1 for g in it.groups),
            "not one of each group",
        )
        return it.length(route)
    need(all(r[0] == 0 for r in routes), "a route does not start at the depot")
    if it.kind == "op":
        need(it.length(route) <= it.limit, "too long")
        return float(it.prizes[route].sum())
    need(len(stops) == it.n, "a stop is missing")
    if it.before is not None:
        place = np.argsort(route)
        need((place[it.before[:, 0]] < place[it.before[:, 1]]).all(), "out of order")
    if it.kind == "sop":
        return float(it.distance(route[:-1], route[1:]).sum())
    if it.kind == "tsptw":
        clock = it.windows[0, 0]
        for a, b in zip(route, [*route[1:], 0], strict=False):
            clock = max(clock + it.distance(a, b), it.windows[b, 0])
            need(clock <= it.windows[b, 1] + 1e-6, "late")
    return max(map(it.length, routes))


def feasible(it, routes):
    try:
        return check(it, routes) is not None
    except ValueError:
        return False


def shuffled(it, seed):
    """Renumber the stops at random, but for the depot and a sequence's last stop."""
    order = np.arange(it.n)
    np.random.default_rng(seed).shuffle(order[it.kind != "gtsp" : it.n - (it.kind == "sop")])
    new = np.argsort(order)
    rows = {name: getattr(it, name) for name in ("xy", "windows", "prizes")}
    return replace(
        it,
        **{name: values[order] for name, values in rows.items() if values is not None},
        table=None if it.table is None else it.table[np.ix_(order, order)],
        before=None if it.before is None else new[it.before],
        groups=it.groups and [new[group].tolist() for group in it.groups],
    )
