"""The limits that Linux control groups, and so containers, put on this process."""

import functools
import math
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

PROCESS = Path("/proc/self")
# A group's limit, its usage, and the part of that which the kernel can take back; version 2 and 1.
_MEMORY_FILES = (
    ("memory.max", "memory.current", ("active_file", "inactive_file")),
    (
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_active_file", "total_inactive_file"),
    ),
)


def cpu_quota() -> float:
    """Return how many cores' worth of time this process may use; inf if it has no quota."""
    return _cpu_quota(PROCESS, os.getpid())


@functools.lru_cache(maxsize=1)  # Reading the files takes longer than a small solve does.
def _cpu_quota(process: Path, pid: int) -> float:
    cores = math.inf
    for group in _groups(process, "cpu"):
        for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):
                quota, period = map(int, " ".join((group / f).read_text() for f in files).split())
                if quota > 0 and period > 0:
                    cores = min(cores, quota / period)
    return cores


def free_memory() -> Iterator[int]:
    """Yield the bytes that are left under the limit of each group that holds this process."""
    for group in _known_groups(PROCESS, "memory", os.getpid()):
        for limit, usage, caches in _MEMORY_FILES:
            with suppress(OSError, ValueError):
                yield int((group / limit).read_text()) - _held(group, usage, caches)


def _held(group: Path, usage: str, caches: tuple[str, ...]) -> int:
    held = 0
    with suppress(OSError, ValueError):
        held = int((group / usage).read_text())
        counts = dict(line.split() for line in (group / "memory.stat").read_text().splitlines())
        held -= sum(int(counts.get(cache, 0)) for cache in caches)
    return max(held, 0)


@functools.lru_cache(maxsize=2)  # Finding them takes far longer than reading their limits.
def _known_groups(process: Path, controller: str, pid: int) -> tuple[Path, ...]:
    return tuple(_groups(process, controller))


def _groups(process: Path, controller: str) -> Iterator[Path]:
    """Yield the folder of the process's own group, and of each visible group above it."""
    try:
        memberships = os.fsdecode((process / "cgroup").read_bytes()).splitlines()
        mounts = os.fsdecode((process / "mountinfo").read_bytes()).splitlines()
    except OSError:
        return
    # Version 2 has a single hierarchy, which lists no controller.
    paths = {
        name: PurePosixPath(fields[2])
        for fields in (line.split(":", 2) for line in memberships)
        if len(fields) == 3
        for name in fields[1].split(",")
    }
    for mount in mounts:
        place, _, system = (part.split() for part in mount.partition(" - "))
        if system[:1] == ["cgroup2"]:
            path = paths.get("")
        elif system[:1] == ["cgroup"] and controller in system[-1].split(","):
            path = paths.get(controller)
        else:
            continue
        root, folder = map(_unescaped, place[3:5])
        inside = path.relative_to(root).parts if path and path.is_relative_to(root) else ()
        for depth in range(1 if ".." in inside else len(inside) + 1):
            yield Path(folder, *inside[:depth])


def _unescaped(field: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda match: chr(int(match[1], 8)), field)
