"""Random mixes of all the rules, and a judge that shares no code with the package."""

import itertools
import math
from dataclasses import dataclass, field

import numpy as np
from tspmeta import Problem

CLOSE = 1e-7


@dataclass
class Case:
    costs: np.ndarray
    points: np.ndarray | None = None
    shape: dict = field(default_factory=dict)
    rules: dict = field(default_factory=dict)

    def problem(self):
        if self.points is not None:
            plain = Problem.from_points(
                self.points, names=map(str, range(len(self.costs))), **self.shape
            )
        else:
            is_whole = (self.costs == self.costs.round()).all()
            rows = [
                [int(c) if is_whole and c < math.inf else c for c in row]
                for row in self.costs.tolist()
            ]
            plain = Problem.from_matrix(rows, missing=(), **self.shape)
        return plain.with_rules(**self.rules)

    @property
    def closed(self):
        return self.shape.get("closed", True) and "end" not in self.shape

    @property
    def start(self):
        counts_from_zero = self.closed and (self.rules.get("before") or self.rules.get("windows"))
        return self.shape.get("start", 0 if counts_from_zero else None)

    def legs(self, route):
        back = route[:1] if self.closed and len(route) > 1 else []
        return list(itertools.pairwise([*route, *back]))

    def has_right_cities(self, cities):
        groups, prizes = self.rules.get("one_of", []), self.rules.get("prizes", {})
        needed = set(range(len(self.costs))) - set(prizes) - set(itertools.chain(*groups))
        needed |= {self.start, self.shape.get("end")} - {None}
        return needed <= cities and all(len(cities & set(group)) == 1 for group in groups)

    def window(self, city):
        windows = self.rules.get("windows", {})
        opens, closes = windows.get(city, (0, math.inf))
        return opens, closes if self.closed else min(
            closes, windows.get(self.start, (0, math.inf))[1]
        )

    def leg_time(self, a, b):
        rules = self.rules
        travel = (
            rules["times"][a, b] if "times" in rules else self.costs[a, b] / rules.get("speed", 1)
        )
        return travel + (0 if a == self.start else rules.get("service", {}).get(a, 0))

    def lateness(self, route):
        clock, late = self.window(route[0])[0], 0
        for a, b in self.legs(route):
            opens, closes = self.window(b)
            clock = max(opens, clock + self.leg_time(a, b))
            late += clock - closes if clock > closes + 1e-9 else 0
        return late

    def rank(self, route):
        """Return a route's lateness, negated prize and length; None if it breaks a rule."""
        route, rules = [int(city) for city in route], self.rules
        place, legs = {city: at for at, city in enumerate(route)}, self.legs(route)
        if len(place) < len(route) or not self.has_right_cities(set(route)):
            return None
        if self.start not in (None, route[0]) or self.shape.get("end") not in (None, route[-1]):
            return None
        if any(place.get(a, -1) > place.get(b, math.inf) for a, b in rules.get("before", [])):
            return None
        used = set(legs) | ({leg[::-1] for leg in legs} if self.is_symmetric else set())
        if not used >= set(self.shape.get("required", [])):
            return None
        for members in rules.get("together", []):
            entries = sum(a not in members and b in members for a, b in legs)
            if entries + (not self.closed and route[0] in members) > 1:
                return None
        length, late = sum(self.costs[a, b] for a, b in legs), self.lateness(route)
        if length == math.inf or length > rules.get("budget", math.inf) + 1e-11:
            return None
        if late and not rules.get("allow_late"):
            return None
        return late, -sum(rules.get("prizes", {}).get(city, 0) for city in route), length

    def __post_init__(self):
        self.is_symmetric = (self.costs == self.costs.T).all()

    def best_rank(self):
        cities = range(len(self.costs))
        subsets = (subset for size in cities for subset in itertools.combinations(cities, size + 1))
        routes = (
            route
            for subset in subsets
            if self.has_right_cities(set(subset))
            for route in itertools.permutations(subset)
            if self.start in (None, route[0])
        )
        ranks = filter(None, map(self.rank, routes))
        return min(
            ranks, key=lambda rank: (round(rank[0], 7), round(rank[1], 7), rank[2]), default=None
        )


