"""Measuring and constructing tours."""

from numpy.typing import ArrayLike

from tspmeta._model.arrays import points_array
from tspmeta._model.problem import Problem, of_points
from tspmeta._native import clustering, construct, measure, spatial
from tspmeta._system.machine import require_memory
from tspmeta._tables.frames import is_frame
from tspmeta._tables.metrics import checked_metric
from tspmeta.operators._arguments import Indices, Reals, indices, stream_seed, whole
from tspmeta.operators._backend import host, twinned
from tspmeta.operators._costs import Costs, Lengths, as_costs


@twinned
def distance_matrix(
    points: ArrayLike, metric: str = "euclidean", *, threads: int | None = None
) -> Reals:
    """The (n, n) distances between points, under any named metric that a `Problem` takes."""
    if is_frame(points):
        problem = Problem.from_points(points, checked_metric(metric))
    else:
        problem = of_points(points_array(points), checked_metric(metric))
    assert problem.points is not None
    require_memory(8 * len(problem) ** 2, f"A distance matrix of {len(problem):,} points")
    return measure.distance_matrix(host(threads), problem.points, problem.metric)


@twinned
def tour_lengths(costs: Costs | Problem, tours: ArrayLike) -> Lengths:
    """The length of each closed tour, in the integer steps of `costs`."""
    return measure.tour_lengths(as_costs(costs), indices(tours, "tours"))


@twinned
def edge_distances(
    tours: ArrayLike, *, directed: bool = False, threads: int | None = None
) -> Indices:
    """For every two tours, how many edges of one the other lacks.

    Where a tour starts never matters, and its direction only if `directed`.
    """
    rows = indices(tours, "tours")
    require_memory(12 * len(rows) ** 2, f"Comparing {len(rows):,} tours")
    return clustering.edge_distances(host(threads), rows, bool(directed))


@twinned
def neighbour_lists(costs: Costs | Problem, count: int) -> Indices:
    """For each city, the `count` cities it reaches most cheaply, or all others; cheapest first."""
    costs, count = as_costs(costs), whole(count, "count")
    require_memory(8 * len(costs) * min(count, len(costs)), f"Listing {count:,} neighbours")
    return spatial.neighbour_lists(costs, count)


@twinned
def nearest_neighbour_tours(costs: Costs | Problem, starts: ArrayLike) -> Indices:
    """From each of `starts`, the tour that always goes on to the nearest unvisited city."""
    costs, cities = as_costs(costs), indices(starts, "starts", ndim=1)
    require_memory(4 * len(cities) * len(costs), f"Making {len(cities):,} tours")
    return construct.nearest_neighbour_tours(costs, cities)


@twinned
def greedy_edge_tour(costs: Costs | Problem) -> Indices:
    """One tour, built by taking the cheapest edge that still fits, again and again."""
    return construct.greedy_edge_tour(as_costs(costs))


@twinned
def random_tours(count: int, cities: int, seed: int, *, threads: int | None = None) -> Indices:
    """`count` uniformly random tours."""
    count, cities = whole(count, "count", 0), whole(cities, "cities")
    require_memory(4 * count * cities, f"Making {count:,} tours")
    return construct.random_tours(host(threads), count, cities, stream_seed(seed))


@twinned
def cheapest_insertion_tours(costs: Costs | Problem, starts: ArrayLike) -> Indices:
    """From each of `starts`, the tour that always takes in the city that adds least."""
    return construct.cheapest_insertion_tours(as_costs(costs), indices(starts, "starts", ndim=1))


@twinned
def farthest_insertion_tours(costs: Costs | Problem, starts: ArrayLike) -> Indices:
    """From each of `starts`, the tour that always takes in the city farthest from it."""
    return construct.farthest_insertion_tours(as_costs(costs), indices(starts, "starts", ndim=1))


@twinned
def neighbour_distances(costs: Costs | Problem, count: int) -> Reals:
    """The costs of `neighbour_lists` as positive numbers, fit for ratios and logarithms."""
    costs, count = as_costs(costs), whole(count, "count")
    require_memory(16 * len(costs) * min(count, len(costs)), f"Listing {count:,} neighbours")
    return spatial.neighbour_distances(costs, count)


@twinned
def typical_detour(costs: Costs | Problem) -> int:
    """The median extra cost of going to another of a city's four nearest than the nearest.

    A temperature that is a multiple of it suits costs of any scale.
    """
    return spatial.typical_detour(as_costs(costs))
