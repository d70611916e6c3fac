"""The Held-Karp bound: exactly by linear programming, or nearly by an ascent on 1-trees."""

from collections.abc import Iterator

from tspmeta._driver.search import Search, record_bound, relative_gap
from tspmeta._methods.strong import ils
from tspmeta._methods.strong.cutting.tree import Tree
from tspmeta._methods.strong.small import ports
from tspmeta._native import proof

MOST_PROGRAMME_PORTS = 2_500
"""Beyond this the ascent is the quicker, and its memory stays linear."""

# Rounds of ascent times cities; what a few seconds pay for.
_WORK = 6_000_000
_FEWEST_ROUNDS = 120
_MOST_ROUNDS = 3_000
_ROUND_SECONDS_PER_PORT = 3e-7
# Long straight rows of cities make the programme tail off. It gets work in proportion to what
# it could still gain, and a few minutes at most.
_LEAST_WORK = 1e7
_WORK_PER_GAP = 1e10
_WIDEST_GAP = 0.05
_NEGLIGIBLE_GAP = 5e-4


def held_karp(search: Search) -> Iterator[None]:
    """Record the bound, by the means that suits the size."""
    if ports(search) > MOST_PROGRAMME_PORTS:
        bound_by_ascent(search, float("inf"))
        return
    _, chain, _ = ils.first_descent(search)
    ils.advance(search, chain, len(search.costs) // 4)
    tree = Tree(search)
    for _ in tree.forbid_subtours():
        yield
        gap = relative_gap(search)
        if gap < _NEGLIGIBLE_GAP and not tree.work:
            return
        if tree.work > max(_LEAST_WORK, _WORK_PER_GAP * min(_WIDEST_GAP, gap)):
            bound_by_ascent(search, float("inf"))
            return


def bound_by_ascent(search: Search, seconds: float) -> None:
    """Record the bound of an ascent that takes a few seconds at most, or about `seconds`."""
    usual = min(_MOST_ROUNDS, max(_FEWEST_ROUNDS, _WORK // len(search.costs)))
    rounds = min(usual, max(0.0, seconds) / (_ROUND_SECONDS_PER_PORT * ports(search)))
    if (bound := proof.lower_bound(search.costs, max(1, int(rounds)))) is not None:
        record_bound(search, bound)


def programme_seconds(search: Search) -> float:
    """Return about how long the linear programme needs to reach the bound, its import included."""
    return 0.1 + 2e-4 * ports(search) + 1e-7 * ports(search) ** 2
