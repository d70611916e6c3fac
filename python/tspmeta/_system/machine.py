"""The cores and the memory that this process may use."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tspmeta._system import cgroups
from tspmeta._system.errors import InputError
from tspmeta._system.numbers import checked_integer

if sys.platform != "win32":
    import resource

_ALWAYS_FITS = 16 << 20  # Smaller requests are not worth reading the system's files.
_MOST_THREADS = 256
_ADDRESS_SPACE_PER_THREAD = 72 << 20  # Its stack, and the arena that malloc reserves for it.


def thread_count(threads: int | None) -> int:
    """Return how many threads to use; None means one for each core that this process may use."""
    if threads is not None:
        wanted = min(checked_integer(threads, "threads", low=1), _MOST_THREADS)
    else:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        # Threads beyond a quota are throttled together, which would stall a search past its limit.
        wanted = max(1, math.floor(min(cores or 1, cgroups.cpu_quota())))
    if wanted > 1 and (space := _free_address_space()) is not None:
        # Threads change no result, so they may have only a quarter of a capped address space.
        return min(wanted, 1 + space // (4 * _ADDRESS_SPACE_PER_THREAD))
    return wanted


def memory_share(wanted: int) -> int:
    """Return the bytes to take for something that can make do with less."""
    return min(wanted, _available_for(wanted) // 3)


def out_of_memory(what: str, error: MemoryError) -> InputError:
    """Return the error for a shortage that no estimate foresaw."""
    return InputError(f"{what} needs more memory than this process can get. {error}".strip())


@contextmanager
def memory_errors(what: str) -> Iterator[None]:
    """Turn a MemoryError into an InputError. It also serves as a decorator."""
    try:
        yield
    except MemoryError as error:
        raise out_of_memory(what, error) from None


def require_memory(needed: int, what: str) -> None:
    """Raise InputError if `what` needs more bytes than this process can still get."""
    if needed > (available := _available_for(needed)):
        raise InputError(
            f"{what} needs about {needed / 1e9:,.2f} GB of memory, "
            f"and {available / 1e9:,.2f} GB is available."
        )


def available_memory() -> int:
    """Return the bytes that this process can still get."""
    return max(0, min(_ceilings(), default=sys.maxsize))


def _available_for(needed: int) -> int:
    is_plenty = needed <= _ALWAYS_FITS and _free_address_space() is None
    return sys.maxsize if is_plenty else available_memory()


def _ceilings() -> Iterator[int]:
    """Yield each limit that this platform reveals, less what the process already holds."""
    if sys.platform == "win32":
        return
    with suppress(OSError, ValueError):
        yield os.sysconf("SC_PHYS_PAGES") * resource.getpagesize()
    with suppress(OSError, ValueError, IndexError):
        yield 1024 * int(Path("/proc/meminfo").read_text().split("MemAvailable:")[1].split()[0])
    yield from cgroups.free_memory()
    if (space := _free_address_space()) is not None:
        # The threads of the work to come will take their part.
        yield space * 3 // 4


def _free_address_space() -> int | None:
    """Return the bytes that may still be mapped, if `ulimit -v` or `ulimit -d` caps them."""
    if sys.platform == "win32":
        return None
    free = None
    for kind, column in ((resource.RLIMIT_AS, 0), (resource.RLIMIT_DATA, 5)):
        if (cap := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            with suppress(OSError, ValueError, IndexError):
                pages = int(Path("/proc/self/statm").read_text().split()[column])
                cap -= pages * resource.getpagesize()
            free = max(0, cap if free is None else min(free, cap))
    return free
