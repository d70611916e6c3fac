"""A run that stops after each iteration to show its population."""

from __future__ import annotations

import dataclasses
from collections.abc import Generator
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspmeta._driver.ruled_ledger import RuledLedger
from tspmeta._driver.run import Attempt, Job, Progress
from tspmeta._model.lengths import length_of
from tspmeta._model.result import ResultData
from tspmeta._system.errors import NoRouteError
from tspmeta.operators._costs import Tours


@dataclasses.dataclass(frozen=True, kw_only=True)
class Step(Progress):
    """A `Progress`, with what the method showed in that iteration.

    Attributes:
        tours: The population as routes, one in each row. If the method shows none, the best alone.
            Under rules a member may still break some, and one that skips cities ends in -1s.
        lengths: Their lengths in the problem's own costs; inf where one needs a missing edge.
        notes: What else the method showed, by name.
    """

    tours: Tours = dataclasses.field(repr=False, compare=False)
    lengths: NDArray[Any] = dataclasses.field(repr=False, compare=False)
    notes: dict[str, Any] = dataclasses.field(repr=False, compare=False)


def run_in_steps(job: Job, started: float) -> Generator[Step, None, ResultData]:
    """Yield each iteration, and return the result.

    An iteration that a stop cuts short is yielded too, if it found a better route.
    """
    attempt = Attempt(job, started, is_watched=True)
    gains, length = 0, None
    try:
        for _ in attempt.iterations():
            step = _step(attempt)
            gains, length = len(attempt.ledger.history), step.length
            yield step
        result = attempt.result(attempt.reason)
        if (len(result.history), result.length) != (gains, length):
            yield _step(attempt)
    except KeyboardInterrupt:
        with suppress(NoRouteError):
            return attempt.result("interrupted")
        raise
    return result


def _step(attempt: Attempt) -> Step:
    progress, ledger = attempt.progress(), attempt.ledger
    if (shown := attempt.take_shown()) is None:
        routes = [] if progress.tour is None else [progress.tour]
    elif isinstance(ledger, RuledLedger):
        routes = [ledger.objective.decode(tour) for tour in ledger.routes.spliced(shown.tours)]
    else:
        routes = [ledger.routes.cities_of(tour) for tour in shown.tours]
    tours = np.full((len(routes), len(ledger.problem)), -1, dtype=np.int32)
    for row, cities in zip(tours, routes, strict=True):
        row[: len(cities)] = cities
    lengths = [length_of(ledger.problem, cities) if len(cities) else np.inf for cities in routes]
    notes = {} if shown is None else shown.notes
    return Step(**vars(progress), tours=tours, lengths=np.array(lengths), notes=notes)
