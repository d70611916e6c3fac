"""Our search for plain tours, on those parts of a route whose order only edges decide."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from tspmeta._driver.ruled_view import RuledView
from tspmeta._driver.search import SolverView
from tspmeta._methods.strong import chained
from tspmeta._model.lengths import steps_of
from tspmeta._model.problem import Problem, changed, of_matrix, shape_of, with_shape, without_rules
from tspmeta._model.rules.stated import Stated
from tspmeta._model.shape import Shape
from tspmeta._system.machine import require_memory
from tspmeta.operators._costs import Tours

PlainSearch = Callable[[SolverView], Iterator[None]]

_FEWEST_CITIES = 12
_FEWEST_NEARLY_PLAIN = 300
_MOST_RULED_SHARE = 0.03
_MOST_POINTS_IN_A_MATRIX = 2_500


def is_order_free(search: RuledView) -> bool:
    """Tell whether no rule looks at when a city comes."""
    return not (search.rules.has_windows or len(search.rules.stated.before))


def is_one_problem(search: RuledView) -> bool:
    """Tell whether the rules of edges can be put into one plain problem of all the cities."""
    problem = search.problem
    fits = problem.points is None or len(problem) <= _MOST_POINTS_IN_A_MATRIX
    is_plain = fits or not search.rules.stated.together
    return is_plain and not search.rules.may_skip and len(problem) >= _FEWEST_CITIES


def is_nearly_plain(search: RuledView) -> bool:
    """Tell whether there are many cities, and few of them are subject to a rule."""
    rules = search.rules
    is_ruled = ~rules.is_compulsory | (np.bincount(rules.choice)[rules.choice] > 1)
    is_ruled[rules.stated.before.ravel()] = True
    is_ruled[[city for members in rules.stated.together for city in members]] = True
    if (timing := rules.timing) is not None:
        is_ruled |= (timing.opens > timing.opens.min()) | (timing.closes < timing.closes.max())
    return len(is_ruled) >= _FEWEST_NEARLY_PLAIN and is_ruled.mean() <= _MOST_RULED_SHARE


def decode_tours(search: RuledView, plain: PlainSearch, seconds: float) -> Iterator[None]:
    """Search as if there were no rules, and record the routes that its tours stand for."""

    def offer(order: Tours) -> None:
        search.ledger.offer(search.costs, search.routes.closed(order))

    with search.budget.share(seconds):
        yield from _until_done(
            search.side_search(without_rules(search.problem), None, offer), plain
        )


def _until_done(side: SolverView, plain: PlainSearch) -> Iterator[None]:
    for _ in plain(side):
        yield
        if side.is_proven or side.budget.seconds_left <= 0:
            return


def kicks(count: int) -> PlainSearch:
    """Return a search of one descent and so many kicks."""

    def run(side: SolverView) -> Iterator[None]:
        _, chain, _ = chained.first_descent(side)
        chained.advance(side, chain, count)
        yield

    return run


def reorder(
    search: RuledView, route: Tours, plain: PlainSearch, is_warm: bool = True
) -> Iterator[None]:
    """Search the orders of a route's cities. If no city can be skipped, its bounds hold too."""
    problem, ledger = search.problem, search.ledger
    has_lists = bool(search.rules.stated.together)
    if len(route) < _FEWEST_CITIES:
        return
    if not has_lists:
        side_problem, nodes = _part(problem, route, _shape_within(shape_of(problem), route)), route
    elif problem.points is None or len(route) <= _MOST_POINTS_IN_A_MATRIX:
        side_problem, nodes, offset = _with_lists_in_its_costs(search, route)
    else:
        yield from _reorder_stretches(search, route, plain)
        return

    def offer(order: Tours) -> None:
        cities = nodes[order]
        cities = cities[cities < len(problem)]
        ledger.offer_route(cities)
        if not is_order_free(search) and len(cities) == len(problem):
            ledger.offer(search.costs, search.routes.closed(cities))

    initial = np.arange(len(nodes), dtype=np.int32) if is_warm else None
    side = search.side_search(side_problem, initial, offer)
    has_bounds = not search.rules.may_skip and len(route) == len(problem)
    has_bounds &= not (has_lists and search.score(route).breaches)
    for _ in _until_done(side, plain):
        if has_bounds and (bound := side.bound) is not None:
            if has_lists:
                ledger.record_least_steps(math.floor(bound) - offset)
            else:
                ledger.record_least_length(bound)
        yield


