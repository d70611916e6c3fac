"""Beam searches of growing width, the last of which is a proof."""

from tspmeta._driver.objective import Score
from tspmeta._driver.ruled_view import RuledView
from tspmeta._native import rules as native
from tspmeta._system.machine import memory_share

_MOST_CITIES = 3_000
_MOST_BYTES = 2 << 30
_SECONDS_PER_PAIR = 3e-8
_SECONDS_PER_TRIPLE = 2e-10


def set_up_seconds(search: RuledView) -> float:
    """Return about how long the bounds take to find; inf where they would need too much memory."""
    cities = len(search.problem)
    if cities > _MOST_CITIES:
        return float("inf")
    return cities**2 * (_SECONDS_PER_PAIR + _SECONDS_PER_TRIPLE * cities * search.rules.has_windows)


class Beams:
    """Searches for a route that is better than the best so far.

    Attributes:
        width: That of the last search.
        labels: The partial routes that it made.
        seconds: The time that it took.
        score: That of the best route that any beam has found.
        is_complete: Whether a search has shown that there is no better route.
        is_too_large: Whether memory would not allow a wider one.
    """

    def __init__(self, search: RuledView) -> None:
        self._search, self._beam = search, native.Beam(search.objective)
        self.width, self.labels, self.seconds = 0, 0, 0.0
        self.is_complete = self.is_too_large = False
        self.score: Score | None = None

    def run(self, width: int, is_for_proof: bool) -> None:
        """Search once. If only a proof is wanted, give up as soon as the beam is full."""
        search, began = self._search, self._search.seconds
        most_bytes = memory_share(min(_MOST_BYTES, width * (2_000 + 20 * len(search.problem))))
        route, self.is_complete, self.is_too_large, self.labels = self._beam.search(
            search.ledger.leader, width, most_bytes, is_for_proof
        )
        self.width, self.seconds = width, search.seconds - began
        search.budget.evaluations += search.budget.evaluations_left > 0
        if route is not None:
            self.score = search.score(route)
            search.ledger.offer_route(route)
        if self.is_complete:
            search.ledger.record_no_better()
        search.budget.check()
