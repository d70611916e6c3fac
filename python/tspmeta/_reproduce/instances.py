"""Finds a paper's instances on disk and prepares them as the paper used them."""

from pathlib import Path

from tspmeta._io import read
from tspmeta._model.problem import Problem
from tspmeta._reproduce.published import Figure
from tspmeta._system.errors import InputError

_ENDINGS = (".tsp", ".atsp", ".tsp.gz", ".atsp.gz")
_METRICS = {"tsplib": None, "plane-real": "euclidean", "plane-rounded": "EUC_2D"}


def find_instances(folder: Path, figures: list[Figure]) -> dict[Figure, Path]:
    """Find the figures' TSPLIB files in a folder, or in the folders directly in it."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder.")
    files = {path.name.lower(): path for path in [*folder.glob("*/*"), *folder.glob("*")]}
    paths = {
        figure: files[name]
        for figure in figures
        for ending in _ENDINGS
        if (name := figure.instance.lower() + ending) in files
    }
    if not paths:
        example = f"{figures[0].instance}.tsp"
        raise InputError(f"{folder} holds none of the paper's instances, such as {example}.")
    return paths


def load(figure: Figure, path: Path) -> Problem:
    """Read an instance under the metric of a published figure."""
    problem = read(path, metric=_METRICS[figure.metric])
    if len(problem) != figure.cities:
        raise InputError(
            f"{path} has {len(problem)} cities, but {figure.instance} has {figure.cities}."
        )
    return problem
