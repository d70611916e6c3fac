"""Another solver as an entrant: a Python function, or a program."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from tspmeta._driver.method import Solver
from tspmeta._driver.search import Search, SolverView
from tspmeta._driver.stops import UNBOUNDED, Stop, Stops
from tspmeta._io.atomic import scratch_folder, writing
from tspmeta._io.tours import read_tour
from tspmeta._io.writers.tsplib import tsplib_problem
from tspmeta._methods.registry import NamedMethod
from tspmeta._model.problem import Problem, changed
from tspmeta._model.validity import route_fault
from tspmeta._system.errors import InputError
from tspmeta._system.wording import printable, quoted
from tspmeta.operators._costs import required_edges

# The overrun that our own methods are allowed.
_LATE_SHARE = 0.1
_LATE_SECONDS = 0.03
_PLACEHOLDER = re.compile(r"\{(problem|tour|seed|time_limit)\}")


@dataclass(frozen=True)
class External(NamedMethod, Solver):
    """Another solver, whose tours tspmeta validates, measures and times.

    A tour counts if it comes within the time limit, a tenth more and 30 ms. Budgets of iterations
    and evaluations do not bind another solver. It takes no problem with rules.

    Args:
        solver: A function of a `Problem`, a seed and a time limit or None, which returns the
            cities' 0-based order. Or a command, run without a shell, in whose words `{problem}`
            stands for a TSPLIB file, `{tour}` for the file to write, and `{seed}` and
            `{time_limit}` for those. Without `{tour}`, the tour is taken from its output.
        name: What to call it; by default the function's or the program's name.
    """

    solver: Callable[[Problem, int, float | None], Any] | Sequence[str | os.PathLike[str]] | str
    name: str = ""

    takes_rules = False

    def __post_init__(self) -> None:
        """Check a command, and choose the name."""
        if callable(self.solver):
            usual = getattr(getattr(self.solver, "func", self.solver), "__name__", "external")
        else:
            object.__setattr__(self, "solver", words := _checked_command(self.solver))
            usual = Path(words[0]).stem
        object.__setattr__(self, "name", str(self.name or usual))

    def stops(self, cities: int) -> Stops:
        """Set no limit: the solver ends by itself."""
        return UNBOUNDED

    def run(self, search: Search) -> Iterator[None]:
        """Call the solver once. The clock starts when its input is ready."""
        search = SolverView(search)
        limit = search.stops.time_limit
        latest = None if limit is None else (1 + _LATE_SHARE) * limit + _LATE_SECONDS
        if callable(self.solver):
            # Without its name, a solver cannot look up the optimum.
            nameless = changed(search.problem, name="")
            search.budget.restart_clock()
            cities = self.solver(nameless, search.seed, limit)
        else:
            cities = _run_command(list(map(str, self.solver)), search, latest)
        if cities is not None and (latest is None or search.seconds <= latest):
            route = search.routes.checked(_without_return(cities), f"the tour of {self.name}")
            tour = search.routes.closed(route)
            search.record_tour(tour, evaluations=1)
            yield
        else:
            raise Stop("time_limit")


def _checked_command(command: Any) -> tuple[str, ...]:
    try:
        words = tuple(shlex.split(command) if isinstance(command, str) else map(os.fspath, command))
    except (TypeError, ValueError):
        raise InputError(
            f"solver must be a function or a command's words, not {quoted(command)}."
        ) from None
    if not any("{problem}" in word for word in words):
        raise InputError("A solver's command needs {problem} where the TSPLIB file goes.")
    return words


def _run_command(words: list[str], search: SolverView, latest: float | None) -> Any:
    """Return the cities in the program's order, or None if it came too late."""
    problem, limit = search.problem, search.stops.time_limit
    if limit is None and any("{time_limit}" in word for word in words):
        raise InputError("The command has {time_limit}, but no time limit is set.")
    if shutil.which(words[0]) is None:
        raise InputError(f"There is no program {quoted(words[0])}.")
    with scratch_folder() as folder:
        problem_file, tour_file, output, errors = (
            Path(folder, name) for name in ("problem.tsp", "result.tour", "output", "errors")
        )
        with writing(problem_file):
            problem_file.write_text(tsplib_problem(problem, required_edges(problem)), "ascii")
            output.touch()
            errors.touch()
        values = {
            "problem": problem_file,
            "tour": tour_file,
            "seed": search.seed,
            "time_limit": f"{limit or 0:g}",
        }
        command = [_PLACEHOLDER.sub(lambda match: str(values[match[1]]), word) for word in words]
        search.budget.restart_clock()
        with output.open("wb") as stdout, errors.open("wb") as stderr:
            try:
                status = subprocess.run(
                    command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr, timeout=latest
                ).returncode
            except subprocess.TimeoutExpired:
                return None
        answer = tour_file if any("{tour}" in word for word in words) else output
        if status or not answer.exists():
            last = printable(errors.read_bytes()[-300:].decode(errors="replace")).strip()
            raise InputError(
                f"{words[0]} ended with status {status}{'' if status else ', and wrote no tour'}. "
                f"{last}"
            )
        try:
            tour = read_tour(answer)
        except InputError as error:
            raise InputError(str(error).replace(str(answer), f"the tour of {words[0]}")) from None
    if problem.closed or len(tour) != len(problem) + 1:
        return tour
    cities = np.roll(tour, -int(tour.argmax()))[1:]
    return cities[::-1] if problem.symmetric and route_fault(problem, cities) else cities


def _without_return(cities: Any) -> Any:
    is_listed = isinstance(cities, list | tuple | np.ndarray) and np.ndim(cities) == 1
    return cities[:-1] if is_listed and len(cities) > 1 and cities[0] == cities[-1] else cities
