"""Make a run on someone else's executor, in such a way that it can be ended."""

from __future__ import annotations

import ctypes
import queue
import threading
from contextlib import nullcontext

from tspmeta.experiment._running.machines import own_core
from tspmeta.experiment._running.processes import Worker
from tspmeta.experiment._running.task import (
    Outcome,
    Task,
    delivered,
    execute,
    failure,
    killed,
)

_idle: queue.LifoQueue[Worker] = queue.LifoQueue()


def execute_in_child(task: Task, instance: bytes | None) -> Outcome | None:
    """Give a run that has a wall limit a process of its own, and a timed one a core of its own."""
    if task.wall_limit is None:
        return execute(task, instance)
    try:
        worker = _idle.get_nowait()
    except queue.Empty:
        worker = Worker()
    if instance is not None:
        delivered[task.fingerprint] = instance
    try:
        with own_core() if "time_limit" in task.budget else nullcontext():
            outcome = worker.execute(task, None)
            if outcome is None and task.fingerprint in delivered:
                outcome = worker.execute(task, delivered[task.fingerprint])
            return outcome
    finally:
        _idle.put(worker)


def execute_in_thread(task: Task, instance: bytes | None) -> Outcome | None:
    """Stay in this process, for debuggers. A hung run is told to exit, and is left behind."""
    if task.wall_limit is None:
        return execute(task, instance)
    outcomes: list[Outcome | None] = []
    started = threading.Event()

    def work() -> None:
        try:
            outcomes.append(execute(task, instance, started.set))
        finally:
            started.set()

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    started.wait()
    thread.join(task.wall_limit)
    if thread.is_alive():
        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit)
        )
        return killed(task)
    return outcomes[0] if outcomes else failure("the run was interrupted")
