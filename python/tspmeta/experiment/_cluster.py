"""Run tasks on a Dask cluster."""

from __future__ import annotations

import uuid
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any

from tspmeta._model.extras import require
from tspmeta.experiment import _task
from tspmeta.experiment._executors import run_on_executor
from tspmeta.experiment._task import Outcome, Task

# Enough to keep a large cluster busy, yet few enough to be cancelled at once.
_WINDOW = 2000


def run_on_cluster(
    tasks: Sequence[Task], client: Any
) -> Generator[tuple[Task, Outcome], None, None]:
    """Yield each task with its outcome. Dask gives a lost worker's tasks to the others."""
    distributed = require("distributed", extra="dask")
    paths = {task.fingerprint: task.instance_path for task in tasks}
    instances = {fingerprint: Path(path).read_bytes() for fingerprint, path in paths.items()}
    # The scheduler gives a plugin to each worker once, also to one that joins or restarts later.
    plugin = type("Instances", (_Delivery, distributed.WorkerPlugin), {})(instances)
    name = f"tspmeta-{uuid.uuid4().hex}"
    client.register_plugin(plugin, name=name)
    try:
        executor = client.get_executor(pure=False)
        yield from run_on_executor(
            tasks, executor, _WINDOW, run_failures=(distributed.KilledWorker,)
        )
    except CancelledError as error:
        raise ConnectionError("The Dask scheduler went away; run again to resume.") from error
    finally:
        if client.status == "running":
            client.unregister_worker_plugin(name)


class _Delivery:
    """A worker plugin's behaviour, apart from its base class because Dask is optional."""

    def __init__(self, instances: dict[str, bytes]) -> None:
        self.instances = instances

    def setup(self, worker: object) -> None:
        _task.delivered.update(self.instances)

    def teardown(self, worker: object) -> None:
        for fingerprint in self.instances:
            _task.delivered.pop(fingerprint, None)
