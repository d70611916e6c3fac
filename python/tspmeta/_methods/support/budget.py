"""What the strong methods need of a search's clock and record."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from tspmeta._driver.search import Search, record_tour
from tspmeta._driver.stops import Stop
from tspmeta.operators._costs import Tours


def seconds_left(search: Search) -> float:
    """Return the time until the limit; inf without one."""
    limit = search.stops.time_limit
    return math.inf if limit is None else limit - search.seconds


@contextmanager
def record_if_interrupted(search: Search, tour: Callable[[], Tours]) -> Iterator[None]:
    """Record a native search's tour if the clock or Ctrl-C ends a block."""
    try:
        yield
    except BaseException:
        # Another stop must not hide why the block ended.
        with suppress(Stop):
            record_tour(search, tour(), evaluations=0)
        raise
