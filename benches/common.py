"""Instances for the benchmarks, from the folder that TSPMETA_DATA names."""

import csv
import os
from functools import cache
from pathlib import Path

import tspmeta
from tspmeta.experiment._store import content


def shuffled(problem: tspmeta.Problem, seed: int) -> tspmeta.Problem:
    """Renumber the cities at random: some files list them in a good order."""
    return content.shuffled(problem, seed)[0]


def data_dir() -> Path:
    """Return the folder that holds tsp/, atsp/ and optima.csv."""
    if not os.environ.get("TSPMETA_DATA"):
        raise SystemExit("Set TSPMETA_DATA to the folder of TSPLIB instances.")
    return Path(os.environ["TSPMETA_DATA"])


@cache
def optima() -> dict[str, dict[str, str]]:
    """Return the rows of optima.csv by instance name."""
    with (data_dir() / "optima.csv").open() as file:
        return {row["name"]: row for row in csv.DictReader(file)}


def optimum(name: str) -> int:
    """Return the best known length of an instance."""
    return int(optima()[name]["optimum"])


def gap(name: str, length: float) -> float:
    """Return how many percent `length` is above the optimum."""
    return 100 * (length / optimum(name) - 1)


def load(name: str, seed: int = 0) -> tspmeta.Problem:
    """Read an instance and shuffle its cities, since some files list them in a good order."""
    return shuffled(tspmeta.read(next(data_dir().glob(f"*tsp/{name}.*tsp"))), seed)
