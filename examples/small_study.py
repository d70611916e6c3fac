"""Compare three methods, one of them our own, on two random maps. Writes small_study/."""

import numpy as np
import tspmeta
from tspmeta.experiment import compare


def reverse_and_keep(search):
    """Reverse a random stretch of the tour, and keep the change if the tour gets shorter."""
    cities = len(search.costs)
    search.evaluate(search.rng.permutation(cities)[None].astype(np.int32))
    while True:
        first, last = sorted(search.rng.integers(cities, size=2))
        tour = search.best.copy()
        tour[first : last + 1] = tour[first : last + 1][::-1]
        search.evaluate(tour[None])
        yield


rng = np.random.default_rng(1)
maps = {f"uniform{n}": tspmeta.Problem.from_points(1000 * rng.random((n, 2))) for n in (50, 150)}

study = compare(
    maps, ["ils", "agbso", reverse_and_keep], seeds=6, time_limit=0.1, out="small_study"
)
print(study.ranking().to_string(index=False))
print(study.mann_whitney("uniform150").to_string(index=False))
print("Report:", study.directory / "report.html")
