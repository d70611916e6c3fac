"""The problem: cities, the costs between them, and the shape of the route."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta._model.arrays import drawable, permutation, points_array, warn_if_transposed
from tspmeta._model.cities import Cities, City
from tspmeta._model.graphs.cover import StreetStops, drive_costs, street_stops
from tspmeta._model.graphs.network import Network
from tspmeta._model.graphs.places import PlaceStops, placed_stops
from tspmeta._model.graphs.sites import DEGREES, Sites, aligned, sites_of, table_of
from tspmeta._model.graphs.sources import network_of
from tspmeta._model.graphs.stops import all_nodes, check_reachable, chosen_stops, stop_costs
from tspmeta._model.graphs.streets import Street, streets_to_cover
from tspmeta._model.lengths import data_of, length_of
from tspmeta._model.matrices import cost_matrix, function_matrix
from tspmeta._model.missing import checked_missing
from tspmeta._model.rules.rules import Rules, needs_start, rules_of
from tspmeta._model.rules.stated import Stated, with_goals, with_lists, with_times, with_travel
from tspmeta._model.rules.timing import lacks_speed, speed_example, warn_of_plain_numbers
from tspmeta._model.shape import Edges, Shape, checked_shape, stated_shape
from tspmeta._model.source import Source
from tspmeta._model.symmetry import is_nearly_symmetric, is_symmetric
from tspmeta._system.errors import ImpossibleRules, InputError
from tspmeta._system.machine import memory_errors
from tspmeta._system.wording import counted, quoted
from tspmeta._tables.frames import frame_costs, frame_points, is_frame, other_columns
from tspmeta._tables.metrics import (
    GEOGRAPHIC_METRICS,
    TSPLIB_METRICS,
    UNSTATED,
    check_points,
    checked_metric,
    is_stated,
    latitudes_longitudes,
)
from tspmeta._tables.systems import in_degrees

_ROUND_TRIP, _NO_SOURCE = Shape(), Source()


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """An immutable travelling salesman problem.

    Make one with `Problem.from_points`, `Problem.from_matrix`, `Problem.from_graph` or
    `tspmeta.read`.

    Attributes:
        points: The (n, d) coordinates, or None for a matrix.
        matrix: The (n, n) costs from row to column, inf for no edge, or None for points.
        metric: The metric's name, or "explicit" for a matrix.
        names: The cities' names, if they have any.
        name: The problem's own name, for titles and reports.
        symmetric: Whether every edge costs the same in both directions, rounding errors apart.
        integral: Whether lengths are integers.
    """

    points: NDArray[np.float64] | None = None
    matrix: NDArray[Any] | None = None
    metric: str = "explicit"
    names: tuple[str, ...] | None = None
    name: str = ""
    symmetric: bool = True
    integral: bool = False
    # The rest of the package goes through the functions below the class.
    _shape: Shape = _ROUND_TRIP
    _rules: Rules | None = None
    _waiting_rules: Stated | None = None
    _source: Source = _NO_SOURCE
    _is_nearly_symmetric: bool = False
    _plain_cover: StreetStops | None = None

    def __init__(self, *_: object) -> None:
        raise TypeError("Use Problem.from_points, from_matrix or from_graph, or tspmeta.read.")

    @classmethod
    @memory_errors("This problem")
    def from_points(
        cls,
        points: Any,
        metric: str | Callable[[Any, Any], float] = UNSTATED,
        names: Iterable[object] | None = None,
        *,
        closed: bool = True,
        start: City | None = None,
        end: City | None = None,
        required: Iterable[Iterable[City]] = (),
        name: str = "",
    ) -> Problem:
        """Make a problem from coordinates. No distance matrix is stored.

        Args:
            points: A row for each city: nested lists, an array, or a pandas or GeoPandas frame.
            metric: "euclidean", "manhattan", "chebyshev", "cosine", "haversine" (latitude and
                longitude in degrees, giving km), or a TSPLIB name such as "EUC_2D". A function
                of two points, which may then be any objects, is called for every ordered pair
                and gives a matrix.
            names: A name for each city. A frame's text column or index is the default.
            closed: False for a route that does not return to its first city.
            start: The first city, by index or name.
            end: The last city, by index or name. It makes the route open, unless it is `start`.
            required: Pairs of cities that must be neighbours on the route.
            name: A title for plots and reports.
        """
        stated = checked_metric(metric) if is_stated(metric) and not callable(metric) else None
        facts: dict[str, Any] = {}
        if is_frame(points):
            places, labels, naming = frame_points(
                points, "euclidean" if callable(metric) else stated
            )
            facts["other_columns"] = other_columns(points, places)
            points, stated, facts["projection"] = places[:3]
            if names is None:
                names, facts["naming"] = labels, naming
        elif not callable(metric):
            points = points_array(points)
            if names is None and stated in (None, "euclidean", "manhattan", "chebyshev"):
                warn_if_transposed(points)
        if callable(metric):
            objects = points.copy() if isinstance(points, np.ndarray) else points
            problem = of_matrix(*function_matrix(objects, metric), kind=cls)
            facts["positions"] = drawable(points)
        else:
            problem = of_points(points, stated or "euclidean", kind=cls)
        problem = _named(with_source(problem, **facts), name, names)
        return with_stated_shape(problem, closed, start, end, required)

    @classmethod
    @memory_errors("This problem")
    def from_matrix(
        cls,
        costs: ArrayLike,
        names: Iterable[object] | None = None,
        *,
        closed: bool = True,
        start: City | None = None,
        end: City | None = None,
        required: Iterable[Iterable[City]] = (),
        name: str = "",
        missing: object = None,
    ) -> Problem:
        """Make a problem from a square table, where `costs[a][b]` is the cost from a to b.

        Costs are integers or floats of any sign, symmetric or not; inf means no edge, and the
        diagonal is ignored. SciPy's condensed vector of one triangle will do too. A frame's labels
        are the default names.

        `missing` holds other values that mean no edge, such as 0, -1 or NaN, which also stands
        for None. Without it, many zeros or a -1 get an InputWarning; `missing=()` says that they
        are real costs. The other arguments are those of `from_points`; a required edge is
        directed if the costs are asymmetric.
        """
        if is_frame(costs):
            costs, labels = frame_costs(costs)
            names = labels if names is None else names
        problem = of_matrix(*cost_matrix(costs, checked_missing(missing)), kind=cls)
        return with_stated_shape(_named(problem, name, names), closed, start, end, required)

    @classmethod
    @memory_errors("This problem")
    def from_graph(
        cls,
        graph: Any,
        stops: Iterable[Hashable] | None = None,
        weight: Hashable | Callable[[Any, Any, Any], float | None] = "weight",
        directed: bool | None = None,
        *,
        closed: bool = True,
        start: Hashable = None,
        end: Hashable = None,
        required: Iterable[Iterable[Hashable]] = (),
        name: str = "",
        places: Any = None,
        cover: Literal["all"] | Iterable[Iterable[Hashable]] | None = None,
        both_ways: bool = False,
    ) -> Problem:
        """Make a problem of visiting nodes of a network, by shortest paths that may pass any node.

        The cities are the stops, in their order. `start`, `end` and `required` take node labels,
        never indices. `result.route` lists the stops' labels, and `result.walk` the whole way.

        Args:
            graph: A networkx graph of any kind, a SciPy sparse array, or rows of (from, to, cost)
                as a list, an array or a frame. Of parallel edges, the cheapest counts.
            stops: The labels of the nodes to visit, besides `start` and `end`; all by default.
            weight: The attribute or column of the costs, a function of an edge's two ends and
                its attributes, or None to count edges.
            directed: False opens every edge both ways. By default edges are one-way, except in
                an undirected networkx graph.
            closed: False for a route that does not return to its first stop.
            start: The first stop.
            end: The last stop. It makes the route open, unless it is `start`.
            required: Pairs of stops that must follow each other, by a shortest path. That need
                not be the edge between them; to drive an edge, use `cover`.
            name: A title for plots and reports.
            places: Stops that are not nodes: coordinates, a dict from names to coordinates, a
                pandas or GeoPandas frame, or a problem of points. Each is put on the nearest
                street that can be driven to and from. They go by index or name, not by label.
            cover: "all", or the edges (from, to) to drive, in place of stops. Other edges may be
                used on the way. `result.route` lists the streets as they are driven, and the
                length is the whole walk's. Two opposite arcs are one street.
            both_ways: Whether `cover` must drive a two-way street in each direction.
        """
        goals = {"stops": stops, "places": places, "cover": cover}
        if len(given := [word for word, goal in goals.items() if goal is not None]) > 1:
            raise InputError(f"give either {given[0]} or {given[1]}, not both.")
        network, is_guess = network_of(graph, weight, directed)
        if cover is not None:
            if required is not None and list(required):
                raise InputError("required pairs stops, and cover has none; list the edges there.")
            streets = streets_to_cover(network, cover, both_ways)
            return of_streets(network, is_guess, streets, (closed, start, end), str(name), cls)
        if both_ways:
            raise InputError('both_ways needs the streets to drive, as in cover="all".')
        if places is not None:
            problem = of_places(network, is_guess, places, kind=cls)
        else:
            problem = of_network(network, is_guess, stops, (closed, start, end), kind=cls)
        return with_stated_shape(changed(problem, name=str(name)), closed, start, end, required)

    @memory_errors("These rules")
    def with_rules(
        self,
        *,
        before: Iterable[Iterable[Any]] = (),
        one_of: Iterable[Iterable[Any]] = (),
        together: Iterable[Iterable[Any]] = (),
        windows: Any = None,
        service: Any = 0,
        times: Any = None,
        speed: float | str | None = None,
        prizes: Any = None,
        budget: float | None = None,
        allow_late: bool = False,
    ) -> Problem:
        """Return a new problem whose route must keep these rules, and any that this one has.

        Routes are ranked by least lateness, then most prize, then least length. Cities are given
        by index or name, and in a graph by label. With `before` or `windows`, a round trip without
        a `start` starts at city 0.

        Args:
            before: Pairs (a, b) where a comes anywhere before b. One that names a skipped city
                holds.
            one_of: Lists, of each of which exactly one city is visited.
            together: Lists, each of which is visited in one stretch, in any order.
            windows: When service may start: a dict from cities to (opens, closes), or an (n, 2)
                array. They are numbers, or clock times such as "08:30", a `time`, a `datetime` or
                a `timedelta`; None leaves one side free. The start's window is the day.
            service: The time spent at a city other than the start: one value, a dict or an array,
                of numbers, timedeltas or text such as "10 min".
            times: A matrix of travel times, in seconds beside clock times. By default they are
                the costs over `speed`, or else the costs themselves.
            speed: The cost covered in one unit of time, or text such as "30 km/h" or "500/min".
            prizes: A dict or an array. A city with a prize may be skipped, unless it is a fixed
                end or has a required edge. NaN or None means no prize.
            budget: The greatest length allowed.
            allow_late: Whether a route may miss windows.

        Raises:
            InputError: A rule cannot be read, or plainly leaves no route. In the second case the
                error is also a NoRouteError.
        """
        cities = cities_of(self)
        stated = with_lists(stated_rules(self), cities, before, one_of, together)
        stated = with_times(stated, cities, windows, service)
        stated = with_travel(stated, cities, times, speed)
        problem = with_stated_rules(self, with_goals(stated, cities, prizes, budget, allow_late))
        if problem._rules:
            warn_of_plain_numbers(problem._rules.stated, problem, self._source.is_in_seconds)
        return problem

    @property
    def closed(self) -> bool:
        """Whether the route returns to its first city."""
        return self._shape.closed

    @property
    def start(self) -> int | None:
        """The index of the first city, if it is fixed."""
        return self._shape.start

    @property
    def end(self) -> int | None:
        """The index of the last city of an open route, if it is fixed."""
        return self._shape.end

    @property
    def required(self) -> Edges:
        """Edges that the route must use; directed only if the costs are asymmetric."""
        return self._shape.required

    def __len__(self) -> int:
        """Return the number of cities."""
        return len(data_of(self))

    def length(self, tour: ArrayLike) -> int | float:
        """Measure a tour, given as each city's index once, less any that the rules let it skip.

        The way back counts only if the problem is closed. The length is an exact int for integer
        costs, else a float; it is inf if the tour uses a missing edge.
        """
        return length_of(self, checked_tour(self, tour, "tour"))

    def __repr__(self) -> str:
        """Summarise the problem in one line."""
        facts = [counted(len(self), "city", "cities")]
        kind = "symmetric matrix" if self.symmetric else "asymmetric matrix"
        facts += [kind if self.points is None else self.metric, "closed" if self.closed else "open"]
        ends = {"from": self.start, "to": self.end}
        name = cities_of(self).name
        facts += [f"{word} {name(city)}" for word, city in ends.items() if city is not None]
        if self.required:
            facts.append(counted(len(self.required), "required edge"))
        if self._rules or self._waiting_rules:
            facts.append("with rules")
        return f"<Problem{f' {self.name!r}' if self.name else ''}: {', '.join(facts)}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Take the fields. Pickling unlocks arrays, and a network buffer can misalign them."""
        for name, value in state.items():
            if isinstance(value, np.ndarray):
                value = value if value.flags.aligned else value.copy()
                value.flags.writeable = False
            self.__dict__[name] = value


