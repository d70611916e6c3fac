"""The problem: cities, the costs between them, and the shape of the route."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta._model.arrays import drawable, permutation, points_array, warn_if_transposed
from tspmeta._model.errors import InputError
from tspmeta._model.graphs.network import Network
from tspmeta._model.graphs.sources import network_of
from tspmeta._model.graphs.stops import NetworkStops, check_reachable, chosen_stops, stop_costs
from tspmeta._model.matrices import cost_matrix, function_matrix, is_symmetric
from tspmeta._model.metrics import (
    GEOGRAPHIC_METRICS,
    TSPLIB_METRICS,
    UNSTATED,
    check_points,
    checked_metric,
    is_stated,
    latitudes_longitudes,
)
from tspmeta._model.missing import checked_missing
from tspmeta._model.names import city_index, quoted
from tspmeta._model.required import Edges, checked_required
from tspmeta._model.tables.frames import frame_costs, frame_points, is_frame
from tspmeta._native import measure

City = int | str
"""A city's 0-based index, or its name."""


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
        closed: Whether the route returns to its first city.
        start: The index of the first city, if it is fixed.
        end: The index of the last city of an open route, if it is fixed.
        required: Edges that the route must use; directed only if the costs are asymmetric.
        symmetric: Whether every edge costs the same in both directions.
        integral: Whether lengths are integers.
    """

    points: NDArray[np.float64] | None = None
    matrix: NDArray[Any] | None = None
    metric: str = "explicit"
    names: tuple[str, ...] | None = None
    name: str = ""
    closed: bool = True
    start: int | None = None
    end: int | None = None
    required: Edges = ()
    symmetric: bool = True
    integral: bool = False
    # Where to draw the cities of a matrix, and whether x and y are longitude and latitude there.
    _display: NDArray[np.float64] | None = None
    _is_on_map: bool = False
    # The table that the cities were read from, and in words, how a file was understood.
    _table: Any = None
    _reading: str = ""
    _stops: NetworkStops | None = None

    def __init__(self, *_: object) -> None:
        raise TypeError("Use Problem.from_points, from_matrix or from_graph, or tspmeta.read.")

    @classmethod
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
            end: The last city, by index or name. It makes the route open.
            required: Pairs of cities that must be neighbours on the route.
            name: A title for plots and reports.
        """
        stated = checked_metric(metric) if is_stated(metric) and not callable(metric) else None
        if is_frame(points):
            points, stated, labels = frame_points(
                points, "euclidean" if callable(metric) else stated
            )
            names = labels if names is None else names
        elif not callable(metric):
            points = points_array(points)
            if names is None and stated in (None, "euclidean", "manhattan", "chebyshev"):
                warn_if_transposed(points)
        if callable(metric):
            problem = cls._of_matrix(
                *function_matrix(
                    points.copy() if isinstance(points, np.ndarray) else points, metric
                )
            )._with(_display=drawable(points))
        else:
            problem = cls._of_points(points, stated or "euclidean")
        return problem._named(name, names)._shaped(closed, start, end, required)

    @classmethod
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
        problem = cls._of_matrix(*cost_matrix(costs, checked_missing(missing)))
        return problem._named(name, names)._shaped(closed, start, end, required)

    @classmethod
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
            end: The last stop. It makes the route open.
            required: Pairs of stops that must follow each other.
            name: A title for plots and reports.
        """
        network, is_guess = network_of(graph, weight, directed)
        problem = cls._of_network(network, is_guess, stops, (closed, start, end))
        return problem._with(name=str(name))._shaped(closed, start, end, required)

    def __len__(self) -> int:
        """Return the number of cities."""
        return len(self._data)

    def length(self, tour: ArrayLike) -> int | float:
        """Measure a tour, given as each city's index once.

        The way back counts only if the problem is closed. The length is an exact int for integer
        costs, else a float; it is inf if the tour uses a missing edge.
        """
        return self._length(self._checked_tour(tour))

    def __repr__(self) -> str:
        """Summarise the problem in one line."""
        facts = [f"{len(self):,} {'city' if len(self) == 1 else 'cities'}"]
        kind = "symmetric matrix" if self.symmetric else "asymmetric matrix"
        facts += [kind if self.points is None else self.metric, "closed" if self.closed else "open"]
        ends = {"from": self.start, "to": self.end}
        facts += [f"{word} {self._city(city)}" for word, city in ends.items() if city is not None]
        if self.required:
            facts.append(f"{len(self.required)} required edge{'s' * (len(self.required) > 1)}")
        return f"<Problem{f' {self.name!r}' if self.name else ''}: {', '.join(facts)}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Take the fields. Pickling unlocks arrays, and a network buffer can misalign them."""
        for name, value in state.items():
            if isinstance(value, np.ndarray):
                value = value if value.flags.aligned else value.copy()
                value.flags.writeable = False
            self.__dict__[name] = value

    @property
    def _data(self) -> NDArray[Any]:
        """The points, or else the matrix."""
        data = self.matrix if self.points is None else self.points
        assert data is not None
        return data

    @property
    def _places(self) -> NDArray[np.float64] | None:
        """The cities' longitudes and latitudes in degrees, if they have any."""
        if self.points is not None and self.metric in GEOGRAPHIC_METRICS:
            return latitudes_longitudes(self.points, self.metric)[:, ::-1]
        return self._display if self._is_on_map else None

    @classmethod
    def _of_points(
        cls,
        points: NDArray[np.float64],
        metric: str,
        place: Callable[[int, int], str] = "points[{}, {}]".format,
    ) -> Problem:
        check_points(points, metric, place)
        integral = metric in TSPLIB_METRICS
        return object.__new__(cls)._with(points=points, metric=metric, integral=integral)

    @classmethod
    def _of_matrix(cls, matrix: NDArray[Any], integral: bool) -> Problem:
        symmetric = is_symmetric(matrix)
        return object.__new__(cls)._with(matrix=matrix, integral=integral, symmetric=symmetric)

    @classmethod
    def _of_network(
        cls, network: Network, is_guess: bool, labels: Any, shape: tuple[bool, Any, Any]
    ) -> Problem:
        stops = chosen_stops(network, labels, *shape[1:])
        problem = (
            cls._of_matrix(*stop_costs(stops))
            ._with(
                names=tuple(map(str, stops.labels())),
                _stops=stops,
                _display=None if network.positions is None else network.positions[stops.nodes],
                _is_on_map=network.is_on_map,
            )
            ._shaped(*shape, ())
        )
        check_reachable(
            stops, problem._data, (problem.closed, problem.start, problem.end), is_guess
        )
        return problem

    def _with(self, **fields: object) -> Problem:
        """Return a copy with some fields replaced, unchecked."""
        changed = object.__new__(type(self))
        changed.__dict__.update(self.__dict__)
        changed.__setstate__(fields)
        return changed

    def _named(self, name: str, names: Iterable[object] | None) -> Problem:
        if names is not None:
            if isinstance(names, str) or not isinstance(names, Iterable):
                raise InputError(f"names must be a list of names, not {quoted(names)}.")
            names = tuple(map(str, names))
            if len(names) != len(self):
                raise InputError(f"names has {len(names)} entries for {len(self)} cities.")
        return self._with(name=str(name), names=names)

    def _shaped(self, closed: bool, start: Any, end: Any, required: Any) -> Problem:
        """Return the same cities with another shape of route."""
        if not isinstance(closed, bool | np.bool_):
            raise InputError(f"closed must be True or False, not {quoted(closed)}.")
        first = None if start is None else self._index(start, "start")
        last = None if end is None else self._index(end, "end")
        if first is not None and first == last and len(self) > 1:
            raise InputError(
                f"start and end are both {self._city(first)}; for a round trip, give only start."
            )
        shaped = self._with(closed=bool(closed) and last is None, start=first, end=last)
        return shaped._with(required=checked_required(required, shaped))

    def _index(self, city: Any, what: str) -> int:
        """Return the index of a city as the user gives it."""
        if self._stops is not None:
            return self._stops.city(city, what)
        return city_index(city, len(self), self.names, what)

    def _city(self, index: int, first: int = 0) -> str:
        """Name a city in a message, counting from `first` if it has no name."""
        return quoted(self.names[index]) if self.names else f"city {index + first}"

    def _checked_tour(self, tour: object, what: str = "tour") -> NDArray[np.int32]:
        """Return a copy of `tour`, which must hold every city once."""
        return permutation(tour, len(self), what)

    def _legs(self, tour: NDArray[Any]) -> NDArray[Any]:
        """Return the cost of each step, ending with the way back if there is one."""
        tails = np.ascontiguousarray(tour, dtype=np.int32)
        heads = np.concatenate((tails[1:], tails[:1]))
        if not self.closed or len(tails) == 1:
            tails, heads = tails[:-1], heads[:-1]
        if self.matrix is not None:
            return self.matrix[tails, heads]
        assert self.points is not None
        return measure.edge_costs(self.points, self.metric, tails, heads)

    def _length(self, tour: NDArray[Any]) -> int | float:
        """Measure a tour that is known to be valid."""
        legs = self._legs(tour)
        if not self.integral:
            # Only negative costs can cancel; without them a pairwise sum is accurate.
            cancels = self.matrix is not None and legs.min(initial=0) < 0
            return math.fsum(legs.tolist()) if cancels else float(legs.sum())
        largest = float(np.abs(legs).max(initial=0))
        if largest == math.inf:
            return math.inf
        whole = legs.astype(np.int64, copy=False)
        return int(whole.sum() if largest * len(legs) < 2**62 else sum(whole.tolist()))

    def _fault(self, tour: NDArray[Any], first: int = 0) -> str | None:
        """Say how a permutation fails to be a route of this problem, or None if it is one."""

        def city(index: int) -> str:
            return self._city(int(index), first)

        if not self.closed:
            for verb, wanted, found in (
                ("start", self.start, tour[0]),
                ("end", self.end, tour[-1]),
            ):
                if wanted not in (None, found):
                    return f"must {verb} at {city(wanted)}, not at {city(found)}"
        following = np.empty(len(tour), dtype=np.int64)
        following[tour] = np.append(tour[1:], tour[0] if self.closed else -1)
        for tail, head in self.required:
            if following[tail] != head and not (self.symmetric and following[head] == tail):
                return f"lacks the required edge from {city(tail)} to {city(head)}"
        if self.matrix is not None and (missing := np.isinf(self._legs(tour))).any():
            tail = tour[missing.argmax()]
            return f"uses the missing edge from {city(tail)} to {city(following[tail])}"
        return None
