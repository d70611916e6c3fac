"""The public instances we know of: their optimal lengths, and their files by name."""

from __future__ import annotations

import csv
import functools
import hashlib
import os
from importlib import resources
from pathlib import Path
from typing import NamedTuple

from tspmeta._io import read
from tspmeta._model.problem import Problem, rules_in
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require
from tspmeta._system.wording import suggestion
from tspmeta.experiment._store.content import unordered_fingerprint

SOURCE = (
    "https://raw.githubusercontent.com/rhgrant10/tsplib95/"
    "57e73472ac2bdf64562b0c1cafa058395591da0a/archives/problems/"
)


class Entry(NamedTuple):
    """A row of catalogue.csv. Only TSPLIB's own files are at the source and have a checksum."""

    name: str
    kind: str
    cities: int
    length: int
    proven: bool
    fingerprint: str
    sha256: str


@functools.cache
def catalogue() -> dict[str, Entry]:
    """Return the known instances by name."""
    text = resources.files("tspmeta.experiment._store").joinpath("catalogue.csv").read_text("utf-8")
    rows = list(csv.reader(text.splitlines()))[1:]
    return {
        name: Entry(name, kind, int(cities), int(length), proven == "yes", *hashes)
        for name, kind, cities, length, proven, *hashes in rows
    }


def identify(problem: Problem) -> Entry | None:
    """Return the entry with this problem's content, if there is one. None has rules."""
    same_size = [entry for entry in catalogue().values() if entry.cities == len(problem)]
    if not same_size or rules_in(problem):
        return None
    fingerprint = unordered_fingerprint(problem)
    return next((entry for entry in same_size if entry.fingerprint == fingerprint), None)


def known_optimum(problem: Problem) -> int | None:
    """Return the proven optimal length of a public instance, or None for any other problem.

    The match is by costs and route shape. The name plays no part, and rules prevent a match.
    """
    entry = identify(problem)
    return entry.length if entry and entry.proven else None


def load_instance(name: str) -> Problem:
    """Return a TSPLIB instance, such as "berlin52", checked against its SHA-256.

    It is taken from the folder TSPMETA_DATA if it is there. Otherwise it is downloaded once
    into the user's cache folder, or into TSPMETA_CACHE.
    """
    entry = catalogue().get(name)
    if entry is None:
        hint = suggestion(str(name), catalogue())
        raise InputError(f"No TSPLIB instance is called {name!r}.{hint}")
    return read(_local_copy(entry) or _download(entry))


def _local_copy(entry: Entry) -> Path | None:
    folder = os.environ.get("TSPMETA_DATA")
    if not folder:
        return None
    file = f"{entry.name}.{entry.kind}"
    for path in (Path(folder, entry.kind, file), Path(folder, file)):
        if path.is_file():
            # A copy with other line ends or comments is still the same instance.
            same_bytes = hashlib.sha256(path.read_bytes()).hexdigest() == entry.sha256
            if not same_bytes and identify(read(path)) != entry:
                raise InputError(f"{path}: its content is not that of the instance {entry.name}.")
            return path
    return None


def _download(entry: Entry) -> Path:
    file = f"{entry.name}.{entry.kind}"
    advice = f"put {file} in a folder and set TSPMETA_DATA to that folder"
    if not entry.sha256:
        raise InputError(f"{entry.name} is not part of TSPLIB and has no download; {advice}.")
    pooch = require("pooch", extra="experiment")
    remote = f"{entry.kind}/{file}"
    cache = pooch.create(
        path=pooch.os_cache("tspmeta"),
        env="TSPMETA_CACHE",
        base_url=SOURCE,
        registry={remote: f"sha256:{entry.sha256}"},
    )
    logger = pooch.get_logger()
    was_disabled, logger.disabled = logger.disabled, True  # The library prints nothing.
    try:
        return Path(cache.fetch(remote))
    except (OSError, ValueError) as error:
        raise InputError(f"Could not download {SOURCE}{remote} ({error}); {advice}.") from error
    finally:
        logger.disabled = was_disabled
