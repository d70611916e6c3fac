"""`tspmeta generate`: random instances."""

import math
import secrets
from argparse import Namespace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tspmeta._cli.parser import Parser, one_of, whole
from tspmeta._cli.terminal import say
from tspmeta._io.atomic import check_writable, write_atomically
from tspmeta._io.tsplib.problems import MOST_CITIES
from tspmeta._system.machine import require_memory

_SIDE = 1_000_000
_CITIES_PER_CLUSTER = 100
_BYTES_PER_CITY = 300


def parser() -> Parser:
    """Return the command's parser."""
    summary = "Make a random instance, in a square of side 1,000,000."
    parser = Parser("tspmeta generate", "CITIES", summary)
    parser.argument("cities", "How many cities.", whole(1, MOST_CITIES))
    kinds = one_of("uniform", "clustered", "grid")
    parser.option("--kind", "KIND", "uniform, clustered or grid.", kinds, default="uniform")
    parser.option("--seed", "N", "Repeats an instance.", whole(0))
    parser.option("--output -o", "FILE", "Write here: a table if .csv, otherwise TSPLIB.", Path)
    return parser


def run(given: Namespace) -> None:
    """Write the instance."""
    cities, kind, output = given.cities, given.kind, given.output
    require_memory(cities * _BYTES_PER_CITY, f"An instance of {cities:,} cities")
    if output is not None:
        check_writable(output)
    seed = secrets.randbits(32) if given.seed is None else given.seed
    points = _points(kind, cities, np.random.default_rng(seed)).tolist()
    if output is not None and output.suffix.lower() == ".csv":
        lines = ["x,y", *(f"{x},{y}" for x, y in points)]
    else:
        lines = [
            f"NAME : {kind}{cities}",
            f"COMMENT : tspmeta generate {cities} --kind {kind} --seed {seed}",
            "TYPE : TSP",
            f"DIMENSION : {cities}",
            "EDGE_WEIGHT_TYPE : EUC_2D",
            "NODE_COORD_SECTION",
            *(f"{number} {x} {y}" for number, (x, y) in enumerate(points, 1)),
            "EOF",
        ]
    if output is None:
        say("\n".join(lines))
    else:
        write_atomically(output, "\n".join(lines) + "\n")


def _points(kind: str, cities: int, rng: np.random.Generator) -> NDArray[np.int64]:
    if kind == "uniform":
        return rng.integers(_SIDE, size=(cities, 2))
    if kind == "grid":
        per_row = math.isqrt(cities - 1) + 1
        cells = np.column_stack(np.divmod(rng.permutation(cities), per_row))
        return np.asarray(cells * (_SIDE // per_row), dtype=np.int64)
    centres = rng.uniform(0, _SIDE, (max(3, cities // _CITIES_PER_CLUSTER), 2))
    points = rng.normal(rng.choice(centres, cities), _SIDE / math.sqrt(max(cities, 400)))
    folded = _SIDE - np.abs(_SIDE - np.abs(points))  # Reflected at the square's sides.
    return np.asarray(folded, dtype=np.int64)
