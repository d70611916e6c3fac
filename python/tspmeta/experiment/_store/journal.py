"""runs.jsonl: a line for each finished run, only ever appended to. All else derives from it."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from tspmeta._io.atomic import append_whole, writing
from tspmeta._system.errors import InputError
from tspmeta.experiment._store.standing import Standing

JOURNAL_FILE = "runs.jsonl"

# These failures are results. To try them again until they pass would favour the method.
NO_TOUR, KILLED = "no tour", "timed out"


class RunKey(NamedTuple):
    """What identifies a run within a study."""

    instance: str
    method: str
    seed: int


@dataclass(frozen=True, slots=True)
class Run:
    """A run without its tour and history, which stay on disk at `offset`."""

    key: RunKey
    offset: int
    length: int | float | None
    seconds: float | None
    iterations: int | None
    evaluations: int | None
    stop_reason: str
    error: str | None
    version: str | None
    machine: dict[str, Any] | None
    workers: int | None
    processor_seconds: float | None
    prize: int | float | None = None
    lateness: int | float | None = None

    @property
    def standing(self) -> Standing | None:
        """What its route achieves, if it gave one."""
        if self.length is None:
            return None
        return Standing(self.length, self.prize or 0, self.lateness or 0)

    @property
    def is_forfeit(self) -> bool:
        """Whether it gave no tour within its budget."""
        return self.stop_reason in (NO_TOUR, KILLED)


class Journal:
    """The runs of a study. A later line for the same run replaces the earlier, failed one."""

    def __init__(self, directory: Path) -> None:
        self.path = directory / JOURNAL_FILE
        self.runs: dict[RunKey, Run] = {}
        self._end = 0
        self._machines: dict[str, Any] = {}
        if not self.path.exists():
            return
        with self.path.open("rb") as file:
            for number, line in enumerate(file, start=1):
                if not line.endswith(b"\n"):  # The writer was killed in the middle of it.
                    break
                try:
                    self._note(json.loads(line), len(line))
                except (ValueError, KeyError, TypeError) as error:
                    raise InputError(
                        f"{self.path}, line {number} is damaged; delete the line, and the "
                        "same command will repeat that run."
                    ) from error

    def _note(self, record: dict[str, Any], size: int) -> Run:
        key = RunKey(record["instance"], record["method"], record["seed"])
        self.runs[key] = Run(
            key,
            self._end,
            record.get("length"),
            record.get("seconds"),
            record.get("iterations"),
            record.get("evaluations"),
            record["stop_reason"],
            record.get("error"),
            record.get("version"),
            self._machines.setdefault(str(record.get("machine")), record.get("machine")),
            record.get("workers"),
            record.get("processor_seconds"),
            record.get("prize"),
            record.get("lateness"),
        )
        self._end += size
        return self.runs[key]

    def succeeded(self) -> dict[RunKey, Run]:
        """Return the runs that gave a tour."""
        return {key: run for key, run in self.runs.items() if run.error is None}

    def forfeited(self) -> set[RunKey]:
        """Return the runs that gave no tour within their budget."""
        return {key for key, run in self.runs.items() if run.is_forfeit}

    def record_of(self, run: Run) -> dict[str, Any]:
        """Return a run's whole line, with its tour and history."""
        with self.path.open("rb") as file:
            file.seek(run.offset)
            record: dict[str, Any] = json.loads(file.readline())
        return record

    def drop_torn_line(self) -> None:
        """Make the file end with its last whole line, as `append` needs."""
        with writing(self.path), self.path.open("ab") as file:
            file.truncate(self._end)

    def append(self, key: RunKey, outcome: dict[str, Any]) -> Run:
        """Hand a run to the operating system, after which no kill can lose it."""
        record = key._asdict() | outcome
        line = json.dumps(record, separators=(",", ":")).encode() + b"\n"
        append_whole(self.path, line)
        return self._note(record, len(line))


@contextmanager
def sole_writer(directory: Path) -> Iterator[None]:
    """Keep other writers out. The operating system drops the lock when its holder dies."""
    with writing(directory / ".lock"):
        file = (directory / ".lock").open("ab")
    with file:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                # Unlike flock, lockf is not inherited by forked workers that outlive us.
                fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError) as error:
            raise InputError(f"Another process is running the study in {directory}.") from error
        yield
