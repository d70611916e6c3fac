"""How annealing, crossover, beams and the search for plain tours share the effort."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from tspmeta._driver.ruled_view import RuledView
from tspmeta._driver.stops import is_bounded
from tspmeta._methods.strong.ruled import free_order
from tspmeta._methods.strong.ruled.annealing import STEP_SECONDS, Annealing
from tspmeta._methods.strong.ruled.beams import Beams, set_up_seconds
from tspmeta._methods.strong.ruled.free_order import PlainSearch


class Recipe(NamedTuple):
    """A population. Steps are for each member and choice.

    Attributes:
        steps: As many as are worth making. Time beyond them goes to more members.
        fewest_steps: With time for fewer, the best route is refined in place of new ones.
        seeding_share: The share of a round's time that goes to annealing.
        usual_members, usual_steps: The population of a search without a stop.
    """

    steps: float
    fewest_steps: float
    most_members: int
    seeding_share: float
    usual_members: int
    usual_steps: float


# Crossover does most where any order is allowed. Elsewhere it breaks too many rules.
_FOR_FREE_ORDER = Recipe(2.5, 8, 100, 0.4, 16, 4)
_FOR_RULED_ORDER = Recipe(300, 15, 8, 0.95, 2, 30)
_FIRST_STEPS = 3
_MOST_USUAL_STEPS = 200_000
_GROWTH = 1.5
# From here on, a first route comes from a plain tour sooner than by insertion.
_MANY_CHOICES = 8_000
_FEWEST_REORDERED = 300
# The end of a time limit goes to the best route, from this point of the cooling on.
_LAST_SHARE = 0.08
_POLISHING_COOLNESS = 0.6
_SETTLING_SHARE = 0.3
_FEWEST_SETTLING_STEPS = 100
_USUAL_SET_UP_SECONDS = 0.1


def search_with_rules(search: RuledView, plain: PlainSearch) -> Iterator[None]:
    """Make `auto`'s search. `plain` is the one for problems without rules."""
    plan = Plan(search, plain)
    if free_order.is_order_free(search) and free_order.is_one_problem(search):
        yield from plan.leave_to(plain)
        return
    yield from plan.begin()
    yield from plan.go_on() if is_bounded(search.stops) else plan.make_usual_effort()


