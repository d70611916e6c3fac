"""Refuse work that cannot fit in memory before allocating for it."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from tspmeta._model.errors import InputError

_ALWAYS_FITS = 16 << 20  # Smaller requests are not worth the system calls.
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def require_memory(needed: int, what: str) -> None:
    """Raise InputError if `what` needs more bytes than this process can still get."""
    if needed <= _ALWAYS_FITS:
        return
    available = max(0, min(_ceilings(), default=sys.maxsize))
    if needed > available:
        raise InputError(
            f"{what} needs about {needed / 1e9:,.2f} GB of memory, "
            f"and {available / 1e9:,.2f} GB is available."
        )


def _ceilings() -> Iterator[int]:
    """Yield each limit that this platform reveals, less what the process already holds."""
    if sys.platform == "win32":
        return
    import resource

    page = resource.getpagesize()
    mapped = resident = 0
    with suppress(OSError, ValueError):
        yield os.sysconf("SC_PHYS_PAGES") * page
    with suppress(OSError, ValueError, IndexError):
        mapped, resident = (page * int(x) for x in Path("/proc/self/statm").read_text().split()[:2])
        yield 1024 * int(Path("/proc/meminfo").read_text().split("MemAvailable:")[1].split()[0])
    for path in _CGROUP_LIMITS:
        with suppress(OSError, ValueError):
            yield int(Path(path).read_text()) - resident
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_space != resource.RLIM_INFINITY:
        yield address_space - mapped