def of_points(
    points: NDArray[np.float64],
    metric: str,
    place: Callable[[int, int], str] = "points[{}, {}]".format,
    kind: type[Problem] = Problem,
) -> Problem:
    """Return the round trip through points. `place(row, column)` names one in a message."""
    check_points(points, metric, place)
    integral = metric in TSPLIB_METRICS
    return changed(object.__new__(kind), points=points, metric=metric, integral=integral)


def of_matrix(matrix: NDArray[Any], integral: bool, kind: type[Problem] = Problem) -> Problem:
    """Return the round trip on a checked matrix of our own."""
    problem = changed(object.__new__(kind), matrix=matrix, integral=integral)
    if is_symmetric(matrix):
        return problem
    is_near = not integral and is_nearly_symmetric(matrix)
    return changed(problem, symmetric=is_near, _is_nearly_symmetric=is_near)


def of_network(
    network: Network,
    is_guess: bool,
    labels: Any,
    ends: tuple[bool, Any, Any],
    kind: type[Problem] = Problem,
) -> Problem:
    """Return the problem of visiting some nodes. `ends` holds `closed`, `start` and `end`."""
    stops = chosen_stops(network, labels, *ends[1:])
    positions = None if network.positions is None else network.positions[stops.nodes]
    problem = changed(of_matrix(*stop_costs(stops), kind), names=tuple(map(str, stops.labels())))
    problem = with_source(
        problem,
        stops=stops,
        positions=positions,
        is_on_map=network.is_on_map,
        projection=network.projection,
    )
    problem = with_stated_shape(problem, *ends)
    check_reachable(stops, data_of(problem), (problem.closed, problem.start, problem.end), is_guess)
    return problem


