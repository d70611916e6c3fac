"""The set-up that `ils`, `eax` and `auto` share: a first tour and the candidate edges."""

from tspmeta._native import search as native
from tspmeta._search import Search

BYTES_PER_CITY = 700
"""The peak memory of the set-up and one Lin-Kernighan search."""

_ASCENT_ROUNDS = 40
_ASCENT_SHARE = 0.08
_ROUNDS_IN_TIME_OF_SKETCH = 25


def candidate_graph(search: Search) -> native.Graph:
    """Record a rough tour at once, then choose candidates by as long an ascent as time allows."""
    started = search._seconds
    sketch = native.Sketch(search.costs.native)
    # The sketch's time tells how fast this machine is on this problem.
    round_seconds = (search._seconds - started) / _ROUNDS_IN_TIME_OF_SKETCH
    search._offer(sketch.tour())
    affordable = _ASCENT_SHARE * search._seconds_left / max(round_seconds, 1e-9)
    import os
    rounds = int(min(int(os.environ.get("R", _ASCENT_ROUNDS)), affordable))
    # The first few rounds overshoot, so they do more harm than good.
    return sketch.into_graph(rounds if rounds >= 8 else 0)
