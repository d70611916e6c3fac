"""The problem: cities, the costs between them, and the shape of the route."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta._model.arrays import cost_matrix, permutation, points_array
from tspmeta._model.errors import InputError
from tspmeta._model.frames import frame_costs, frame_points, is_frame
from tspmeta._model.metrics import TSPLIB_METRICS, check_points, checked_metric
from tspmeta._model.names import city_index, quoted
from tspmeta._model.required import Edges, checked_required
from tspmeta._native import measure

City = int | str
"""A city's 0-based index, or its name."""


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """An immutable travelling salesman problem.

    Make one with `Problem.from_points`, `Problem.from_matrix` or `tspmeta.read`.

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
    # Where a file draws the cities of a matrix, and the table that the cities were read from.
    _display: NDArray[np.float64] | None = None
    _table: Any = None

    def __init__(self, *_: object) -> None:
        raise TypeError("Use Problem.from_points, Problem.from_matrix or tspmeta.read.")

    @classmethod
    def from_points(
        cls,
        points: ArrayLike,
        metric: str = "euclidean",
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
            points: A row for each city: nested lists, an array or a pandas frame.
            metric: "euclidean", "manhattan", "chebyshev", "haversine" (latitude and longitude
                in degrees, giving km), or a TSPLIB name such as "EUC_2D".
            names: A name for each city. A frame's text column or index is the default.
            closed: False for a route that does not return to its first city.
            start: The first city, by index or name.
            end: The last city, by index or name. It makes the route open.
            required: Pairs of cities that must be neighbours on the route.
            name: A title for plots and reports.
        """
        metric = checked_metric(metric)
        if is_frame(points):
            points, labels = frame_points(points, metric)
            names = labels if names is None else names
        array = points_array(points)
        problem = cls._of_points(array, metric, lambda row, column: f"points[{row}, {column}]")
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
    ) -> Problem:
        """Make a problem from a square table, where `costs[a][b]` is the cost from a to b.

        Costs are integers or floats of any sign, symmetric or not; inf means no edge, and the
        diagonal is ignored. A frame's labels are the default names. The other arguments are
        those of `from_points`; a required edge is directed if the costs are asymmetric.
        """
        if is_frame(costs):
            costs, labels = frame_costs(costs)
            names = labels if names is None else names
        problem = cls._of_matrix(*cost_matrix(costs))
        return problem._named(name, names)._shaped(closed, start, end, required)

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

    @classmethod
    def _of_points(
        cls, points: NDArray[np.float64], metric: str, place: Callable[[int, int], str]
    ) -> Problem:
        check_points(points, metric, place)
        integral = metric in TSPLIB_METRICS
        return object.__new__(cls)._with(points=points, metric=metric, integral=integral)

    @classmethod
    def _of_matrix(cls, matrix: NDArray[Any], integral: bool) -> Problem:
        symmetric = np.array_equal(matrix, matrix.T)
        return object.__new__(cls)._with(matrix=matrix, integral=integral, symmetric=symmetric)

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

    def _shaped(self, closed: bool, start: City | None, end: City | None, required: Any) -> Problem:
        """Return the same cities with another shape of route."""
        if not isinstance(closed, bool | np.bool_):
            raise InputError(f"closed must be True or False, not {quoted(closed)}.")
        first = None if start is None else city_index(start, len(self), self.names, "start")
        last = None if end is None else city_index(end, len(self), self.names, "end")
        if first is not None and first == last and len(self) > 1:
            raise InputError(
                f"start and end are both {self._city(first)}; for a round trip, give only start."
            )
        shaped = self._with(closed=bool(closed) and last is None, start=first, end=last)
        return shaped._with(required=checked_required(required, shaped))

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
