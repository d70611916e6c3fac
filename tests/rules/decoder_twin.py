"""The decoder in plain Python, on a case with whole numbers."""

import itertools
import math


def decode(case, excluded, tour):
    """Return the routes that a closed tour stands for: one for each direction that it has."""
    origin = (case.start or 0) if case.closed else len(case.costs)
    order = tour[tour.index(origin) :] + tour[: tour.index(origin)]
    ways = [order, order[:1] + order[:0:-1]][: 1 + case.is_symmetric]
    return [Decoder(case).route([city for city in way if city not in excluded]) for way in ways]


class Decoder:
    def __init__(self, case):
        self.case, self.rules = case, case.rules
        self.ends = [case.start, None if case.closed else case.shape.get("end")]
        pinned = {*self.ends, *(city for edge in case.shape.get("required", []) for city in edge)}
        self.groups = {city: group for group in self.rules.get("one_of", []) for city in group}
        self.optional = set(self.rules.get("prizes", {})) - set(self.groups) - pinned

    def route(self, order):
        cities = [city for city in order if city < len(self.case.costs)]
        cities = [
            city
            for at, city in enumerate(cities)
            if not set(self.groups.get(city, [])) & set(cities[:at])
        ]
        return self.take_what_fits(self.respect_precedence(self.gather_lists(cities)))

    def gather_lists(self, cities):
        lists = {
            frozenset(members) for members in self.rules.get("together", []) if len(members) > 1
        }
        places = [[at for at, city in enumerate(cities) if city in members] for members in lists]

        def key(at):
            return [
                begins for _, begins in sorted((-len(own), own[0]) for own in places if at in own)
            ] + [at]

        return [cities[at] for at in sorted(range(len(cities)), key=key)]

    def respect_precedence(self, cities):
        pairs = [(a, b) for a, b in self.rules.get("before", []) if not {a, b} & set(self.ends)]
        waiting, ordered = list(cities), []
        while waiting:
            ready = [b for b in waiting if not any((a, b) in pairs for a in waiting)]
            city = (ready or [city for city in waiting if city in self.optional] or waiting)[0]
            waiting.remove(city)
            ordered += [city] if ready or city not in self.optional else []
        return ordered

    def take_what_fits(self, cities):
        case, (first, last) = self.case, self.ends
        if case.closed and first is None:
            at = next((at for at, city in enumerate(cities) if city not in self.optional), 0)
            first, cities = cities[at], cities[at:] + cities[:at]
        last = first if case.closed else last
        inner, taken = [city for city in cities if city not in (first, last)], [first]
        for at, city in enumerate(inner):
            rest = [other for other in inner[at + 1 :] if other not in self.optional] + [last]
            if city not in self.optional or self.fits(taken, city, rest):
                taken.append(city)
        return [city for city in taken + ([] if case.closed else [last]) if city is not None]

    def cost(self, a, b):
        return 0 if None in (a, b) else self.case.costs[a, b]

    def length(self, nodes):
        return sum(cost for cost in map(self.cost, nodes, nodes[1:]) if cost < math.inf)

    def fits(self, taken, city, rest):
        tail, head = taken[-1], rest[0]
        if self.cost(tail, city) == math.inf:
            return False
        if self.cost(tail, head) == math.inf or tail is head is None:
            return True
        required = set(self.case.shape.get("required", []))
        required |= {edge[::-1] for edge in required if self.case.is_symmetric}
        length = self.length([*taken, city, *rest])
        return (
            (self.rules["prizes"][city] > 0 or length < self.length(taken + rest))
            and self.cost(city, head) < math.inf
            and (tail, head) not in required
            and length <= self.rules.get("budget", math.inf)
            and self.is_in_time(taken, city, rest)
        )

    def is_in_time(self, taken, city, rest):
        """From `city` on, no stop may be late, waiting aside."""
        case, nodes = self.case, [node for node in (*taken, city, *rest) if node is not None]
        clock, has_come = case.window(nodes[0])[0], nodes[0] == city
        for a, b in itertools.pairwise(nodes):
            clock += case.leg_time(a, b)
            clock = clock if has_come else max(clock, case.window(b)[0])
            has_come |= b == city
            if has_come and clock > case.window(b)[1]:
                return False
        return True