def of_places(
    network: Network, is_guess: bool, places: Any, kind: type[Problem] = Problem
) -> Problem:
    """Return the round trip through places beside the streets of a network."""
    sites = _sites_of_problem(places) if isinstance(places, Problem) else sites_of(places)
    network, positions = aligned(network, sites)
    stops = placed_stops(network, positions, sites.names, is_guess)
    return with_source(
        changed(of_matrix(*stop_costs(stops), kind), names=sites.names),
        stops=stops,
        positions=positions,
        is_on_map=network.is_on_map,
        projection=network.projection,
        table=sites.table or table_of(sites.names, positions, network.is_on_map),
        naming=sites.naming,
    )


def of_streets(
    network: Network,
    is_guess: bool,
    streets: list[Street],
    ends: tuple[bool, Any, Any],
    name: str,
    kind: type[Problem] = Problem,
) -> Problem:
    """Return the problem of driving some streets. `ends` holds `closed`, `start` and `end`."""
    shape = stated_shape(_ROUND_TRIP, Cities(len(network.labels), None, all_nodes(network)), *ends)
    stops = street_stops(network, streets, shape.closed, shape.start, shape.end)
    problem = with_source(
        changed(of_matrix(*drive_costs(stops, shape.closed, is_guess), kind), names=stops.names()),
        stops=stops,
        positions=None if network.positions is None else network.positions[stops.nodes],
        is_on_map=network.is_on_map,
        projection=network.projection,
    )
    last = None if shape.end is None else len(problem) - 1
    problem = with_shape(problem, Shape(shape.closed, 0, last))
    problem = with_stated_rules(problem, Stated(one_of=tuple(map(tuple, stops.choices.tolist()))))
    return changed(problem, name=name, _plain_cover=stops)


