"""Where operators run: in Rust or on their twins, and under the threads and stops of a search."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, ParamSpec, TypeVar

from tspmeta._system.errors import InputError
from tspmeta._system.machine import thread_count
from tspmeta.operators._costs import Costs, as_costs

_Arguments = ParamSpec("_Arguments")
_Output = TypeVar("_Output")

_current: ContextVar[Backend | None] = ContextVar("backend", default=None)


class Backend:
    """The Rust kernels of one run. The driver enters it for each step of the method."""

    def __init__(self, costs: Costs) -> None:
        self.costs = costs

    def __enter__(self) -> None:
        self._token = _current.set(self)

    def __exit__(self, *_: object) -> None:
        _current.reset(self._token)


class ReferenceBackend(Backend):
    """The twins in place of the kernels."""

    def __init__(self, costs: Costs) -> None:
        super().__init__(costs)
        self._matrix = costs.matrix()

    def twin(self, name: str) -> Callable[..., Any]:
        """Return the twin of an operator."""
        from tspmeta import reference

        if name not in reference.__all__:
            raise InputError(f'{name} has no twin, so it cannot run with backend="reference".')
        twin: Callable[..., Any] = getattr(reference, name)
        return twin

    def table(self, costs: Any) -> Any:
        """Return what a twin takes in place of `costs`."""
        return self._matrix if costs is self.costs else as_costs(costs).matrix()


def host(threads: int | None = None) -> Costs | int:
    """Return where a kernel that takes no costs runs: as the search does, unless told otherwise."""
    backend = _current.get()
    return thread_count(threads) if backend is None or threads is not None else backend.costs


def twinned(kernel: Callable[_Arguments, _Output]) -> Callable[_Arguments, _Output]:
    """Let an operator's twin of the same name stand in for it under the reference backend."""
    takes_costs = "costs" in kernel.__annotations__

    @functools.wraps(kernel)
    def operator(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Output:
        backend = _current.get()
        if not isinstance(backend, ReferenceBackend):
            return kernel(*arguments, **options)
        given = inspect.signature(kernel).bind(*arguments, **options).arguments
        table = [backend.table(given.pop("costs"))] if takes_costs else []
        output: _Output = backend.twin(kernel.__name__)(*table, **given)
        return output

    return operator
