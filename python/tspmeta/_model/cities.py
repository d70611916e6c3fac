"""The cities as the user speaks of them: by index, by name, or by a node's label."""

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from typing import Any

from tspmeta._model.graphs.cover import StreetStops
from tspmeta._model.graphs.stops import NetworkStops
from tspmeta._system.errors import InputError, warn
from tspmeta._system.wording import folded, quoted, suggestion
from tspmeta._tables.naming import Naming

City = int | str
"""A city's 0-based index, or its name."""


_first_number = ContextVar("first_number", default=0)


@contextmanager
def counting_from(first: int) -> Iterator[None]:
    """Let messages number the cities from `first` meanwhile."""
    token = _first_number.set(first)
    try:
        yield
    finally:
        _first_number.reset(token)


class Cities:
    """Looks up the cities of one call's arguments, each in constant time."""

    def __init__(
        self,
        count: int,
        names: Sequence[str] | None,
        stops: NetworkStops | None,
        naming: Naming | None = None,
    ) -> None:
        self._count, self._names, self._stops, self._naming = count, names, stops, naming
        self._has_warned = False

    def __len__(self) -> int:
        return self._count

    @property
    def are_nodes(self) -> bool:
        """Whether a city is always given by a graph's label."""
        return self._stops is not None

    def index(self, city: Any, what: str) -> int:
        """Return the index of a city as the user gives it in the argument `what`."""
        if (
            isinstance(self._stops, StreetStops)
            and self._stops.network.find(city) not in self._by_node
        ):
            raise InputError(
                f"{what} is {quoted(city)}, but with cover=, a rule can name only the start and "
                "the end."
            )
        if self._stops is not None:
            found = self._by_node.get(self._stops.network.node(city, what))
            if found is None:
                raise InputError(f"{what}: the node {quoted(city)} is not among the stops.")
            return found
        return self._named(city, what) if isinstance(city, str) else self._numbered(city, what)

    def name(self, index: int, first: int = 0) -> str:
        """Name a city in a message, counting from `first` if it has no name."""
        number = index + (first or _first_number.get())
        return quoted(self._names[index]) if self._names else f"city {number}"

    def _numbered(self, city: Any, what: str) -> int:
        try:
            index = operator.index(city)
        except TypeError:
            index = None
        if index is None or isinstance(city, bool):
            raise InputError(f"{what} must be a city's index or name, not {quoted(city)}.")
        is_a_name = self._names is not None and quoted(index) in self._by_name
        advice = f' For the city named {index}, pass the text "{index}".' if is_a_name else ""
        if not 0 <= index < self._count:
            raise InputError(
                f"{what} is {quoted(index)}, but indices run from 0 to {self._count - 1}.{advice}"
            )
        if is_a_name and not self._has_warned and index not in self._by_name[str(index)]:
            self._has_warned = True
            warn(
                f"{what} is the number {index}, so it was taken as the index of the city named "
                f"{self.name(index)}; pass that name to say so.{advice}"
            )
        return index

    def has_name(self, name: str) -> bool:
        """Tell whether any city goes by this name."""
        return bool(self._matches(name))

    def _matches(self, name: str) -> list[int]:
        matches = self._by_name.get(name) or self._by_folded_name.get(folded(name))
        if matches or not self._naming:
            return matches or []
        return next(filter(None, (own.get(folded(name)) for own in self._by_other_name)), [])

    def _named(self, name: str, what: str) -> int:
        matches = self._matches(name)
        if not matches and self._names is None:
            raise InputError(f"{what} is {quoted(name)}, but the cities have no names.")
        if not matches:
            searched = self._naming.searched() if self._naming else ""
            hint = suggestion(name, self._names or ())
            raise InputError(f"{what}: no city is named {quoted(name)}{searched}.{hint}")
        if len(matches) > 1:
            raise InputError(
                f"{what}: {len(matches)} cities are named {quoted(name)}; choose one by its "
                "position."
            )
        return matches[0]

    @cached_property
    def _by_node(self) -> dict[int, int]:
        assert self._stops is not None
        return self._stops.cities_by_node()

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        return _grouped(self._names or (), str)

    @cached_property
    def _by_folded_name(self) -> dict[str, list[int]]:
        return _grouped(self._names or (), folded)

    @cached_property
    def _by_other_name(self) -> list[dict[str, list[int]]]:
        assert self._naming is not None
        return [_grouped(names, folded) for names in self._naming.other_names()]


def _grouped(names: Sequence[str], key: Callable[[str], str]) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for index, name in enumerate(names):
        groups.setdefault(key(name), []).append(index)
    return groups
