"""`solve`, the one way in to every method."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any, Literal

from numpy.typing import ArrayLike

from tspmeta._api.result import Interrupted, Result, as_result
from tspmeta._driver.budget import Event, checked_limits, now
from tspmeta._driver.run import Job, Progress, run
from tspmeta._driver.stops import Stops
from tspmeta._io import read
from tspmeta._methods.registry import MethodLike, name_of, resolve
from tspmeta._model.problem import Problem
from tspmeta._system.errors import InputError
from tspmeta._system.machine import thread_count
from tspmeta._system.numbers import checked_integer
from tspmeta._system.wording import quoted


def solve(
    problem: Problem | str | os.PathLike[str],
    method: MethodLike = "auto",
    *,
    seed: int | None = None,
    threads: int | None = None,
    initial: ArrayLike | Result | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    evaluations: int | None = None,
    stall: int | None = None,
    target: float | None = None,
    callback: Callable[[Progress], object] | None = None,
    progress: bool = False,
    stall_seconds: float | None = None,
    cancel: Event | None = None,
    timeout: float | None = None,
    backend: Literal["native", "reference"] = "native",
) -> Result:
    """Search for a short route.

    The first stop reached ends the search. With no stop, or only a target, a paper's method stops
    as its paper does, and `auto` after a budget of work that suits the size.

    Args:
        problem: A problem, or the path of a file to read.
        method: A method's name, a parameter object such as `AGBSO(population=50)`, or your own
            generator function of a `Search`.
        seed: Without a stop in seconds, the same seed gives the same route at any thread count.
        threads: How many threads to use; all cores by default.
        initial: A route to start from, which the result is never longer than and whose direction
            it keeps. A result or a list of names may be from before stops came or went.
        time_limit: Stop after this many seconds, set-up included.
        iterations: Stop after this many iterations of the method.
        evaluations: Measure at most this many tours.
        stall: Stop after this many iterations without a better tour.
        target: Stop at a route of this length or less.
        callback: Called with a `Progress` after each iteration; a true result stops the search.
        progress: Whether to draw a progress bar on stderr.
        stall_seconds: Stop after this many seconds without a better tour.
        cancel: A `threading.Event`. Setting it, from any thread, returns the best route so far.
        timeout: Stop after this many seconds at the latest. Where `time_limit` spends all its
            time, this only caps the effort that the search would make without it.
        backend: "reference" runs a method's operators on their pure Python twins. That is far
            slower, and gives the same tour and history for a seed.

    Raises:
        InputError: An argument or the file cannot be used.
        NoRouteError: No route around the missing edges exists, or none was found.
        Interrupted: Ctrl-C was pressed; its `result` is the best so far.
    """
    started = now()
    job = checked_job(
        problem,
        method,
        seed=seed,
        threads=threads,
        initial=initial,
        callback=callback,
        progress=progress,
        cancel=cancel,
        timeout=timeout,
        backend=backend,
        time_limit=time_limit,
        iterations=iterations,
        evaluations=evaluations,
        stall=stall,
        stall_seconds=stall_seconds,
        target=target,
    )
    try:
        result = as_result(run(job, started))
    except KeyboardInterrupt:
        raise Interrupted from None
    if result.stop_reason == "interrupted":
        raise Interrupted(result)
    return result


def checked_job(
    problem: Problem | str | os.PathLike[str],
    method: MethodLike,
    *,
    seed: int | None = None,
    threads: int | None = None,
    initial: ArrayLike | Result | None = None,
    callback: Callable[[Progress], object] | None = None,
    progress: bool = False,
    cancel: Event | None = None,
    timeout: float | None = None,
    backend: str = "native",
    **limits: Any,
) -> Job:
    """Check the arguments of `solve`."""
    stops = Stops(**limits)
    if backend not in ("native", "reference"):
        raise InputError(f'backend must be "native" or "reference", not {quoted(backend)}.')
    chosen = resolve(method)
    seed = chosen_seed(seed)
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be a function, not {callback!r}.")
    request = (name_of(chosen), seed, thread_count(threads), stops, initial, callback, progress)
    timeout, cancel = checked_limits(timeout, cancel)
    return Job(
        as_problem(problem),
        chosen,
        *request,
        timeout=timeout,
        cancel=cancel,
        is_reference=backend == "reference",
    )


def chosen_seed(seed: int | None) -> int:
    """Return the user's seed, or a new one."""
    return int.from_bytes(os.urandom(4), "big") if seed is None else checked_integer(seed, "seed")


def as_problem(source: Problem | str | os.PathLike[str]) -> Problem:
    """Return a problem, reading it if `source` is a path."""
    if isinstance(source, str | os.PathLike):
        return read(source)
    if not isinstance(source, Problem):
        raise InputError(
            f"Expected a Problem or a path, not {type(source).__name__}. "
            "Use Problem.from_points or Problem.from_matrix."
        )
    return source
