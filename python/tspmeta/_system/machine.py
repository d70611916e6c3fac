"""The cores and the memory that this process may use."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from tspmeta._system import cgroups
from tspmeta._system.errors import InputError
from tspmeta._system.numbers import checked_integer

_ALWAYS_FITS = 16 << 20  # Smaller requests are not worth the system calls.
_MOST_THREADS = 256


def thread_count(threads: int | None) -> int:
    """Return how many threads to use; None means one for each core that this process may use."""
    if threads is not None:
        return min(checked_integer(threads, "threads", low=1), _MOST_THREADS)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Threads beyond a quota are throttled together, which would stall a search past its limit.
    return max(1, math.floor(min(cores or 1, cgroups.cpu_quota())))


def require_memory(needed: int, what: str) -> None:
    """Raise InputError if `what` needs more bytes than this process can still get."""
    if needed <= _ALWAYS_FITS:
        return
    if needed > (available := available_memory()):
        raise InputError(
            f"{what} needs about {needed / 1e9:,.2f} GB of memory, "
            f"and {available / 1e9:,.2f} GB is available."
        )


def available_memory() -> int:
    """Return the bytes that this process can still get."""
    return max(0, min(_ceilings(), default=sys.maxsize))


def _ceilings() -> Iterator[int]:
    """Yield each limit that this platform reveals, less what the process already holds."""
    if sys.platform == "win32":
        return
    import resource

    page = resource.getpagesize()
    mapped = 0
    with suppress(OSError, ValueError):
        yield os.sysconf("SC_PHYS_PAGES") * page
    with suppress(OSError, ValueError, IndexError):
        mapped = page * int(Path("/proc/self/statm").read_text().split()[0])
        yield 1024 * int(Path("/proc/meminfo").read_text().split("MemAvailable:")[1].split()[0])
    yield from cgroups.free_memory()
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_space != resource.RLIM_INFINITY:
        yield address_space - mapped
