"""The steps of chained Lin-Kernighan, which all our solvers use."""

import itertools
from collections.abc import Iterator

from tspmeta._driver.search import SolverView
from tspmeta._methods.strong.candidates import candidate_graph
from tspmeta._native import measure
from tspmeta._native import search as native


def first_descent(search: SolverView) -> tuple[native.Graph, native.Chain, float]:
    """Set up and descend once. Return the graph, the chain and the seconds of the descent."""
    began = search.seconds
    graph = candidate_graph(search)
    ready = search.seconds
    chain = native.Chain(graph, search.initial, search.draw_seed())
    # A deep descent takes about as long as the set-up. Cut short, it would leave whole areas rough.
    if search.costs.symmetric and search.budget.seconds_left < ready - began:
        with search.record_if_interrupted(chain.tour):
            chain.shallow_descent()
    advance(search, chain, kicks=0)
    return graph, chain, search.seconds - ready


def kick_for_ever(
    search: SolverView, graph: native.Graph, chain: native.Chain, kicks: int | None = None
) -> Iterator[None]:
    """Yield after each batch of kicks."""
    while True:
        advance(search, chain, kicks or batch_size(graph))
        yield


def kick_the_best(
    search: SolverView, graph: native.Graph, chain: native.Chain, batches: int | None = None
) -> Iterator[None]:
    """Kick the best tour, wherever it came from, for so many batches or for ever."""
    if search.best_length < measure.tour_length(search.costs, chain.tour()):
        chain = native.Chain(graph, search.best, search.draw_seed())
    return itertools.islice(kick_for_ever(search, graph, chain), batches)


def batch_size(graph: native.Graph) -> int:
    """Return enough kicks to make a batch's O(n) bookkeeping negligible."""
    return max(200, len(graph) // 8)


def advance(search: SolverView, chain: native.Chain, kicks: int) -> None:
    """Descend and kick, and record the tour even if the clock or Ctrl-C cuts that short."""
    kicks = search.afford(kicks)
    with search.record_if_interrupted(chain.tour):
        chain.advance(kicks, search.draw_seed())
    search.record_tour(chain.tour(), max(1, kicks))
