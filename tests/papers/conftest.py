"""Watching a method's steps, with its random draws fixed."""

import copy
import itertools
from types import SimpleNamespace

import numpy as np
import pytest
import tspmeta
from tspmeta.population import KeyPopulation, Population


class FixedDraws:
    """Stands in for NumPy's generator: every uniform draw is `unit`, and every normal one 0.5."""

    def __init__(self, unit):
        self.unit, self.bit_generator = unit, np.random.PCG64(0)

    def random(self, size=None):
        if size == 2:
            return np.array([0.7, 0.3])  # The two bounds of GGSC-SSA's Eq. 7.
        return self.unit if size is None else np.full(size, self.unit)

    def uniform(self, low, high, size):
        return low + (high - low) * np.full(size, self.unit)

    def standard_normal(self, size):
        return np.full(size, 0.5)

    standard_cauchy = standard_normal

    def integers(self, count, size):
        return np.full(size, count - 1)

    def permutation(self, count):
        return np.arange(count)[::-1].copy()


class Watch:
    """Notes the calls that a run makes, each with copies of its arguments and its result."""

    def __init__(self, monkeypatch):
        self.monkeypatch, self.calls, self._is_inside = monkeypatch, [], False

    def on(self, owner, *names):
        for name in names:
            self.monkeypatch.setattr(owner, name, self.noting(name, getattr(owner, name)))

    def on_populations(self):
        self.on(KeyPopulation, "offer_keys", "offer")
        self.on(Population, "offer")

    def shown(self, method, **options):
        """Run, and return each iteration's calls and what it showed."""
        notes = []

        def look(search, tours, lengths, **given):
            notes.append({name: own() if callable(own) else own for name, own in given.items()})

        self.monkeypatch.setattr(tspmeta.Search, "show", look)
        return list(zip(self.run(method, **options), notes, strict=True))

    def noting(self, name, function):
        def noted(*arguments, **options):
            if self._is_inside:
                return function(*arguments, **options)
            call = SimpleNamespace(name=name, arguments=list(map(_copied, arguments)), **options)
            self._is_inside = True
            try:
                result = function(*arguments, **options)
            finally:
                self._is_inside = False
            call.result = _copied(result)
            self.calls.append(call)
            return result

        return noted

    def run(self, method, cities=12, unit=0.25, iterations=4, directed=False, **stops):
        """Run on random points, and return the calls of each iteration."""
        rng, ends = np.random.default_rng(0), [len(self.calls)]
        problem = tspmeta.Problem.from_points(rng.integers(10**4, size=(cities, 2)), "EUC_2D")
        if directed:
            problem = tspmeta.Problem.from_matrix(
                rng.integers(-500, 500, (cities, cities)), missing=()
            )

        class WithFixedDraws(tspmeta.Method):
            stops = method.stops

            def run(_, search):
                self.search = search
                if unit is not None:
                    search.rng = FixedDraws(unit)
                return method.run(search)

        self.result = tspmeta.solve(
            problem,
            WithFixedDraws(),
            seed=0,
            threads=1,
            iterations=iterations,
            callback=lambda _: ends.append(len(self.calls)),
            **stops,
        )
        return [self.calls[start:end] for start, end in itertools.pairwise(ends)]


def _copied(value):
    if isinstance(value, Population):
        return SimpleNamespace(**{name: _copied(own) for name, own in vars(value).items()})
    return copy.deepcopy(value) if isinstance(value, np.ndarray | tuple | list) else value


@pytest.fixture
def watch(monkeypatch):
    return Watch(monkeypatch)
