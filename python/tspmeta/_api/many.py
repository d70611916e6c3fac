"""`solve_many`: one method on many problems."""

from __future__ import annotations

import os
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tspmeta._api.result import Interrupted, Result, as_result
from tspmeta._api.solve import as_problem, chosen_seed
from tspmeta._driver.batch import Batch
from tspmeta._driver.budget import Event, checked_limits
from tspmeta._driver.dispatch import check_executor, connect
from tspmeta._driver.progress import counting_bar
from tspmeta._driver.run import Job
from tspmeta._driver.stops import Stops
from tspmeta._methods.registry import MethodLike, name_of, resolve
from tspmeta._model.arrays import points_array
from tspmeta._model.problem import Problem, changed, of_points
from tspmeta._model.result import ResultData
from tspmeta._system.errors import InputError
from tspmeta._system.machine import thread_count
from tspmeta._system.wording import suggestion
from tspmeta._tables.metrics import check_points


def solve_many(
    problems: Iterable[Problem | str | os.PathLike[str]] | ArrayLike,
    method: MethodLike = "auto",
    seed: int | None = None,
    threads: int | None = None,
    executor: Executor | str | None = None,
    progress: bool = False,
    *,
    cancel: Event | None = None,
    timeout: float | None = None,
    **stops: Any,
) -> list[Result]:
    """Solve many problems at once, and return their results in the same order.

    Args:
        problems: Problems or paths, or one array of Euclidean points with the shape
            (count, cities, dimensions).
        method: As for `solve`.
        seed: Problem `i` is solved with the seed `seed + i`. Without a stop that reads the clock,
            the routes are those of `solve`, at any thread count and on any executor.
        threads: How many threads to use; all cores by default.
        executor: Where to run in place of local threads: a `concurrent.futures` executor, a Dask
            client, or a Dask scheduler's address. It gets the problems in chunks.
        progress: Whether to draw a progress bar on stderr.
        cancel: A `threading.Event`. Once it is set, each unfinished problem gets its best route
            so far, or else a quick one.
        timeout: A cap in seconds on each problem's usual effort, as for `solve`.
        **stops: `time_limit`, `iterations`, `evaluations`, `stall`, `stall_seconds` and `target`,
            as for `solve`. They apply to each problem.

    Raises:
        InputError: An argument or a problem cannot be used; the message gives its position.
        NoRouteError: A problem has no route. The others are solved first, and the error's
            `results` holds them, with None for each failure.
        Interrupted: Ctrl-C was pressed; its `results` holds what was finished.
    """
    limits, chosen, first_seed = _stops(stops), resolve(method), chosen_seed(seed)
    name, cores = name_of(chosen), thread_count(threads)
    timeout, cancel = checked_limits(timeout, cancel)
    check_executor(executor)
    listed = _problems(problems)
    if not listed:
        return []
    each = max(1, cores // len(listed)) if executor is None else 1
    jobs = [
        Job(problem, chosen, name, first_seed + position, each, limits, timeout=timeout)
        for position, problem in enumerate(listed)
    ]
    with ExitStack() as stack:
        batch = Batch(
            jobs, cancel, stack.enter_context(counting_bar(progress, "problems", len(jobs)))
        )
        try:
            if executor is None:
                batch.run_on_threads(min(cores, len(jobs)))
            else:
                reached = connect(executor, stack) if isinstance(executor, str) else executor
                batch.run_on_executor(reached, cores)
        except KeyboardInterrupt:
            interruption = Interrupted()
            interruption.results = _results(batch)
            raise interruption from None
    results = _results(batch)
    failures = [(at, item) for at, item in enumerate(batch.outcomes) if isinstance(item, Exception)]
    if failures:
        position, cause = failures[0]
        others = f" {len(failures) - 1:,} more failed." if len(failures) > 1 else ""
        error: Any = type(cause)(f"problems[{position}]: {cause}{others}")
        error.results = results
        raise error
    return [result for result in results if result is not None]


def _results(batch: Batch) -> list[Result | None]:
    return [as_result(data) if isinstance(data, ResultData) else None for data in batch.outcomes]


def _stops(given: dict[str, Any]) -> Stops:
    known = [field.name for field in fields(Stops)]
    for name in given:
        if name not in known:
            raise InputError(
                f"solve_many has no argument {name!r}.{suggestion(name, known)} "
                f"Its stops are: {', '.join(known)}."
            )
    return Stops(**given)


def _problems(source: Any) -> list[Problem]:
    if hasattr(source, "__array__") and (array := np.asarray(source)).dtype != object:
        return _point_sets(array)
    if isinstance(source, str | bytes) or not isinstance(source, Iterable):
        raise InputError(
            f"problems must be a list of problems or an array, not {type(source).__name__}. "
            "For one problem, use solve."
        )
    problems = []
    for position, item in enumerate(source):
        try:
            problems.append(as_problem(item))
        except InputError as error:
            raise InputError(f"problems[{position}]: {error}") from None
    return problems


def _point_sets(array: np.ndarray[Any, Any]) -> list[Problem]:
    """Check all the points in one pass, to keep the cost of each small problem low."""
    if array.ndim != 3 or 0 in array.shape[1:]:
        raise InputError(
            f"An array of problems has the shape (count, cities, dimensions), not {array.shape}."
        )
    count, cities, dimensions = array.shape
    if not count:
        return []
    if cities == dimensions > 3 and not array.diagonal(axis1=1, axis2=2).any():
        raise InputError(
            "problems looks like a stack of cost matrices, but an array holds points. "
            "Pass [Problem.from_matrix(costs) for costs in problems]."
        )
    if array.dtype.kind not in "biuf":
        raise InputError(f"problems must hold real numbers, not {array.dtype}.")
    points = points_array(array.reshape(-1, dimensions))
    check_points(
        points, "euclidean", lambda row, axis: f"problems[{row // cities}, {row % cities}, {axis}]"
    )
    first = of_points(points[:cities], "euclidean")
    return [changed(first, points=own) for own in points.reshape(array.shape)]