def plain_cover_of(problem: Problem) -> StreetStops | None:
    """Return the streets, if driving them is all that the problem asks."""
    return problem._plain_cover


def _sites_of_problem(places: Problem) -> Sites:
    if places.points is None or places.points.shape[1] != 2:
        raise InputError("places must have two coordinates each, not a table of costs or more.")
    if not stated_rules(places).is_empty:
        raise InputError("places has rules; call with_rules on the graph's problem instead.")
    source, degrees = places._source, places_of(places)
    points, system = (places.points, source.projection) if degrees is None else (degrees, DEGREES)
    return Sites(points, system, places.names, source.table, source.naming)


def changed(problem: Problem, **fields: object) -> Problem:
    """Return a copy with some fields replaced, unchecked."""
    copy = object.__new__(type(problem))
    copy.__dict__.update(problem.__dict__)
    copy.__dict__.pop("_plain_cover", None)  # A change may void the postman's proof.
    copy.__setstate__(fields)
    return copy


def is_exactly_symmetric(problem: Problem) -> bool:
    """Tell whether the two directions agree to the last digit."""
    return problem.symmetric and not problem._is_nearly_symmetric


def searched_data(problem: Problem) -> NDArray[Any]:
    """Return the points or the matrix to search. Of directions that round apart, the cheaper."""
    data = data_of(problem)
    return np.minimum(data, data.T) if problem._is_nearly_symmetric else data


