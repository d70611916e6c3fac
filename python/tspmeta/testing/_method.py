"""Tries a method on what its author may not have thought of."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tspmeta._api.solve import solve
from tspmeta._api.steps import steps
from tspmeta._driver.method import Method
from tspmeta._driver.search import Search
from tspmeta._driver.stops import Stops
from tspmeta._methods.registry import MethodLike, name_of, resolve
from tspmeta._model.problem import Problem
from tspmeta._system.numbers import checked_float, checked_integer
from tspmeta.operators import tour_lengths
from tspmeta.operators._costs import Lengths
from tspmeta.testing._examples import example

_CASES = {
    "points in a plane": (20, "points", "closed"),
    "four cities": (4, "points", "closed"),
    "a lattice with ties": (16, "lattice", "closed"),
    "directed costs": (13, "directed", "closed"),
    "negative costs": (11, "negative", "closed"),
    "missing edges": (12, "sparse", "closed"),
    "an open route": (12, "points", "open"),
    "directed costs with fixed ends": (12, "directed", "ends"),
    "a required edge": (12, "symmetric", "required"),
}
_BUDGETS = (1, 7, 150)


def check_method(method: MethodLike, *, iterations: int = 5, timeout: float = 10.0) -> None:
    """Raise an AssertionError that names the case, unless the method behaves on small problems.

    It is run on ties, identical points, directed, negative and missing costs, and each shape of
    route. There it must not fail, every length that it records or shows must be true, and a seed
    must repeat its run at any thread count. It must count evaluations, and cope with tiny budgets
    and a warm start.

    Args:
        method: What `solve` takes.
        iterations: The length of each run.
        timeout: A run that takes so many seconds counts as hanging.
    """
    limits = {
        "iterations": checked_integer(iterations, "iterations", 1),
        "timeout": checked_float(timeout, "timeout"),
    }
    chosen = resolve(method)
    problems = {
        case: example(np.random.default_rng(seed), *recipe)
        for seed, (case, recipe) in enumerate(_CASES.items())
    }
    problems["identical points"] = Problem.from_points(np.zeros((6, 2)))
    for seed, (case, problem) in enumerate(problems.items()):
        _Trial(chosen, case, problem, {"seed": seed, **limits}).check()


@dataclass(frozen=True, kw_only=True)
class _Audited(Method):
    """A method all of whose recorded lengths are measured, and kept."""

    method: Method
    recorded: list[list[int]] = field(default_factory=list)

    def run(self, search: Search) -> Iterator[Any]:
        record = search.record

        def audit(tours: ArrayLike, lengths: ArrayLike, evaluations: int | None = None) -> Lengths:
            rows = np.atleast_2d(tours)
            measured = tour_lengths(search.costs, rows).tolist()
            for row, (claim, true) in enumerate(zip(np.ravel(lengths), measured, strict=False)):
                if claim != true:
                    raise AssertionError(
                        f"it records the length {claim} for tour {row}, which measures {true}"
                    )
            self.recorded.extend(rows.tolist())
            return record(tours, lengths, evaluations)

        vars(search)["record"] = audit
        return self.method.run(search)

    def stops(self, cities: int) -> Stops:
        return self.method.stops(cities)


@dataclass(frozen=True)
class _Trial:
    """The runs of one method on one problem."""

    method: Method
    case: str
    problem: Problem
    options: dict[str, Any]

    def check(self) -> None:
        first = self._run(threads=1)
        if first != self._run(threads=1):
            raise self._failure("the same seed gives another run; draw only from search.rng")
        if first != self._run(threads=2):
            raise self._failure("two threads give another run than one")
        if first != self._run(is_watched=True):
            raise self._failure("it runs differently when tspmeta.steps looks")
        for budget in _BUDGETS:
            self._run(evaluations=budget)
        self._run(initial=first[0])

    def _run(self, is_watched: bool = False, **changes: Any) -> tuple[list[int], list[list[int]]]:
        """Return the route, and every tour that was recorded."""
        audited, options = _Audited(method=self.method), self.options | changes
        try:
            if is_watched:
                *_, last = steps(self.problem, audited, **options)
                return np.ravel(last.tour).tolist(), audited.recorded  # type: ignore[arg-type]
            result = solve(self.problem, audited, **options)
        except Exception as error:
            cause = "" if type(error) is AssertionError else f"{type(error).__name__}: "
            raise self._failure(f"{cause}{error}", changes) from error
        if result.stop_reason == "timeout":
            seconds, count = options["timeout"], options["iterations"]
            raise self._failure(f"it does not yield {count} times in {seconds} s", changes)
        if not result.evaluations and not changes.keys() & {"evaluations", "initial"}:
            raise self._failure("it counts no evaluations, so no budget of them can stop it")
        return result.tour.tolist(), audited.recorded

    def _failure(self, what: str, changes: dict[str, Any] | None = None) -> AssertionError:
        given = {"seed": self.options["seed"], **(changes or {})}
        settings = ", ".join(f"{name}={value}" for name, value in given.items())
        where = f"{self.case} ({len(self.problem)} cities, {settings})"
        return AssertionError(f"{name_of(self.method)} fails on {where}: {what}")
