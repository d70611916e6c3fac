"""Runs many jobs: on this process's threads, or in chunks on an executor."""

from __future__ import annotations

import math
import queue
import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any

from tspmeta._driver.budget import Event, now
from tspmeta._driver.dispatch import as_finished, dask_client_of, next_of, worker_count
from tspmeta._driver.run import Job, run
from tspmeta._driver.stops import Stop
from tspmeta._model.lengths import data_of
from tspmeta._model.result import ResultData
from tspmeta._system.errors import InputError, NoRouteError

Outcome = ResultData | InputError | NoRouteError
"""A job's result, or why it has none. Such an error does not keep the other jobs from running."""

_CHUNKS_PER_WORKER = 8
_MOST_CHUNK_BYTES = 4_000_000
_MOST_CHUNK_JOBS = 256


class Batch:
    """Jobs and their outcomes, which stay if Ctrl-C ends a run.

    Attributes:
        outcomes: One for each job; None while it is not done.
    """

    def __init__(
        self, jobs: Sequence[Job], cancel: Event | None, advance: Callable[[], None]
    ) -> None:
        """`advance` is called when a job is done."""
        self.outcomes: list[Outcome | None] = [None] * len(jobs)
        self._jobs, self._cancel, self._advance = jobs, cancel, advance
        self._is_abandoned = False

    def is_set(self) -> bool:
        """Tell the jobs whether to stop. Ctrl-C reaches only the main thread, so it comes here."""
        return self._is_abandoned or (self._cancel is not None and self._cancel.is_set())

    def run_on_threads(self, threads: int) -> None:
        """Let each thread take the next job, while this one listens for Ctrl-C."""
        positions = queue.SimpleQueue[int | None]()
        for position in [*self._unfinished(), *[None] * threads]:
            positions.put(position)
        ended = queue.SimpleQueue[BaseException | None]()

        def work() -> None:
            try:
                while not self._is_abandoned and (position := positions.get()) is not None:
                    outcome = _outcome(self._jobs[position]._replace(cancel=self))
                    if not self._is_abandoned:
                        self._keep(position, outcome)
            except BaseException as error:
                ended.put(error)
            else:
                ended.put(None)

        workers = [threading.Thread(target=work, daemon=True) for _ in range(threads)]
        try:
            for number, worker in enumerate(workers):
                try:
                    worker.start()
                except (RuntimeError, MemoryError):
                    raise InputError(
                        f"The system refused more than {number} of the {threads} threads. "
                        "Ask for fewer with threads=."
                    ) from None
            for _ in workers:
                if error := next_of(ended):
                    raise error
        finally:
            self._is_abandoned = True
            for worker in filter(threading.Thread.is_alive, workers):
                worker.join()

    def run_on_executor(self, executor: Any, threads: int) -> None:
        """Keep twice as many chunks under way as the executor has workers."""
        workers = worker_count(executor) or threads
        if client := dask_client_of(executor):
            executor = client.get_executor(pure=False)

        shares_memory = isinstance(executor, ThreadPoolExecutor)

        def submit(chunk: range) -> Any:
            jobs = self._jobs[chunk.start : chunk.stop]
            if shares_memory:
                jobs = [job._replace(cancel=self) for job in jobs]
            return executor.submit(_run_chunk, jobs)

        def leave_if_cancelled() -> None:
            if self.is_set() and not shares_memory:
                raise Stop("cancelled")

        waiting = deque(_chunks(self._jobs, workers))
        try:
            with closing(as_finished(waiting, submit, 2 * workers, leave_if_cancelled)) as finished:
                for chunk, future in finished:
                    for position, fields in zip(chunk, future.result(), strict=True):
                        if isinstance(fields, dict):
                            fields = ResultData(problem=self._jobs[position].problem, **fields)
                        self._keep(position, fields)
                    leave_if_cancelled()
        except Stop:
            # Another process cannot hear of the event, so its problems get quick routes here.
            self.run_on_threads(1)
        finally:
            self._is_abandoned = True

    def _unfinished(self) -> list[int]:
        return [position for position, outcome in enumerate(self.outcomes) if outcome is None]

    def _keep(self, position: int, outcome: Outcome) -> None:
        self.outcomes[position] = outcome
        self._advance()


def _outcome(job: Job) -> Outcome:
    try:
        result = run(job, now())
    except (InputError, NoRouteError) as error:
        return error
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return result


def _run_chunk(jobs: Sequence[Job]) -> list[dict[str, Any] | Exception]:
    """Return each result's fields without its problem, which need not travel back."""
    return [
        outcome
        if isinstance(outcome, Exception)
        else {name: value for name, value in vars(outcome).items() if name != "problem"}
        for outcome in map(_outcome, jobs)
    ]


def _chunks(jobs: Sequence[Job], workers: int) -> list[range]:
    largest = max(data_of(job.problem).nbytes for job in jobs)
    even = math.ceil(len(jobs) / (_CHUNKS_PER_WORKER * workers))
    size = max(1, min(even, _MOST_CHUNK_JOBS, _MOST_CHUNK_BYTES // largest))
    return [range(first, min(first + size, len(jobs))) for first in range(0, len(jobs), size)]