def source_of(problem: Problem) -> Source:
    """Return where the problem came from."""
    return problem._source


def with_source(problem: Problem, **facts: Any) -> Problem:
    """Return a copy that knows more of its source."""
    return changed(problem, _source=replace(problem._source, **facts))


def shape_of(problem: Problem) -> Shape:
    """Return what the route must do."""
    return problem._shape


def with_shape(problem: Problem, shape: Shape) -> Problem:
    """Return the same cities with another shape of route, if a route can have it."""
    shape = checked_shape(shape, cities_of(problem), problem.matrix, problem.symmetric)
    problem = changed(problem, _shape=shape)
    return with_stated_rules(problem, problem._rules.stated) if problem._rules else problem


def rules_in(problem: Problem) -> Rules | None:
    """Return the problem's rules, if it has any. Raise whatever a table's rules still lack."""
    if (stated := problem._waiting_rules) and lacks_speed(stated):
        raise InputError(
            "The table's times need a speed, in km or else in the unit of the costs. Add it, as "
            f'in problem.with_rules(speed="{speed_example(problem)}"), or give times= there.'
        )
    return (with_stated_rules(problem, stated) if stated else problem)._rules


def stated_rules(problem: Problem) -> Stated:
    """Return the rules as they were given, even if they are not complete yet."""
    return problem._waiting_rules or (problem._rules.stated if problem._rules else Stated())


def with_waiting_rules(problem: Problem) -> Problem:
    """Apply a table's rules, unless `with_rules` has yet to add a speed or to allow lateness."""
    stated = problem._waiting_rules
    if stated is None or lacks_speed(stated):
        return problem
    with suppress(*([ImpossibleRules] if stated.windows else [])):
        return with_stated_rules(problem, stated)
    return problem


def without_rules(problem: Problem) -> Problem:
    """Return the plain problem of the same cities and shape."""
    return changed(problem, _rules=None, _waiting_rules=None)


def with_stated_rules(problem: Problem, stated: Stated) -> Problem:
    """Return the problem with these rules in place of its own."""
    if stated.is_empty:
        return without_rules(problem)
    shape = problem._shape
    if shape.closed and shape.start is None and needs_start(stated):
        shape = replace(shape, start=0)
    problem = changed(problem, _shape=shape, _waiting_rules=None)
    return changed(problem, _rules=rules_of(stated, problem, shape, cities_of(problem)))


def checked_tour(problem: Problem, tour: Any, what: str, first: int = 0) -> NDArray[np.int32]:
    """Return a 0-based copy of a list of distinct cities: all, unless the rules allow fewer."""
    may_skip = problem._rules is not None and problem._rules.may_skip
    return permutation(tour, len(problem), what, first, may_skip)


def with_stated_shape(
    problem: Problem, closed: Any, start: Any, end: Any, required: Any = ()
) -> Problem:
    """Give the route the shape that a user's arguments state. Edges that it requires stay."""
    shape = stated_shape(problem._shape, cities_of(problem), closed, start, end, required)
    return with_shape(problem, shape)


def cities_of(problem: Problem) -> Cities:
    """Return the means to look up and to name the cities."""
    stops = None if isinstance(problem._source.stops, PlaceStops) else problem._source.stops
    return Cities(len(problem), problem.names, stops, problem._source.naming)


def places_of(problem: Problem) -> NDArray[np.float64] | None:
    """Return the cities' longitudes and latitudes in degrees, if they have any."""
    if problem.points is not None and problem.metric in GEOGRAPHIC_METRICS:
        return latitudes_longitudes(problem.points, problem.metric)[:, ::-1]
    return problem._source.positions if problem._source.is_on_map else None


def degrees_of(problem: Problem) -> NDArray[np.float64] | None:
    """Like `places_of`, but projected places are turned into degrees too."""
    source = problem._source
    points = source.positions if problem.points is None else problem.points
    if source.projection is None or points is None:
        return places_of(problem)
    return in_degrees(points, source.projection)


def _named(problem: Problem, name: str, names: Iterable[object] | None) -> Problem:
    if names is not None:
        if isinstance(names, str) or not isinstance(names, Iterable):
            raise InputError(f"names must be a list of names, not {quoted(names)}.")
        names = tuple(map(str, names))
        if len(names) != len(problem):
            raise InputError(f"names has {len(names)} entries for {len(problem)} cities.")
    return changed(problem, name=str(name), names=names)
