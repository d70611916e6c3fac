"""Where a study's runs are made: in local processes, on a cluster or on another executor."""

from __future__ import annotations

import pickle
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from typing import NamedTuple

from tspmeta._driver.dispatch import check_executor, connect, dask_client_of, worker_count
from tspmeta._methods.registry import MethodLike
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require
from tspmeta._system.machine import thread_count
from tspmeta._system.numbers import checked_integer
from tspmeta.experiment._running.cluster import run_on_cluster
from tspmeta.experiment._running.executors import run_on_executor
from tspmeta.experiment._running.guards import execute_in_child, execute_in_thread
from tspmeta.experiment._running.identity import is_users
from tspmeta.experiment._running.processes import Team
from tspmeta.experiment._running.task import Outcome, Task


class Runner(NamedTuple):
    """Makes runs.

    Attributes:
        run: Yields each task with its outcome as it finishes.
        workers: The runs that share this machine at a time, if they are made here.
        is_remote: Whether the workers may lack the user's files.
    """

    run: Callable[[Sequence[Task]], Generator[tuple[Task, Outcome], None, None]]
    workers: int | None
    is_remote: bool = False

    def pickled(self, label: str, method: MethodLike) -> bytes:
        """Return the method as it travels to a worker."""
        if isinstance(method, str) or type(method).__module__.startswith(
            ("tspmeta._methods", "tspmeta._reproduce")
        ):
            return pickle.dumps(method)
        # Unlike pickle, cloudpickle also sends functions defined in a script or a notebook.
        cloudpickle = require("cloudpickle", extra="experiment")
        known = cloudpickle.list_registry_pickle_by_value()
        own = [
            module
            for name, module in list(sys.modules.items())
            if self.is_remote
            and name not in known
            and name == getattr(module, "__name__", None)
            and is_users(module)
        ]
        try:
            with ExitStack() as stack:
                for module in own:
                    cloudpickle.register_pickle_by_value(module)
                    stack.callback(cloudpickle.unregister_pickle_by_value, module)
                return bytes(cloudpickle.dumps(method))
        except Exception as error:
            remedy = " Install its module on every worker, and here." if self.is_remote else ""
            raise InputError(
                f"The method {label!r} cannot be sent to a worker: {error}.{remedy}"
            ) from error


def runner(executor: Executor | str | None, workers: int | None, stack: ExitStack) -> Runner:
    """Return the runner for these arguments of `compare`. `stack` will close what it opens."""
    check_executor(executor)
    size = thread_count(None) if workers is None else checked_integer(workers, "workers", low=1)
    if executor is None:
        return Runner(stack.enter_context(closing(Team(size))).run, size)
    pool: Executor = connect(executor, stack) if isinstance(executor, str) else executor
    if client := dask_client_of(pool):
        return Runner(partial(run_on_cluster, client=client), None, is_remote=True)
    size = workers or worker_count(pool) or size
    is_here = isinstance(pool, ThreadPoolExecutor)
    function = execute_in_thread if is_here else execute_in_child
    return Runner(
        partial(run_on_executor, executor=pool, window=2 * size, function=function),
        size if is_here else None,
    )
