"""The Held-Karp bound: exactly by linear programming, or nearly by an ascent on 1-trees."""

from collections.abc import Iterator

from tspmeta._driver.search import SolverView
from tspmeta._methods.strong import chained
from tspmeta._methods.strong.cutting.highs import NoSolver
from tspmeta._methods.strong.cutting.tree import Tree
from tspmeta._methods.strong.small import ports
from tspmeta._native import proof
from tspmeta._system.machine import require_memory

MOST_PROGRAMME_PORTS = 2_500
"""Beyond this the ascent is the quicker, and its memory stays linear."""

# Rounds of ascent times cities; what a few seconds pay for.
_WORK = 6_000_000
_FEWEST_ROUNDS = 120
_MOST_ROUNDS = 3_000
_ROUND_SECONDS_PER_PORT = 3e-7
_ASCENT_BYTES_PER_PORT = 700
# Long straight rows of cities make the programme tail off. It gets work in proportion to what
# it could still gain, and a few minutes at most.
_LEAST_WORK = 1e7
_WORK_PER_GAP = 1e10
_WIDEST_GAP = 0.05
_NEGLIGIBLE_GAP = 5e-4


def held_karp(search: SolverView) -> Iterator[None]:
    """Record the bound, by the means that suits the size."""
    if ports(search) > MOST_PROGRAMME_PORTS:
        bound_by_ascent(search, float("inf"))
        return
    _, chain, _ = chained.first_descent(search)
    chained.advance(search, chain, len(search.costs) // 4)
    try:
        tree = Tree(search)
    except NoSolver:
        bound_by_ascent(search, float("inf"))
        return
    for _ in tree.forbid_subtours():
        yield
        gap = search.relative_gap
        if gap < _NEGLIGIBLE_GAP and not tree.work:
            return
        if tree.work > max(_LEAST_WORK, _WORK_PER_GAP * min(_WIDEST_GAP, gap)):
            bound_by_ascent(search, float("inf"))
            return


def bound_by_ascent(search: SolverView, seconds: float) -> None:
    """Record the bound of an ascent that takes a few seconds at most, or about `seconds`."""
    require_memory(
        _ASCENT_BYTES_PER_PORT * ports(search), f"A bound for {len(search.problem):,} cities"
    )
    usual = min(_MOST_ROUNDS, max(_FEWEST_ROUNDS, _WORK // len(search.costs)))
    rounds = min(usual, max(0.0, seconds) / (_ROUND_SECONDS_PER_PORT * ports(search)))
    if (bound := proof.lower_bound(search.costs, max(1, int(rounds)))) is not None:
        search.record_bound(bound)


def easy_proof_seconds(search: SolverView) -> float:
    """Return about how long an easy proof takes. Hard ones take a hundred times as long."""
    return programme_seconds(search) + 5e-6 * ports(search) ** 2


def programme_seconds(search: SolverView) -> float:
    """Return about how long the linear programme needs to reach the bound, its import included."""
    return 0.1 + 2e-4 * ports(search) + 1e-7 * ports(search) ** 2
