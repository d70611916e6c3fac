"""Run tasks in local worker processes.

The standard process pool does not suit a study: one crash breaks it for every run, its workers
outlive a killed parent, and unless it forks it runs the user's script again in each of them.
"""

from __future__ import annotations

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import IO, cast

from tspmeta.experiment._running.executors import run_on_executor
from tspmeta.experiment._running.task import Outcome, Task, execute, failure, killed, provenance

_SERVE = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from tspmeta.experiment._running.processes import serve; serve()"
)
_STARTED = "started"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Team:
    """Worker processes that share tasks."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._workers = [Worker() for _ in range(size)]
        # The last to finish goes next, so that no more are started than there is work for.
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(size)

    def run(self, tasks: Sequence[Task]) -> Generator[tuple[Task, Outcome], None, None]:
        """Yield each task with its outcome as it finishes."""
        return run_on_executor(tasks, self._threads, 4 * self.size, self._delegate)

    def close(self) -> None:
        """End the workers, busy or not."""
        for worker in self._workers:
            worker.dismiss()
        self._threads.shutdown()
        for worker in self._workers:
            worker.reap()

    def _delegate(self, task: Task, instance: bytes | None) -> Outcome | None:
        worker = self._idle.get()
        try:
            return worker.execute(task, instance)
        finally:
            self._idle.put(worker)


class Worker:
    """A child process, started on demand and again after it dies."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._dismissed = False
        self._lock = threading.Lock()

    def execute(self, task: Task, instance: bytes | None) -> Outcome | None:
        """Have the child make a run, and kill it at the task's wall limit."""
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
        answers, is_late = cast("IO[bytes]", process.stdout), threading.Event()

        def end() -> None:
            is_late.set()
            _kill(process)

        watchdog = threading.Timer(task.wall_limit or 0, end)
        try:
            _send(cast("IO[bytes]", process.stdin), (task, instance))
            if (answer := pickle.load(answers)) == _STARTED:
                watchdog.start()
                answer = pickle.load(answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.reap()
            death = failure(f"the worker process died with exit code {process.returncode}")
            return killed(task) if is_late.is_set() else death | provenance(task)
        finally:
            watchdog.cancel()
        if watchdog.ident is not None:
            watchdog.join()
        if is_late.is_set():
            self.reap()
        return cast("Outcome | None", answer)

    def dismiss(self) -> None:
        """End the child for good."""
        with self._lock:
            self._dismissed = True
            if self._process:
                _kill(self._process)

    def reap(self) -> None:
        """Wait for a child that has ended."""
        with self._lock:
            process, self._process = self._process, None
        if process:
            with suppress(OSError), process:  # Closes the pipes and waits.
                pass
            process.wait()


def _kill(process: subprocess.Popen[bytes]) -> None:
    """End a worker, and the programs that it has started."""
    if sys.platform != "win32" and process.poll() is None:
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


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
            if sys.platform != "win32":
                os.killpg(os.getpid(), signal.SIGKILL)
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        task, instance = inbox.get()
        announce = partial(_send, answers, _STARTED) if task.wall_limit else lambda: None
        _send(answers, execute(task, instance, announce))


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()
