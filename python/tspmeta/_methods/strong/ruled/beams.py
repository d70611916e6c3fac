"""Beam searches of growing width, the last of which is a proof."""

from collections.abc import Iterator

from tspmeta._driver.objective import Score
from tspmeta._driver.ruled_view import RuledView
from tspmeta._native import rules as native
from tspmeta._system.machine import memory_share

_MOST_BYTES = 2 << 30
_FIRST_PROVING_WIDTH = 500
_FIRST_GUESSING_WIDTH = 30
_LEAST_WIDENING = 1.5
_MOST_WIDENING = 4
# The share of the effort for beams while they are ahead of annealing, and while they are not.
_LEADING_SHARE = 0.85
_TRAILING_SHARE = 0.06
_LABEL_SECONDS = 5e-7
_SECONDS_PER_PAIR = 3e-8
_SECONDS_PER_TRIPLE = 2e-10


def set_up_seconds(search: RuledView) -> float:
    """Return about how long the bounds take to find; inf where they would need too much memory."""
    cities = len(search.problem)
    if cities > native.MOST_PROVEN_CITIES:
        return float("inf")
    return cities**2 * (_SECONDS_PER_PAIR + _SECONDS_PER_TRIPLE * cities * search.rules.has_windows)


class Beams:
    """Searches for a route that is better than the best so far.

    Attributes:
        width: That of the last search.
        seconds: The time that it took.
        is_complete: Whether a search has shown that there is no better route.
        is_too_large: Whether memory would not allow a wider one.
    """

    def __init__(self, search: RuledView) -> None:
        self._search, self._beam = search, native.Beam(search.objective)
        self._has_clock = search.stops.time_limit is not None
        self.width, self.seconds = 0, 0.0
        self.is_complete = self.is_too_large = False
        # The best scores that beams and that annealing have reached by themselves.
        self._score: Score | None = None
        self._rival = search.ledger.score
        # The last search's effort and all efforts, in seconds: real ones, or without a clock usual.
        self._effort = self._total_effort = 0.0

    @property
    def are_ahead(self) -> bool:
        """Whether a beam has found a better route than annealing has."""
        if self._score is None or self.is_too_large:
            return False
        return self._rival is None or self._score < self._rival

    def note_rival(self, score: Score) -> None:
        """Note what annealing has reached."""
        self._rival = min(score, self._rival or score)

    def begin(self, is_guide: bool) -> Iterator[None]:
        """Try for a cheap proof, and with `is_guide` for a good route."""
        self.run(_FIRST_PROVING_WIDTH, is_for_proof=True)
        yield
        if is_guide:
            self.run(_FIRST_GUESSING_WIDTH, is_for_proof=False)
            yield

    def seconds_for_others(self, seconds: float) -> float:
        """Return how much of the time left annealing may have before the next beam."""
        if self.are_ahead:
            return min(seconds, self._search.seconds) * (1 - _LEADING_SHARE)
        return seconds * (1 - _TRAILING_SHARE)

    def catch_up(self, usual_seconds_of_others: float, reserved_seconds: float) -> Iterator[None]:
        """Run wider beams while they have had less than their share of the effort."""
        search = self._search
        while not (self.is_too_large or self.is_complete):
            share = _LEADING_SHARE if self.are_ahead else _TRAILING_SHARE
            others = (
                search.seconds - self._total_effort if self._has_clock else usual_seconds_of_others
            )
            allowed = others * share / (1 - share) - self._total_effort
            if self._has_clock:
                allowed = min(allowed, search.budget.seconds_left - reserved_seconds)
            widening = min(_MOST_WIDENING, 0.8 * allowed / max(self._effort, 1e-4))
            if widening < _LEAST_WIDENING:
                return
            self.run(int(self.width * widening), is_for_proof=not self.are_ahead)
            yield

    def run(self, width: int, is_for_proof: bool) -> None:
        """Search once. If only a proof is wanted, give up as soon as the beam is full."""
        search, began = self._search, self._search.seconds
        most_bytes = memory_share(min(_MOST_BYTES, width * (2_000 + 20 * len(search.problem))))
        route, self.is_complete, self.is_too_large, labels = self._beam.search(
            search.ledger.leader, width, most_bytes, is_for_proof
        )
        self.width, self.seconds = width, search.seconds - began
        self._effort = self.seconds if self._has_clock else labels * _LABEL_SECONDS
        self._total_effort += self._effort
        search.budget.evaluations += search.budget.evaluations_left > 0
        if route is not None:
            self._score = search.score(route)
            search.ledger.offer_route(route)
        # The user's own numbers may refuse a route that lies within rounding of a limit.
        if self.is_complete and (route is None or self._score == search.ledger.score):
            search.ledger.record_no_better()
        search.budget.check()
