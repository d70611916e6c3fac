"""Keep a command's outputs off its inputs and off each other."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from tspmeta._system.errors import InputError
from tspmeta._system.wording import folded


def check_apart(outputs: Iterable[Path | None], inputs: Iterable[str | Path | None]) -> None:
    """Refuse an output that is an input or another output, under whatever name."""
    taken = [(Path(path), "the input") for path in inputs if path]
    for output in filter(None, outputs):
        for other, role in taken:
            if _is_same_file(output, other):
                raise InputError(f"Cannot write {output}: it would replace {role} {other}.")
        taken.append((output, "the output"))


def _is_same_file(one: Path, other: Path) -> bool:
    """Tell whether two paths lead to one file, or will once it is written."""
    one, other = Path(os.path.realpath(one)), Path(os.path.realpath(other))
    with suppress(OSError):
        if one == other or os.path.samefile(one, other):
            return True
    if folded(one.name) != folded(other.name) or not _is_same_file(one.parent, other.parent):
        return False
    import tempfile

    # Only a folder's own file system knows which spellings it takes for one name.
    nearest = next(filter(os.path.isdir, one.parents), None)
    with suppress(OSError), tempfile.TemporaryDirectory(prefix=".", dir=nearest) as probe:
        Path(probe, one.name).touch()
        return os.path.exists(Path(probe, other.name))
    return False