def _with_lists_in_its_costs(search: RuledView, route: Tours) -> tuple[Problem, Tours, int]:
    """Return a plain problem, its cities, and what a route that keeps the lists costs extra."""
    problem = search.problem
    require_memory(32 * len(route) ** 2, f"Ordering {len(route):,} cities")
    nodes, steps = search.objective.edge_problem(route)
    is_ring = problem.closed or (problem.start, problem.end) == (None, None)
    tails, heads = steps_of(np.arange(len(nodes)), is_ring)
    offset = sum(steps[tails, heads].tolist()) - search.score(route).length
    # A proof on floats may miss by a share of the length, so the borders must not add to that.
    steps -= offset // len(tails)
    np.fill_diagonal(steps, 0)
    costs = steps if problem.integral else steps.astype(np.float64)
    shape = Shape(True, 0) if is_ring else Shape(False, 0, len(nodes) - 1)
    return with_shape(of_matrix(costs, problem.integral), shape), nodes, offset % len(tails)


def _reorder_stretches(search: RuledView, route: Tours, plain: PlainSearch) -> Iterator[None]:
    """Search between the ends of each stretch whose cities are in the same lists."""
    route, lists = route.copy(), _lists_of(search.rules.stated, len(search.problem))
    stretches = [len(list(run)) for _, run in groupby(route.tolist(), lists.__getitem__)]
    long = [
        (end - size, end)
        for size, end in zip(stretches, np.cumsum(stretches), strict=True)
        if size >= 5 * _FEWEST_CITIES
    ]
    left = sum(end - begin for begin, end in long)
    for begin, end in long:
        cities = route[begin:end].copy()
        shape = replace(
            _shape_within(Shape(required=search.problem.required), cities),
            closed=False,
            start=0,
            end=len(cities) - 1,
        )

        def offer(order: Tours, cities: Tours = cities, begin: int = begin) -> None:
            route[begin : begin + len(cities)] = cities[order]
            search.ledger.offer_route(route.copy())

        side = search.side_search(
            _part(search.problem, cities, shape), np.arange(len(cities), dtype=np.int32), offer
        )
        with search.budget.share(search.budget.seconds_left * len(cities) / left):
            yield from _until_done(side, plain)
        left -= len(cities)


def _lists_of(stated: Stated, cities: int) -> list[tuple[int, ...]]:
    lists: list[tuple[int, ...]] = [()] * cities
    for number, members in enumerate(stated.together):
        for city in members:
            lists[city] += (number,)
    return lists


def _shape_within(shape: Shape, cities: Tours) -> Shape:
    """Return a shape with cities numbered by their places among some of them."""
    place = {city: at for at, city in enumerate(cities.tolist())}
    required = tuple((place[a], place[b]) for a, b in shape.required if a in place and b in place)
    return Shape(shape.closed, place.get(shape.start), place.get(shape.end), required)


def _part(problem: Problem, cities: Tours, shape: Shape) -> Problem:
    if problem.points is not None:
        data = {"points": problem.points[cities]}
    else:
        assert problem.matrix is not None
        require_memory(16 * len(cities) ** 2, f"Ordering {len(cities):,} cities")
        data = {"matrix": problem.matrix[np.ix_(cities, cities)]}
    return changed(problem, _rules=None, _shape=shape, names=None, **data)
