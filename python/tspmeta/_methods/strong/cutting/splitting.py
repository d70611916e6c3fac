"""Strong branching: try several splits for a few iterations each, and take the best."""

from tspmeta._methods.strong.cutting.programme import Programme
from tspmeta._native.cutting import Split

_CANDIDATES = 5
_ITERATIONS = 50
# Keeps a side without any gain from hiding the other's.
_LEAST_SHARE = 1e-4


def best_split(programme: Programme, cutoff: int) -> Split | None:
    """Return the split whose sides' gains have the largest product; None if nothing is open."""
    splits = programme.subproblem.splits(programme.solution, _CANDIDATES)
    value = programme.value
    gap = programme.goal(cutoff) - value
    if len(splits) < 2 or gap <= 0:
        return splits[0] if splits else None

    def gain(estimate: float) -> float:
        return min(1.0, max(_LEAST_SHARE, (estimate - value) / gap))

    estimates = programme.try_splits(splits, cutoff, _ITERATIONS)
    merits = [gain(narrow) * gain(wide) for narrow, wide in estimates]
    return splits[merits.index(max(merits))]