class Plan:
    """Gives turns to the searches of one run.

    Attributes:
        beams: None if they are not wanted, or their bounds would take too long.
    """

    def __init__(
        self,
        search: RuledView,
        plain: PlainSearch,
        has_beams: bool = True,
        batch: int | None = None,
    ) -> None:
        self._search, self._plain, self._has_beams = search, plain, has_beams
        self._has_clock = search.stops.time_limit is not None
        self._has_ranks = bool(search.rules.stated.prizes) or search.rules.stated.allow_late
        self._is_order_free = free_order.is_order_free(search)
        self._is_nearly_plain = free_order.is_nearly_plain(search)
        self._recipe = _FOR_FREE_ORDER if self._is_order_free else _FOR_RULED_ORDER
        self._choices, self._annealing = search.rules.choice_count, Annealing(search, batch)
        self.beams: Beams | None = None

    def leave_to(self, plain: PlainSearch) -> Iterator[None]:
        """Search one plain problem that holds all the rules."""
        search = self._search
        if self._choices < _FEWEST_REORDERED:
            yield from self.begin()
        elif search.initial is None:
            search.ledger.offer(search.costs, search.routes.closed(search.routes.one_pass_order()))
        is_warm = search.initial is not None or self._choices < _FEWEST_REORDERED
        yield from free_order.reorder(search, search.ledger.leader, plain, is_warm)

    def begin(self) -> Iterator[None]:
        """Find a first route, and prove it if that is cheap."""
        search, ledger, budget = self._search, self._search.ledger, self._search.budget
        if search.reserve is not None:
            ledger.offer(search.costs, search.reserve)
        if search.initial is None and self._is_nearly_plain:
            is_finite = self._has_clock or not is_bounded(search.stops)
            plain = self._plain if is_finite else free_order.kicks(self._choices)
            yield from free_order.decode_tours(search, plain, budget.seconds_left / 2)
        elif search.initial is None and self._choices >= _MANY_CHOICES:
            yield from free_order.decode_tours(search, free_order.kicks(0), budget.seconds_left / 2)
        steps, seconds = (
            min(_FIRST_STEPS * self._choices, _MOST_USUAL_STEPS / 10),
            budget.seconds_left / 10,
        )
        is_hurried = self._has_clock and seconds < 10 * steps * STEP_SECONDS
        yield from self._polish(steps, min(seconds, steps * STEP_SECONDS) if is_hurried else None)
        if self._has_beams and set_up_seconds(search) < (
            seconds if self._has_clock else _USUAL_SET_UP_SECONDS
        ):
            self.beams = Beams(search)
            # A beam judges by the length so far, which says most where few orders are allowed.
            is_guide = not (
                search.rules.may_skip or self._is_order_free or search.rules.has_windows
            )
            yield from self.beams.begin(is_guide)

    def make_usual_effort(self, growth: float = 1) -> Iterator[None]:
        """Make one round, whose size suits the problem's."""
        steps = growth * self._recipe.usual_steps * self._choices
        members = min(self._recipe.usual_members, int(growth * _MOST_USUAL_STEPS / steps))
        if self._is_nearly_plain or members < 2:
            yield from self._reorder(free_order.kicks(self._choices))
            yield from self._polish(min(steps, growth * _MOST_USUAL_STEPS))
            return
        self._annealing.clear()
        yield from self._annealing.add(members, steps)
        yield from self._breed_and_merge(math.inf)
        yield from self._widen_beams(0)
        yield from self._polish(steps / 4)

    def go_on(self) -> Iterator[None]:
        """Make ever longer rounds. With a time limit, they are sized to end with it."""
        budget, recipe = self._search.budget, self._recipe
        last_seconds = _LAST_SHARE * budget.seconds_left
        for number in itertools.count():
            growth, seconds = _GROWTH ** min(number, 100), budget.seconds_left - last_seconds
            is_short = seconds * self._annealing.speed < recipe.fewest_steps * self._choices
            if not self._has_clock:
                yield from self.make_usual_effort(growth)
            elif seconds < last_seconds:
                yield from self._polish(math.inf, budget.seconds_left)
            elif is_short or self._is_nearly_plain:
                with budget.share(seconds / 3):
                    yield from self._reorder(self._plain)
                yield from self._polish(math.inf, budget.seconds_left - last_seconds)
            else:
                if self.beams:
                    seconds = self.beams.seconds_for_others(seconds)
                yield from self._timed_round(recipe.steps * self._choices * growth, seconds)
                yield from self._widen_beams(last_seconds)

    def _timed_round(self, steps: float, seconds: float) -> Iterator[None]:
        """Anneal as many members of about so many steps as leave time to breed them."""
        search, annealing, recipe = self._search, self._annealing, self._recipe
        threads, began = search.budget.context.threads, search.seconds
        seeding_end = began + recipe.seeding_share * seconds
        annealing.clear()
        while not len(annealing) or (
            len(annealing) < recipe.most_members
            and (seeding_end - search.seconds) * annealing.speed > 0.3 * steps
        ):
            left = seeding_end - search.seconds
            yield from annealing.add(
                threads, steps, left / max(1, round(left * annealing.speed / steps))
            )
        yield from self._breed_and_merge(began + seconds - search.seconds)

    def _breed_and_merge(self, seconds: float) -> Iterator[None]:
        search, annealing = self._search, self._annealing
        end, earlier = search.seconds + seconds, search.ledger.leader
        yield from annealing.breed(seconds)
        if self.beams:
            self.beams.note_rival(search.score(annealing.best()))
        yield from self._reorder(free_order.kicks(len(earlier) // 4))
        annealing.keep_best(2)
        yield from annealing.add(1, 1, start=earlier, coolness=1)
        yield from annealing.breed(max(end - search.seconds, seconds / 50))
        self._settle()

    def _reorder(self, plain: PlainSearch) -> Iterator[None]:
        route = self._search.ledger.leader
        if self._is_order_free and len(route) >= _FEWEST_REORDERED:
            yield from free_order.reorder(self._search, route, plain)

    def _polish(self, steps: float, seconds: float | None = None) -> Iterator[None]:
        """Anneal the best route again, from a low temperature."""
        search = self._search
        self._annealing.keep_best(1)
        count = search.budget.context.threads if self._has_clock else 1
        if seconds is not None and self._has_ranks:
            seconds -= min(_SETTLING_SHARE * seconds, 3 * self._settling_steps * STEP_SECONDS)
        yield from self._annealing.add(
            count, steps, seconds, search.ledger.leader, _POLISHING_COOLNESS
        )
        self._settle()

    @property
    def _settling_steps(self) -> int:
        return _FEWEST_SETTLING_STEPS + self._choices // 4

    def _settle(self) -> None:
        if self._has_ranks:
            self._annealing.settle(self._settling_steps)

    def _widen_beams(self, reserved_seconds: float) -> Iterator[None]:
        if self.beams:
            yield from self.beams.catch_up(self._annealing.steps * STEP_SECONDS, reserved_seconds)
