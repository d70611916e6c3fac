"""The route of a run that ended before its method had one."""

from contextlib import suppress

from tspmeta._driver.routes import Route, Routes
from tspmeta._native import Context, KernelStopped, construct
from tspmeta._native.costs import facts
from tspmeta.operators._costs import Costs, converted

# In points times dimension squared: the spatial index slows down quickly with the dimension.
_MOST_GREEDY_WORK = 20_000
# Up to here a nearest-neighbour tour takes less time than a limit may be overrun by.
_MOST_NEAREST_WORK = 50_000


def last_resort(routes: Routes, costs: Costs | None, hurried: bool) -> Route | None:
    """Return a quick route; if `hurried`, within milliseconds or one pass over the input."""
    problem, route = routes.problem, None
    work = 0 if problem.points is None else problem.points.size * problem.points.shape[1]
    if costs is not None and not hurried and work <= _MOST_GREEDY_WORK:
        with suppress(KernelStopped):
            route = routes.route_of(construct.greedy_edge_tour(costs))
    if route is None and problem.points is not None:
        has_matrix = costs is not None and not facts(costs).dimension
        if has_matrix or work <= _MOST_NEAREST_WORK:
            costs = costs or converted(Costs, problem, Context(threads=1))
            route = routes.route_of(construct.nearest_tour(costs, is_last_resort=True))
    if route is None:
        route = routes.route_of(routes.closed(routes.one_pass_order()))
    return route
