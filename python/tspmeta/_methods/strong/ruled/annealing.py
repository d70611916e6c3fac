"""Routes that are annealed by ruin and recreate, and then bred by edge assembly crossover."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from tspmeta._driver.ruled_ledger import NO_CITIES
from tspmeta._driver.ruled_view import RuledView
from tspmeta._native import rules as native
from tspmeta.operators._costs import Tours

STEP_SECONDS = 2e-5
"""The usual time of a step, by which efforts are compared without a clock."""

_FEWEST_BATCH_STEPS = 500
_CHILDREN = 15
_IDLE_GENERATIONS = 5
# Over this last share of its time, a population shrinks to two, so that it converges.
_SHRINKING_SHARE = 0.4


class Annealing:
    """One population at a time.

    Attributes:
        speed: The steps that a member makes in a second; 0 before the first.
        steps: All steps and children so far.
    """

    def __init__(self, search: RuledView, batch: int | None = None) -> None:
        self._search, self.speed, self.steps = search, 0.0, 0
        self._batch = batch or max(_FEWEST_BATCH_STEPS, search.rules.choice_count // 2)

    @cached_property
    def _candidates(self) -> native.Candidates:
        return native.Candidates(self._search.objective)

    @cached_property
    def _members(self) -> native.Annealers:
        return native.Annealers(self._candidates)

    def __len__(self) -> int:
        return len(self._members)

    def best(self) -> Tours:
        """Return the population's best route."""
        return self._members.best()

    def clear(self) -> None:
        """Begin a new population."""
        self._members = native.Annealers(self._candidates)

    def add(
        self,
        count: int,
        steps: float,
        seconds: float | None = None,
        start: Tours = NO_CITIES,
        coolness: float = 0,
    ) -> Iterator[None]:
        """Anneal new members side by side, from `coolness` to 1, and yield after each batch.

        With `seconds`, that takes so long in place of so many steps.
        """
        search, members, first = self._search, self._members, len(self._members)
        members.add(start, count, self._is_hopelessly_late(), search.draw_seed())
        began = search.seconds
        with self._recording():
            members.advance(first, 0, coolness, coolness)
        ready, share, done = search.seconds, 0.0, 0
        while share < 1:
            if seconds is not None:
                steps = max(0.0, began + seconds - ready) * (self.speed or 1 / STEP_SECONDS)
            batch = search.afford(max(1, min(self._batch, math.ceil((1 - share) * steps))), count)
            end = min(1, share + batch / max(steps, 1))
            with self._recording(batch * count):
                members.advance(
                    first, batch, *(coolness + (1 - coolness) * at for at in (share, end))
                )
            done, spent = done + batch, max(search.seconds - ready, 1e-9)
            self.speed = done / spent
            share = (
                end if seconds is None or end == 1 else spent / max(began + seconds - ready, 1e-9)
            )
            yield

    def breed(self, seconds: float = math.inf) -> Iterator[None]:
        """Cross the members until none gains, or for so long, and yield after each generation."""
        search, members = self._search, self._members
        end, size, idle = search.seconds + seconds, len(members), 0
        while size > 1 and idle < _IDLE_GENERATIONS and (left := end - search.seconds) > 0:
            if left < _SHRINKING_SHARE * seconds:
                members.cull(2 + int(size * left / (_SHRINKING_SHARE * seconds)))
            children = search.afford(_CHILDREN, len(members))
            with self._recording():
                made, gained = members.breed(children, search.draw_seed())
                search.budget.evaluations += made
            self.steps += made
            idle = 0 if gained else idle + 1
            yield

    def settle(self, steps: int) -> None:
        """Keep the best member, and let it take what it left out only for its prices."""
        steps = self._search.afford(steps)
        with self._recording(steps):
            self._members.settle(steps)

    def keep_best(self, count: int) -> None:
        """Drop all but some members."""
        self._members.cull(count)

    @contextmanager
    def _recording(self, steps: int = 0) -> Iterator[None]:
        with self._search.record_route_if_interrupted(self.best):
            yield
        self.steps += steps
        self._search.record_route(self.best(), steps)

    def _is_hopelessly_late(self) -> bool:
        """Once a run has failed to be on time, later ones aim to be least late."""
        score = self._search.ledger.score
        return bool(
            self.speed and self._search.rules.stated.allow_late and score and score.lateness
        )
