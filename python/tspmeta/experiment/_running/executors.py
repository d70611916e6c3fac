"""Run tasks on any `concurrent.futures` executor."""

from __future__ import annotations

import itertools
import queue
from collections import Counter
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor, Future
from pathlib import Path

from tspmeta._system.errors import InputError
from tspmeta.experiment._running.task import Outcome, Task, execute, failure


def run_on_executor(
    tasks: Sequence[Task],
    executor: Executor,
    window: int,
    function: Callable[[Task, bytes | None], Outcome | None] = execute,
    run_failures: tuple[type[Exception], ...] = (),
    on_idle: Callable[[], None] = lambda: None,
) -> Generator[tuple[Task, Outcome], None, None]:
    """Yield each task with its outcome as it finishes, with at most `window` of them submitted.

    A method's exception is part of its outcome. So one raised here is the executor's own, and
    ends the study, unless `run_failures` lists it as the fault of a single run.
    """
    deliveries: Counter[str] = Counter()
    submitted: dict[Future[Outcome | None], tuple[Task, int]] = {}
    finished: queue.SimpleQueue[Future[Outcome | None]] = queue.SimpleQueue()

    def submit(task: Task, instance: bytes | None = None) -> None:
        future = executor.submit(function, task, instance)
        submitted[future] = task, deliveries[task.fingerprint]
        future.add_done_callback(finished.put)

    waiting = iter(tasks)
    try:
        while True:
            for task in itertools.islice(waiting, window - len(submitted)):
                submit(task)
            if not submitted:
                return
            try:
                future = finished.get(timeout=0.1)  # An endless wait is deaf to Ctrl-C on Windows.
            except queue.Empty:
                on_idle()
                continue
            task, deliveries_then = submitted.pop(future)
            try:
                outcome = future.result()
            except run_failures as error:
                outcome = failure(f"{type(error).__name__}: {error}")
            if outcome is not None and "fatal" in outcome:
                raise InputError(outcome["fatal"])
            if outcome is not None:
                yield task, outcome
            elif deliveries[task.fingerprint] > deliveries_then:
                submit(task)  # The instance that it asks for has been sent meanwhile.
            else:
                deliveries[task.fingerprint] += 1
                submit(task, Path(task.instance_path).read_bytes())
    finally:
        for future in submitted:
            future.cancel()
