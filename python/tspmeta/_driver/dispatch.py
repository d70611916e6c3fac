"""Work on an executor: a `concurrent.futures` executor, a Dask client or its address."""

import queue
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future
from contextlib import ExitStack
from typing import Any, TypeVar

from tspmeta._system.errors import InputError
from tspmeta._system.extras import require

_Item = TypeVar("_Item")

# An endless wait is deaf to a cancel, and to Ctrl-C on Windows.
_WAIT_SECONDS = 0.02


def check_executor(executor: object) -> None:
    """Refuse what can run no tasks."""
    if not (isinstance(executor, str | None) or hasattr(executor, "submit")):
        raise InputError(
            f"executor must be an Executor or a scheduler's address, not {executor!r}."
        )


def dask_client_of(executor: object) -> Any:
    """Return the Dask client that this is or that stands behind it, or None."""
    client = getattr(executor, "_client", executor)
    is_dask = any(kind.__module__ == "distributed.client" for kind in type(client).__mro__)
    return client if is_dask else None


def connect(address: str, stack: ExitStack) -> Any:
    """Return a client of the scheduler, which `stack` will close."""
    distributed = require("distributed", extra="dask")
    try:
        return stack.enter_context(distributed.Client(address, set_as_default=False))
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address!r}: {error}.") from error


def worker_count(executor: object) -> int | None:
    """Return how many tasks the executor runs at a time, if it says."""
    if client := dask_client_of(executor):
        return sum(client.nthreads().values()) or None
    return getattr(executor, "_max_workers", None)


def as_finished(
    waiting: deque[_Item],
    submit: Callable[[_Item], Future[Any]],
    window: int,
    on_idle: Callable[[], None] = lambda: None,
) -> Generator[tuple[_Item, Future[Any]], None, None]:
    """Yield each item with its finished future, keeping at most `window` of them submitted.

    The caller may change `waiting` meanwhile. Closing the generator cancels what has not begun.
    """
    submitted: dict[Future[Any], _Item] = {}
    finished = queue.SimpleQueue[Future[Any]]()
    try:
        while waiting or submitted:
            while waiting and len(submitted) < window:
                future = submit(item := waiting.popleft())
                submitted[future] = item
                future.add_done_callback(finished.put)
            future = next_of(finished, on_idle)
            yield submitted.pop(future), future
    finally:
        for future in submitted:
            future.cancel()


def next_of(items: queue.SimpleQueue[_Item], on_idle: Callable[[], None] = lambda: None) -> _Item:
    """Wait for the queue's next item, and call `on_idle` now and then until then."""
    while True:
        try:
            return items.get(timeout=_WAIT_SECONDS)
        except queue.Empty:
            pass
        on_idle()
