"""How annealing, crossover, beams and the search for plain tours share the effort."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from tspmeta._driver.objective import Score
from tspmeta._driver.ruled_view import RuledView
from tspmeta._driver.stops import is_bounded
from tspmeta._methods.strong.ruled import free_order
from tspmeta._methods.strong.ruled.annealing import Annealing
from tspmeta._methods.strong.ruled.beams import Beams, set_up_seconds
from tspmeta._methods.strong.ruled.free_order import PlainSearch


class Recipe(NamedTuple):
    """A population. Steps are for each choice."""

    steps: float
    most_members: int
    usual_members: int
    usual_steps: float
    annealing_share: float


# Crossover does most where any order is allowed. Elsewhere it breaks too many rules.
_FOR_FREE_ORDER = Recipe(
    steps=2.5, most_members=100, usual_members=16, usual_steps=4, annealing_share=0.4
)
_FOR_RULED_ORDER = Recipe(
    steps=300, most_members=8, usual_members=2, usual_steps=30, annealing_share=0.95
)
_FIRST_STEPS = 3
_MOST_USUAL_STEPS = 150_000
_GROWTH = 1.5
# The end of a time limit goes to the best route, from this point of the cooling on.
_LAST_SHARE = 0.08
_POLISHING_COOLNESS = 0.6
_UNSETTLED_SHARE = 0.7
_FEWEST_SETTLING_STEPS = 100
_FEWEST_REORDERED = 300

_FIRST_WIDTH = 500
_FIRST_GUESSING_WIDTH = 30
_WIDENING = 4
# The share of the effort for beams while they are ahead of annealing, and while they are not.
_LEADING_SHARE = 0.85
_TRAILING_SHARE = 0.06
# Without a clock to steer by, efforts are compared by these usual times.
_STEP_SECONDS = 1e-5
_LABEL_SECONDS = 3e-7
_USUAL_SET_UP_SECONDS = 0.1


def search_with_rules(search: RuledView, plain: PlainSearch) -> Iterator[None]:
    """Make `auto`'s search. `plain` is the one for problems without rules."""
    plan = Plan(search)
    yield from plan.begin()
    if free_order.is_order_free(search) and free_order.is_one_problem(search):
        yield from free_order.reorder(search, search.ledger.leader, plain)
    elif is_bounded(search.stops):
        yield from plan.go_on()
    else:
        yield from plan.make_usual_effort()


