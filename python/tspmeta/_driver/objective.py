"""A problem's rules in the form that kernels search."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspmeta._model.lengths import data_of
from tspmeta._model.problem import Problem, is_exactly_symmetric, searched_data
from tspmeta._model.rules.rules import Rules
from tspmeta._model.rules.timing import Timing
from tspmeta._model.shape import Edges
from tspmeta._native import Context
from tspmeta._native.rules import Objective
from tspmeta._system.machine import require_memory

_LONGEST_BUDGET = 10**300


class Score(NamedTuple):
    """How good a route is, in integers: the less, the better, field by field."""

    breaches: int
    excess: int
    lateness: int
    loss: int
    length: int


class NativeRules(NamedTuple):
    """What the native objective reads. Its `Rules` explains the fields."""

    data: NDArray[Any]
    metric: str
    symmetric: bool
    integral: bool
    closed: bool
    start: int | None
    end: int | None
    required: Edges
    before: NDArray[np.int32]
    together: tuple[tuple[int, ...], ...]
    choice: list[int]
    is_compulsory: list[bool]
    prizes: list[float]
    budget: float
    allow_late: bool
    timing: Timing | None


def objective_of(problem: Problem, rules: Rules, context: Context) -> Objective:
    """Convert the rules, for kernels that run in `context`."""
    stated, timing = rules.stated, rules.timing if rules.has_windows else None
    matrices = (problem.matrix is not None) * (2 if is_exactly_symmetric(problem) else 3)
    matrices += timing is not None and timing.times is not None
    require_memory(
        8 * matrices * len(problem) ** 2, f"The rules of {len(data_of(problem)):,} cities"
    )
    native = NativeRules(
        *(searched_data(problem), problem.metric, problem.symmetric, problem.integral),
        *(problem.closed, problem.start, problem.end, problem.required),
        before=stated.before.copy(),
        together=stated.together,
        choice=np.where(rules.is_excluded, -1, rules.choice).tolist(),
        is_compulsory=rules.is_compulsory.tolist(),
        prizes=rules.prizes.tolist(),
        budget=np.inf if stated.budget is None else min(stated.budget, _LONGEST_BUDGET),
        allow_late=stated.allow_late,
        timing=timing and timing.aligned(),
    )
    return Objective(native, context)
