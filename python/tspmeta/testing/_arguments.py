"""Random arguments for any operator, chosen by the names of its parameters."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from tspmeta.operators._costs import Costs, Tours

_EXTREME_KEYS = [-np.inf, -1e300, -1.5, -0.0, 0.0, 5e-324, 0.25, np.nextafter(0.25, 1), np.inf]
_METRICS = {
    **dict.fromkeys(["euclidean", "manhattan", "chebyshev"], (1, 2, 5)),
    **dict.fromkeys(["haversine", "EUC_2D", "MAN_2D", "MAX_2D", "CEIL_2D", "GEO", "ATT"], (2,)),
    **dict.fromkeys(["EUC_3D", "MAN_3D", "MAX_3D"], (3,)),
}


class Arguments:
    """Values that fit each other and one problem's costs. They tie often."""

    def __init__(self, costs: Costs, rng: np.random.Generator) -> None:
        self.costs, self.rng, self.cities = costs, rng, len(costs)
        self.rows = int(rng.integers(2, 7 if self.cities < 50 else 3))
        self.tours = self.shuffled(self.rows, self.cities)

    def of(self, operator: Callable[..., Any]) -> dict[str, Any]:
        """Return a value for every parameter."""
        makers = self._usual() | self._special(operator.__name__)
        return {name: makers[name]() for name in inspect.signature(operator).parameters}

    def shuffled(self, count: int, cities: int) -> Tours:
        """Draw random tours."""
        return self.rng.permuted(np.tile(np.arange(cities, dtype=np.int32), (count, 1)), axis=1)

    def relatives(self) -> Tours:
        """Return `tours` after a few small changes, each from another start and some backwards."""
        rng, tours = self.rng, self.tours.copy()
        for tour in tours:
            for start in rng.integers(self.cities, size=rng.integers(6)):
                piece = tour[start : start + rng.choice([2, 3, self.cities])]
                piece[:] = piece[::-1] if rng.random() < 0.5 else np.roll(piece, 1)
            tour[:] = np.roll(tour, rng.integers(self.cities))[:: rng.choice([1, 1, -1])]
        return tours

    def _one_of(self, *options: Any) -> Any:
        return options[self.rng.integers(len(options))]

    def _usual(self) -> dict[str, Callable[[], Any]]:
        rng, rows, cities, one_of = self.rng, self.rows, self.cities, self._one_of
        groups: dict[str, Callable[[], Any]] = {
            "costs": lambda: self.costs,
            "cities": lambda: cities,
            "tours first birds bests": lambda: self.tours,
            "second offers guides": self.relatives,
            "particles": lambda: self.shuffled(rows, cities),
            "parents ties": lambda: one_of(None, self.relatives()),
            "positions cuts paths": lambda: rng.integers(cities, size=(rows, 2)),
            "starts": lambda: rng.integers(cities, size=rows),
            "sources": lambda: rng.integers(rows, size=(rows, 2)),
            "choices": lambda: rng.integers(rows, size=rows),
            "ranking watchers": lambda: rng.permutation(rows),
            "leader producers": lambda: int(rng.integers(rows)),
            "labels": lambda: np.unique(rng.integers(3, size=rows), return_inverse=True)[1],
            "lengths offer_lengths": lambda: rng.integers(-2, 3, size=rows),
            "fitness": lambda: rng.integers(one_of(5, 2**51), size=rows + 5),
            "weights": lambda: rng.choice([0, 0, 0.1, 7.3], rows),
            "keys velocities": lambda: rng.normal(size=(rows, cities)) * one_of(1, 1, 1e4),
            "best": lambda: rng.normal(size=cities),
            "points": lambda: rng.normal(size=(cities, one_of(1, 2, 3, 5, 8, 9, 19))),
            "appeal": lambda: rng.choice([0, 0.1, 1, 7.3], (cities, rng.integers(1, cities))),
            "count clusters neighbours kept top segment size": lambda: one_of(1, 2, 3, 7, 15),
            "moves": lambda: 60,
            "temperature": lambda: one_of(0, 2.0, 500.0) * self.costs.unit,
            "step amplitude bound social centre rival": lambda: 2 * rng.random(),
            "foraging forgetting": lambda: one_of(0, 0.2, 1),
            "chances": lambda: tuple(rng.choice([0, 0.4, 1], 3).tolist()),
            "steering": lambda: (0.7, 2.0, 1.5, 0.9),
            "directed backwards shuffle linking": lambda: one_of(False, True),
            "seed": lambda: int(rng.bit_generator.random_raw()),
            "threads": lambda: one_of(None, 1, 2),
        }
        return {name: make for names, make in groups.items() for name in names.split()}

    def _special(self, operator: str) -> dict[str, Callable[[], Any]]:
        rng, shape = self.rng, self.tours.shape
        if operator.endswith("_gains"):
            size = self._one_of((self.rows, 2), (self.rows, 9, 2))
            return {"positions": lambda: rng.integers(self.cities, size=size)}
        if operator in ("decode_keys", "encode_keys") and rng.random() < 0.5:
            return {"keys": lambda: rng.choice(_EXTREME_KEYS, shape)}
        if operator == "redraw_keys":
            return {"keys": lambda: rng.choice([np.nan, *_EXTREME_KEYS], shape)}
        if operator == "move_particles":
            return dict.fromkeys(["positions", "bests"], lambda: rng.normal(size=shape))
        if operator in ("edge_distances", "ward_clusters_of_tours"):
            return {"tours": lambda: np.concatenate([self.relatives() for _ in range(6)])}
        if operator == "k_means" and rng.random() < 0.5:
            return {"points": lambda: rng.normal(size=shape)[rng.integers(self.rows, size=12)]}
        if operator == "distance_matrix":
            metric = self._one_of(*_METRICS)
            spread, size = self._one_of(3, 170), (self.cities, self._one_of(*_METRICS[metric]))
            # Halves put distances exactly where rounding rules differ.
            points = rng.integers(-spread, spread, size) / 2
            return {"points": lambda: points, "metric": lambda: metric}
        return {}
