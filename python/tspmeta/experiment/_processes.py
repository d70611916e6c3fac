"""Run tasks in local worker processes.

The standard process pool does not suit a study: one crash breaks it for every run, its workers
outlive a killed parent, and unless it forks it runs the user's script again in each of them.
"""

from __future__ import annotations

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import IO, cast

from tspmeta.experiment._executors import run_on_executor
from tspmeta.experiment._task import Outcome, Task, execute, failure

_SERVE = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from tspmeta.experiment._processes import serve; serve()"
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def run_in_processes(
    tasks: Sequence[Task], workers: int
) -> Generator[tuple[Task, Outcome], None, None]:
    """Yield each task with its outcome as it finishes."""
    team = [_Worker() for _ in range(min(workers, len(tasks)))]
    idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
    for worker in team:
        idle.put(worker)

    def delegate(task: Task, instance: bytes | None) -> Outcome | None:
        worker = idle.get()
        try:
            return worker.execute(task, instance)
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(len(team))
    try:
        yield from run_on_executor(tasks, threads, 4 * len(team), delegate)
    finally:
        for worker in team:
            worker.dismiss()
        threads.shutdown()
        for worker in team:
            worker.reap()


class _Worker:
    """A child process, started on demand and again after it dies."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._dismissed = False
        self._lock = threading.Lock()

    def execute(self, task: Task, instance: bytes | None) -> Outcome | None:
        with self._lock:
            if self._dismissed:
                return None
            process = self._process = self._process or subprocess.Popen(
                [sys.executable, "-c", _SERVE, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ONE_THREAD,
                start_new_session=True,  # Ctrl-C is for the parent, which then ends us.
            )
        try:
            _send(cast("IO[bytes]", process.stdin), (task, instance))
            return cast("Outcome | None", pickle.load(cast("IO[bytes]", process.stdout)))
        except (EOFError, OSError, pickle.UnpicklingError):
            self.reap()
            return failure(f"the worker process died with exit code {process.returncode}")

    def dismiss(self) -> None:
        with self._lock:
            self._dismissed = True
            if self._process:
                self._process.kill()

    def reap(self) -> None:
        with self._lock:
            process, self._process = self._process, None
        if process:
            with suppress(OSError), process:  # Closes the pipes and waits.
                pass
            process.wait()


def serve() -> None:
    """Be a worker: answer the tasks on stdin, and exit as soon as the parent is gone."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # A method that prints or reads must not touch those two pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    inbox: queue.SimpleQueue[tuple[Task, bytes | None]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                inbox.put(pickle.load(requests))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        _send(answers, execute(*inbox.get()))


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()
