"""`steps`, a look inside a running method."""

from __future__ import annotations

import inspect
import os
from collections.abc import Generator
from typing import Any

from tspmeta._api.result import Interrupted, Result, as_result
from tspmeta._api.solve import checked_job, solve
from tspmeta._driver.budget import now
from tspmeta._driver.run import Job
from tspmeta._driver.steps import Step, run_in_steps
from tspmeta._methods.registry import MethodLike
from tspmeta._model.problem import Problem


def steps(
    problem: Problem | str | os.PathLike[str], method: MethodLike = "auto", **options: Any
) -> Generator[Step, None, Result]:
    """Run as `solve` does with the same arguments, and yield a `Step` after each iteration.

    Leaving the loop ends the search. The clock starts with the first step and runs on between
    steps. The generator returns the `Result`.
    """
    inspect.signature(solve).bind(problem, method, **options)
    return _steps(checked_job(problem, method, **options))


def _steps(job: Job) -> Generator[Step, None, Result]:
    try:
        result = as_result((yield from run_in_steps(job, now())))
    except KeyboardInterrupt:
        raise Interrupted from None
    if result.stop_reason == "interrupted":
        raise Interrupted(result)
    return result
