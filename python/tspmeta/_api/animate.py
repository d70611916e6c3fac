"""`animate`, a run as a moving picture."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np

from tspmeta._api.result import Interrupted, Result
from tspmeta._api.solve import as_problem
from tspmeta._api.steps import steps
from tspmeta._driver.steps import Step
from tspmeta._io.atomic import check_writable, write_atomically
from tspmeta._methods.registry import MethodLike
from tspmeta._model.problem import Problem, rules_in
from tspmeta._plot.animation import Curve, Frame, animation, common_edges
from tspmeta._system.errors import InputError
from tspmeta._system.extras import require
from tspmeta._system.numbers import checked_integer


def animate(
    problem: Problem | str | os.PathLike[str],
    method: MethodLike,
    path: str | os.PathLike[str],
    *,
    frames: int = 60,
    **options: Any,
) -> Result:
    """Solve, and draw the run as a GIF: the best tour, the population's edges and the curve.

    It needs `tspmeta[plot]`. After Ctrl-C the run so far is drawn.

    Args:
        problem: A problem, or the path of a file to read.
        method: What `solve` takes.
        path: The file to write; its name ends in .gif.
        frames: The most frames. They lie closer together early in the run, where most changes.
        options: Any other arguments of `solve`.
    """
    check_animation(path)
    film = Film(as_problem(problem), frames)
    try:
        result = film.solve(method, **options)
    except Interrupted as interruption:
        if interruption.result is not None:
            film.save(interruption.result, path)
        raise
    film.save(result, path)
    return result


def check_animation(path: str | os.PathLike[str]) -> None:
    """Raise now whatever would keep an animation from being saved at `path`."""
    if Path(path).suffix.lower() != ".gif":
        raise InputError(f"Cannot write {path}: an animation's name must end in .gif.")
    require("matplotlib", extra="plot")
    check_writable(path)


class Film:
    """Keeps a bounded number of frames of a run whose length is not known."""

    def __init__(self, problem: Problem, frames: int = 60) -> None:
        self._problem, self._most = problem, checked_integer(frames, "frames", 2)
        rules = rules_in(problem)
        self._prizes = rules if rules and rules.stated.prizes else None
        self._frames: list[Frame] = []
        self._curve: list[tuple[int, float, float]] = []
        self._last: Step | None = None
        # Frames are at least this far apart, in the square root of the iteration.
        self._spacing = 0.0

    def solve(self, method: MethodLike, **options: Any) -> Result:
        """Run the method, and watch it."""
        run = steps(self._problem, method, **options)
        try:
            while True:
                step = next(run)
                try:
                    self._add(step)
                except KeyboardInterrupt as interruption:
                    # The run turns it into `Interrupted`, with its best route.
                    run.throw(interruption)
        except StopIteration as end:
            result: Result = end.value
            return result

    def save(self, result: Result, path: str | os.PathLike[str]) -> None:
        """Draw what was watched, up to the result."""
        tours = result.tour[None] if self._last is None else self._last.tours
        edges = common_edges(self._problem, tours)
        last = Frame(result.iterations, result.length, result.tour, *edges)
        value = result.prize if self._prizes else result.length
        points = self._curve or [(last.iteration, value, value)]
        earlier = [frame for frame in self._frames if frame.iteration < last.iteration]
        if len(earlier) >= self._most:
            wanted = np.linspace(1, earlier[-1].iteration ** 0.5, self._most)[:-1] ** 2
            spots = np.searchsorted([frame.iteration for frame in earlier], wanted)
            earlier = [earlier[spot] for spot in np.unique(spots)]
        frames = [*earlier, last]
        iterations, best, median = np.array(points, dtype=np.float64).T
        curve = Curve(iterations, best, median, "prize" if self._prizes else "length")
        write_atomically(path, animation(self._problem, result.method, frames, curve))

    def _add(self, step: Step) -> None:
        best, values = step.length, step.lengths
        if self._prizes:
            best = np.inf if step.tour is None else self._prizes.prize_of(step.tour)
            values = np.array([self._prizes.prize_of(tour[tour >= 0]) for tour in step.tours])
        median = float(np.median(values)) if len(values) else best
        self._curve.append((step.iteration, best, median))
        self._last = step
        if not self._frames or self._is_due(self._frames[-1], step.iteration):
            edges = common_edges(self._problem, step.tours)
            self._frames.append(Frame(step.iteration, step.length, step.tour, *edges))
        if len(self._frames) > 3 * self._most:
            self._spacing = step.iteration**0.5 / (2 * self._most)
            thinned = self._frames[:1]
            for frame in self._frames:
                if self._is_due(thinned[-1], frame.iteration):
                    thinned.append(frame)
            self._frames = thinned

    def _is_due(self, previous: Frame, iteration: int) -> bool:
        return bool(iteration**0.5 - previous.iteration**0.5 > self._spacing)
