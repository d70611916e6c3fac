"""Write a file so that a reader sees the old content or the new, never a part."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tspmeta._system.errors import InputError


def write_atomically(path: str | os.PathLike[str], data: bytes | str) -> None:
    """Replace the file at `path` by `data`; text is written as UTF-8."""
    content = data.encode("utf-8", "replace") if isinstance(data, str) else data
    with _draft(path) as (draft, target):
        with draft.open("xb") as file:
            with suppress(FileNotFoundError):
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)


def append_whole(path: Path, data: bytes) -> None:
    """Add all of `data` to the file's end, or none of it."""
    with writing(path), path.open("ab", buffering=0) as file:
        end = file.tell()
        try:
            while data:
                data = data[file.write(data) :]
        except OSError:
            file.truncate(end)
            raise


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise now the InputError that writing to `path` would raise later."""
    with _draft(path) as (draft, _):
        draft.touch(exist_ok=False)


@contextmanager
def writing(what: str | os.PathLike[str]) -> Iterator[None]:
    """Turn the system's refusal to write, such as a full disk, into an InputError."""
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {os.fspath(what)}: {error.strerror or error}.") from error


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Yield a temporary folder."""
    import tempfile

    with writing("a temporary folder"):
        folder = tempfile.TemporaryDirectory()
    with folder:
        yield Path(folder.name)


@contextmanager
def _draft(path: str | os.PathLike[str]) -> Iterator[tuple[Path, Path]]:
    """Yield a temporary name beside the file that `path` leads to, and that file."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{os.urandom(8).hex()}.tmp"
    with writing(path):
        if not target.parent.is_dir():
            raise OSError(f"there is no folder {Path(path).parent}")
        if target.exists() and not target.is_file():
            raise OSError("it is a folder" if target.is_dir() else "it is not a regular file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError("it is read-only")
        try:
            yield draft, target
        finally:
            with suppress(OSError):
                draft.unlink()