def agree(rank, other):
    return all(abs(a - b) <= CLOSE * max(1, abs(a)) for a, b in zip(rank, other, strict=True))


def random_case(seed, cities, digits=None):
    """Draw each rule with even odds. Most are laid round a hidden route, so that one exists."""
    rng = np.random.default_rng([seed, cities])

    def sometimes(chance=0.4):
        return rng.random() < chance

    def amounts(high, size=None):
        values = rng.uniform(0, high, size)
        return np.round(values, digits) if digits < 9 else values

    def some(count):
        return rng.permutation(cities)[:count].tolist()

    drawn, points = rng.choice([0, 0, 1, 9]), None
    has_points = sometimes(0.3) and digits is None
    digits = drawn if digits is None else digits
    if has_points:
        points = rng.random((cities, 2)) * 20
        costs = np.linalg.norm(points[:, None] - points, axis=2)
    else:
        costs = amounts(20, (cities, cities))
        if sometimes(0.3):
            costs[rng.random(costs.shape) < 0.2] = rng.choice([np.inf, np.inf, 1e18])
        costs = np.triu(costs) + np.triu(costs).T if sometimes(0.5) else costs
        np.fill_diagonal(costs, 0)
    hidden, shape, rules = some(cities), {}, {}
    if sometimes(0.5):
        shape["start"] = hidden[0]
    if cities > 1 and sometimes(0.25):
        shape["end"] = hidden[-1]
    elif sometimes(0.3):
        shape["closed"] = False
    elif "start" not in shape:
        hidden = hidden[hidden.index(0) :] + hidden[: hidden.index(0)]
    legs = [leg for leg in itertools.pairwise(hidden) if costs[leg] < np.inf]
    if sometimes(0.3):
        shape["required"] = [leg for leg in legs if sometimes(0.25)]
    if cities > 1 and sometimes():
        pairs = [some(2) for _ in range(rng.integers(1, cities + 1))]
        rules["before"] = [
            pair if sometimes(0.1) else sorted(pair, key=hidden.index) for pair in pairs
        ]
    if sometimes():
        chosen = some(rng.integers(1, cities + 1))
        rules["one_of"] = [part.tolist() for part in np.array_split(chosen, 1 + len(chosen) // 3)]
    if sometimes():
        begins = rng.integers(cities, size=rng.integers(1, 2 + cities // 3))
        rules["together"] = [
            some(3) if sometimes(0.2) else hidden[at : at + rng.integers(2, 5)] for at in begins
        ]
    if sometimes():
        rules["prizes"] = {city: float(amounts(4)) for city in some(rng.integers(1, cities + 1))}
    if sometimes(0.3):
        rules["budget"] = float(np.round(rng.uniform(3, 9) * cities))
    if sometimes(0.55):
        times = np.minimum(costs, 30)
        if sometimes():
            rules["times"] = times = amounts(20, costs.shape)
        elif sometimes():
            rules["speed"] = rng.choice([0.5, 2, 3]).item()
            times = times / rules["speed"]
        if sometimes():
            rules["service"] = {city: float(amounts(6)) for city in range(cities)}
        reached = np.cumsum([0] + [times[leg] for leg in itertools.pairwise(hidden)]) * rng.uniform(
            0.7, 1.3
        )
        opens = np.round(np.maximum(0, reached - amounts(30, cities)), min(digits, 3))
        rules["windows"] = {
            city: (opens[at], opens[at] + amounts(70) + (0 if at else 9 * cities))
            for at, city in enumerate(hidden)
            if sometimes(0.7)
        }
        rules["allow_late"] = sometimes(0.35)
    if points is None and "windows" not in rules and sometimes(0.15):
        costs = costs - 8 * (1 - np.eye(cities))
    return Case(costs, points, shape, rules)
