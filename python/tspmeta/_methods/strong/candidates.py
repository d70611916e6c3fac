"""The set-up that `ils`, `eax` and `auto` share: a first tour and the candidate edges."""

from tspmeta._driver.search import Search
from tspmeta._methods.support.budget import record_tour, seconds_left
from tspmeta._native import search as native

BYTES_PER_CITY = 700
"""The peak memory of the set-up and one Lin-Kernighan search."""

_ASCENT_SHARE = 0.08
_ROUNDS_IN_TIME_OF_SKETCH = 20
_FEWEST_ROUNDS = 8


def candidate_graph(search: Search, ascent: bool = True) -> native.Graph:
    """Record a rough tour at once, then choose candidates by as long an ascent as time allows.

    The ascent makes each descent better, but also makes descents end in more similar tours.
    """
    started = search.seconds
    sketch = native.Sketch(search.costs)
    # The sketch's time tells how fast this machine is on this problem.
    round_seconds = (search.seconds - started) / _ROUNDS_IN_TIME_OF_SKETCH
    record_tour(search, sketch.tour(), evaluations=0)
    cities = len(search.costs)
    wanted = min(max(25, cities // 1_000), 6_000_000 // cities) if ascent else 0
    rounds = int(min(wanted, _ASCENT_SHARE * seconds_left(search) / max(round_seconds, 1e-9)))
    # The first few rounds overshoot, so alone they do more harm than good.
    return sketch.graph(rounds if rounds >= _FEWEST_ROUNDS else 0)
