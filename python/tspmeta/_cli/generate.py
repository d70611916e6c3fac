"""`tspmeta generate`: random instances."""

import math
import secrets
from enum import Enum
from pathlib import Path
from typing import Annotated

import numpy as np
import typer
from numpy.typing import NDArray

from tspmeta._io.atomic import check_writable, write_atomically
from tspmeta._io.tsplib.problems import MOST_CITIES
from tspmeta._system.machine import require_memory

_SIDE = 1_000_000
_CITIES_PER_CLUSTER = 100
_BYTES_PER_CITY = 300


class Kind(str, Enum):
    """How the cities are spread."""

    UNIFORM = "uniform"
    CLUSTERED = "clustered"
    GRID = "grid"


def generate(
    cities: Annotated[
        int, typer.Argument(metavar="CITIES", min=1, max=MOST_CITIES, help="How many cities.")
    ],
    kind: Annotated[Kind, typer.Option(help="How the cities are spread.")] = Kind.UNIFORM,
    seed: Annotated[int | None, typer.Option(min=0, help="Repeats an instance.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Write here: a table if .csv, otherwise TSPLIB."),
    ] = None,
) -> None:
    """Make a random instance, in a square of side 1,000,000."""
    require_memory(cities * _BYTES_PER_CITY, f"An instance of {cities:,} cities")
    if output is not None:
        check_writable(output)
    seed = secrets.randbits(32) if seed is None else seed
    points = _points(kind, cities, np.random.default_rng(seed)).tolist()
    if output is not None and output.suffix.lower() == ".csv":
        lines = ["x,y", *(f"{x},{y}" for x, y in points)]
    else:
        lines = [
            f"NAME : {kind.value}{cities}",
            f"COMMENT : tspmeta generate {cities} --kind {kind.value} --seed {seed}",
            "TYPE : TSP",
            f"DIMENSION : {cities}",
            "EDGE_WEIGHT_TYPE : EUC_2D",
            "NODE_COORD_SECTION",
            *(f"{number} {x} {y}" for number, (x, y) in enumerate(points, 1)),
            "EOF",
        ]
    if output is None:
        print("\n".join(lines))
    else:
        write_atomically(output, "\n".join(lines) + "\n")


def _points(kind: Kind, cities: int, rng: np.random.Generator) -> NDArray[np.int64]:
    if kind is Kind.UNIFORM:
        return rng.integers(_SIDE, size=(cities, 2))
    if kind is Kind.GRID:
        per_row = math.isqrt(cities - 1) + 1
        cells = np.column_stack(np.divmod(rng.permutation(cities), per_row))
        return np.asarray(cells * (_SIDE // per_row), dtype=np.int64)
    centres = rng.uniform(0, _SIDE, (max(3, cities // _CITIES_PER_CLUSTER), 2))
    points = rng.normal(rng.choice(centres, cities), _SIDE / math.sqrt(max(cities, 400)))
    folded = _SIDE - np.abs(_SIDE - np.abs(points))  # Reflected at the square's sides.
    return np.asarray(folded, dtype=np.int64)
