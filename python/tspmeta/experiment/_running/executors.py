"""Run tasks on any `concurrent.futures` executor."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor, Future
from contextlib import closing
from pathlib import Path

from tspmeta._driver.dispatch import as_finished
from tspmeta._system.errors import InputError
from tspmeta.experiment._running.task import Outcome, Task, failure


def run_on_executor(
    tasks: Sequence[Task],
    executor: Executor,
    window: int,
    function: Callable[[Task, bytes | None], Outcome | None],
    run_failures: tuple[type[Exception], ...] = (),
    on_idle: Callable[[], None] = lambda: None,
) -> Generator[tuple[Task, Outcome], None, None]:
    """Yield each task with its outcome as it finishes, with at most `window` of them submitted.

    A method's exception is part of its outcome. So one raised here is the executor's own, and
    ends the study, unless `run_failures` lists it as the fault of a single run.
    """
    deliveries: Counter[str] = Counter()
    deliveries_at_submit: dict[Future[Outcome | None], int] = {}

    def submit(request: tuple[Task, bytes | None]) -> Future[Outcome | None]:
        future = executor.submit(function, *request)
        deliveries_at_submit[future] = deliveries[request[0].fingerprint]
        return future

    waiting = deque[tuple[Task, bytes | None]]((task, None) for task in tasks)
    with closing(as_finished(waiting, submit, window, on_idle)) as finished:
        for (task, _), future in finished:
            deliveries_then = deliveries_at_submit.pop(future)
            try:
                outcome = future.result()
            except run_failures as error:
                outcome = failure(f"{type(error).__name__}: {error}")
            if outcome is not None and "fatal" in outcome:
                raise InputError(outcome["fatal"])
            if outcome is not None:
                yield task, outcome
            elif deliveries[task.fingerprint] > deliveries_then:
                waiting.appendleft((task, None))  # Its instance has been sent meanwhile.
            else:
                deliveries[task.fingerprint] += 1
                waiting.appendleft((task, Path(task.instance_path).read_bytes()))