class Plan:
    """Gives turns to the searches of one run.

    Attributes:
        beams: None if they are not wanted, or their bounds would take too long.
    """

    def __init__(self, search: RuledView, has_beams: bool = True, batch: int | None = None) -> None:
        self._search, self._has_beams = search, has_beams
        self._has_clock = search.stops.time_limit is not None
        self._is_order_free = free_order.is_order_free(search)
        self._recipe = _FOR_FREE_ORDER if self._is_order_free else _FOR_RULED_ORDER
        self._choices, self._annealing = search.rules.choice_count, Annealing(search, batch)
        self.beams: Beams | None = None
        self._annealed: Score | None = None
        self._beam_seconds = 0.0
        self._has_ranks = bool(search.rules.stated.prizes) or search.rules.stated.allow_late

    def begin(self) -> Iterator[None]:
        """Find a first route, and prove it if that is cheap."""
        search, ledger = self._search, self._search.ledger
        if search.reserve is not None:
            ledger.offer(search.costs, search.reserve)
        seconds = search.budget.seconds_left / 10
        is_hurried = self._has_clock and seconds < _FIRST_STEPS * self._choices * _STEP_SECONDS
        yield from self._annealing.add(
            1,
            _FIRST_STEPS * self._choices,
            seconds if is_hurried else None,
            ledger.leader,
            _POLISHING_COOLNESS,
        )
        self._settle()
        self._annealed = ledger.score
        if self._has_beams and set_up_seconds(search) < (
            seconds if self._has_clock else _USUAL_SET_UP_SECONDS
        ):
            self.beams = Beams(search)
            self.beams.run(_FIRST_WIDTH, is_for_proof=True)
            yield
            # A beam judges by the length so far, which says most where few orders are allowed.
            if not (search.rules.may_skip or self._is_order_free or search.rules.has_windows):
                self.beams.run(_FIRST_GUESSING_WIDTH, is_for_proof=False)
                yield

    def make_usual_effort(self) -> Iterator[None]:
        """Make one round, whose size suits the problem's."""
        recipe = self._recipe
        steps = min(recipe.usual_steps * self._choices, _MOST_USUAL_STEPS)
        members = min(recipe.usual_members, max(1, int(2 * _MOST_USUAL_STEPS / steps)))
        yield from self._counted_round(members, steps)
        yield from self._polish(steps / 4)

    def go_on(self) -> Iterator[None]:
        """Make ever longer rounds. With a time limit, they are sized to end with it."""
        budget, recipe = self._search.budget, self._recipe
        last_seconds = _LAST_SHARE * budget.seconds_left
        for number in itertools.count():
            growth = _GROWTH ** min(number, 100)
            if not self._has_clock:
                yield from self._counted_round(
                    recipe.usual_members, recipe.usual_steps * self._choices * growth
                )
                yield from self._polish(recipe.usual_steps * self._choices / 4)
            elif (seconds := budget.seconds_left - last_seconds) < last_seconds:
                yield from self._polish(math.inf, budget.seconds_left)
            else:
                if self.are_beams_ahead():
                    seconds = min(seconds, self._search.seconds) * (1 - _LEADING_SHARE)
                yield from self._timed_round(
                    recipe.steps * self._choices * growth,
                    seconds * (1 - _TRAILING_SHARE * bool(self.beams)),
                )
                yield from self._widen_beams(last_seconds)

    def are_beams_ahead(self) -> bool:
        """Tell whether a beam has found a better route than annealing has by itself."""
        found = self.beams.score if self.beams and not self.beams.is_too_large else None
        return found is not None and (self._annealed is None or found < self._annealed)

    def _counted_round(self, members: int, steps: float) -> Iterator[None]:
        self._annealing.clear()
        yield from self._annealing.add(members, steps)
        yield from self._breed_and_merge(math.inf)
        yield from self._widen_beams(0)

    def _timed_round(self, steps: float, seconds: float) -> Iterator[None]:
        """Anneal as many members of about so many steps as leave time to breed them."""
        search, annealing, recipe = self._search, self._annealing, self._recipe
        threads, began = search.budget.context.threads, search.seconds
        seeding_end = began + recipe.annealing_share * seconds
        annealing.clear()
        while len(annealing) < recipe.most_members and (left := seeding_end - search.seconds) > 0:
            turns = left * annealing.speed / steps
            if len(annealing) and turns < 0.3:
                break
            yield from annealing.add(threads, steps, left / max(1, round(turns)))
        yield from self._breed_and_merge(began + seconds - search.seconds)

    def _breed_and_merge(self, seconds: float) -> Iterator[None]:
        search, annealing = self._search, self._annealing
        end, earlier = search.seconds + seconds, search.ledger.leader
        yield from annealing.breed(seconds)
        route = annealing.best()
        self._annealed = min(search.score(route), self._annealed or search.score(route))
        if self._is_order_free and len(route) >= _FEWEST_REORDERED:
            yield from free_order.reorder(search, route, free_order.kicks(len(route) // 4))
        annealing.keep_best(2)
        yield from annealing.add(1, 1, start=earlier, coolness=1)
        yield from annealing.breed(max(end - search.seconds, seconds / 50))
        self._settle()

    def _polish(self, steps: float, seconds: float | None = None) -> Iterator[None]:
        search = self._search
        self._annealing.keep_best(1)
        count = search.budget.context.threads if self._has_clock else 1
        seconds = seconds and seconds * (_UNSETTLED_SHARE if self._has_ranks else 1)
        yield from self._annealing.add(
            count, steps, seconds, search.ledger.leader, _POLISHING_COOLNESS
        )
        self._settle()

    def _settle(self) -> None:
        if self._has_ranks:
            self._annealing.settle(_FEWEST_SETTLING_STEPS + self._choices // 4)

    def _widen_beams(self, reserved_seconds: float) -> Iterator[None]:
        """Run wider beams while they have had less than their share."""
        search, beams = self._search, self.beams
        while beams and not (beams.is_too_large or beams.is_complete):
            is_ahead = self.are_beams_ahead()
            share = _LEADING_SHARE if is_ahead else _TRAILING_SHARE
            others = (
                search.seconds - self._beam_seconds
                if self._has_clock
                else self._annealing.steps * _STEP_SECONDS
            )
            allowed = others * share / (1 - share) - self._beam_seconds
            if self._has_clock:
                allowed = min(allowed, search.budget.seconds_left - reserved_seconds)
            widening = min(_WIDENING, 0.8 * allowed / max(self._last_beam_seconds(beams), 1e-4))
            if widening < 1.5:
                return
            beams.run(int(beams.width * widening), is_for_proof=not is_ahead)
            self._beam_seconds += self._last_beam_seconds(beams)
            yield

    def _last_beam_seconds(self, beams: Beams) -> float:
        return beams.seconds if self._has_clock else beams.labels * _LABEL_SECONDS
