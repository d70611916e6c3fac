"""Where operators run: in Rust or on their twins, and under the threads and stops of a search."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from contextvars import Context, ContextVar, copy_context
from typing import Any, ParamSpec, TypeVar

from tspmeta._native.costs import take_rescued
from tspmeta._system.machine import thread_count
from tspmeta.operators._costs import Costs, Tours

_Arguments = ParamSpec("_Arguments")
_Output = TypeVar("_Output")

_current: ContextVar[Backend | None] = ContextVar("backend", default=None)


class Backend:
    """The Rust kernels of one run."""

    is_native = True

    def __init__(self, costs: Costs) -> None:
        self.costs = costs

    def scope(self) -> Context:
        """Return a context in whose `run` operators use this backend.

        A `with` block would not do: Ctrl-C could come before its exit, and leave the backend set.
        """
        context = copy_context()
        context.run(_current.set, self)
        return context

    def call(self, operator: str, arguments: dict[str, Any]) -> Any:
        """Run what stands in for an operator, if this backend is not native."""
        raise NotImplementedError

    def rescued(self) -> Tours | None:
        """Return the shortest tour that an operator had made when it was stopped."""
        return take_rescued(self.costs)


def reference_backend() -> Backend | None:
    """Return the backend of the running search, unless that is native."""
    backend = _current.get()
    return None if backend is None or backend.is_native else backend


def host(threads: int | None = None) -> Costs | int:
    """Return where a kernel that takes no costs runs: as the search does, unless told otherwise."""
    backend = _current.get()
    return thread_count(threads) if backend is None or threads is not None else backend.costs


def twinned(kernel: Callable[_Arguments, _Output]) -> Callable[_Arguments, _Output]:
    """Let an operator's twin of the same name stand in for it under the reference backend."""

    @functools.wraps(kernel)
    def operator(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Output:
        backend = _current.get()
        if backend is None or backend.is_native:
            return kernel(*arguments, **options)
        given = inspect.signature(kernel).bind(*arguments, **options).arguments
        output: _Output = backend.call(kernel.__name__, given)
        return output

    return operator
