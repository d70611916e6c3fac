"""The moves of sparrow search. Equations are numbered as in Wu, Fu, Pei and Dong (2021)."""

from numpy.typing import ArrayLike

from tspmeta._native import methods
from tspmeta.operators._arguments import Reals, indices, integers, real, reals, stream_seed, whole
from tspmeta.operators._backend import host, twinned


@twinned
def scrounge(
    keys: ArrayLike,
    ranking: ArrayLike,
    producers: int,
    leader: int,
    seed: int,
    *,
    threads: int | None = None,
) -> Reals:
    """Eq. 5: new keys for the sparrows that `ranking` lists after so many `producers`."""
    flock = reals(keys, "keys"), indices(ranking, "ranking", ndim=1)
    roles = whole(producers, "producers", 0), whole(leader, "leader", 0)
    return methods.scrounge(host(threads), *flock, *roles, stream_seed(seed))


@twinned
def sine_cosine(
    keys: ArrayLike, best: ArrayLike, amplitude: float, seed: int, *, threads: int | None = None
) -> Reals:
    """Eq. 9: each row of keys after a step around `best`, with `amplitude` as r1."""
    rows = reals(keys, "keys"), reals(best, "best", ndim=1)
    return methods.sine_cosine(
        host(threads), *rows, real(amplitude, "amplitude"), stream_seed(seed)
    )


@twinned
def flee(
    keys: ArrayLike,
    lengths: ArrayLike,
    watchers: ArrayLike,
    seed: int,
    *,
    threads: int | None = None,
) -> Reals:
    """Eq. 6: new keys for the sparrows that `watchers` lists."""
    flock = reals(keys, "keys"), integers(lengths, "lengths"), indices(watchers, "watchers", ndim=1)
    return methods.flee(host(threads), *flock, stream_seed(seed))
