"""The machine that a run is made on, and taking turns on its cores."""

from __future__ import annotations

import functools
import os
import platform
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from tspmeta._io.atomic import writing
from tspmeta._system.machine import thread_count


@functools.cache
def this_machine() -> dict[str, Any]:
    """Return what could make a timed run faster or slower here than elsewhere."""
    processor = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        processor = (
            Path("/proc/cpuinfo").read_text().split("model name")[1].split("\n")[0].strip(":\t ")
        )
    return {
        "host": platform.node(),
        "processor": processor,
        "cores": thread_count(None),
        "python": platform.python_version(),
        "numpy": np.__version__,
    }


@contextmanager
def own_core() -> Iterator[None]:
    """Wait until one of the machine's cores has no other timed run, whichever process makes it."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    allowed = (
        sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else range(1 << 16)
    )
    while True:
        for core in allowed[: thread_count(None)]:
            with writing("a lock in the temporary folder"):
                path = Path(tempfile.gettempdir(), f"tspmeta-{os.getuid()}-core-{core}.lock")
                descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600)
            with open(descriptor, "rb") as lock:
                try:
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    continue
                yield
                return
        time.sleep(0.02)
