"""Run tasks on a Dask cluster."""

from __future__ import annotations

import importlib
import time
import uuid
import warnings
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any

from tspmeta._native import __version__
from tspmeta._system.errors import InputError, Notice, SchedulerGoneError
from tspmeta._system.extras import require
from tspmeta.experiment._running.executors import run_on_executor
from tspmeta.experiment._running.guards import execute_in_child
from tspmeta.experiment._running.task import (
    Outcome,
    Task,
    delivered,
    other_version,
)

# Enough to keep a large cluster busy, yet few enough to be cancelled at once.
_WINDOW = 2000
_SECONDS_BETWEEN_LOOKS = 5


def run_on_cluster(
    tasks: Sequence[Task], client: Any
) -> Generator[tuple[Task, Outcome], None, None]:
    """Yield each task with its outcome. Dask gives a lost worker's tasks to the others."""
    distributed = require("distributed", extra="dask")
    _check_versions(client)
    paths = {task.fingerprint: task.instance_path for task in tasks}
    instances = {fingerprint: Path(path).read_bytes() for fingerprint, path in paths.items()}
    # The scheduler gives a plugin to each worker once, also to one that joins or restarts later.
    plugin = type("Instances", (_Delivery, distributed.WorkerPlugin), {})(instances)
    name = f"tspmeta-{uuid.uuid4().hex}"
    client.register_plugin(plugin, name=name)
    try:
        executor = client.get_executor(pure=False)
        yield from run_on_executor(
            tasks,
            executor,
            _WINDOW,
            execute_in_child,
            (distributed.KilledWorker,),
            _Lookout(client),
        )
    except CancelledError as error:
        raise SchedulerGoneError("The Dask scheduler went away; run again to resume.") from error
    finally:
        if client.status == "running":
            client.unregister_worker_plugin(name)


def _check_versions(client: Any) -> None:
    """Refuse workers with another tspmeta, or with none."""

    # A local function travels by value, so a worker needs no tspmeta to run it.
    def version() -> str:
        try:
            return str(importlib.import_module("tspmeta").__version__)
        except ImportError:
            return "(none)"

    for address, theirs in client.run(version, on_error="ignore").items():
        if theirs != __version__:
            raise InputError(other_version(address, theirs, __version__))


class _Lookout:
    """Says so when the scheduler has no workers, once for each such spell."""

    def __init__(self, client: Any) -> None:
        self._client, self._next_look, self._has_workers = client, 0.0, True

    def __call__(self) -> None:
        if time.monotonic() < self._next_look or self._client.status != "running":
            return
        had_workers, self._has_workers = self._has_workers, bool(self._client.nthreads())
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        if had_workers and not self._has_workers:
            address = self._client.scheduler.address
            message = f"No workers yet; waiting. Start them with: dask worker {address}"
            warnings.warn(message, Notice, stacklevel=1)


class _Delivery:
    """A worker plugin's behaviour, apart from its base class because Dask is optional."""

    def __init__(self, instances: dict[str, bytes]) -> None:
        self.instances = instances

    def setup(self, worker: object) -> None:
        delivered.update(self.instances)

    def teardown(self, worker: object) -> None:
        for fingerprint in self.instances:
            delivered.pop(fingerprint, None)
