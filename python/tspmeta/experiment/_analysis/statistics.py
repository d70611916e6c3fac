"""Rankings and significance tests, all on gaps in percent.

The tests across instances follow Demšar, "Statistical comparisons of classifiers over multiple
data sets", JMLR 7 (2006). They rank, so they assume nothing about the gaps' distribution.
"""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspmeta._system.errors import InputError
from tspmeta._system.extras import require
from tspmeta._system.wording import listed, quoted
from tspmeta.experiment._analysis.exact_tests import MOST_COUNTED, rank_sum_p, signed_rank_p

if TYPE_CHECKING:
    import pandas as pd

ALPHA = 0.05
TOO_FEW = "too few to conclude"
NO_DIFFERENCE = "no difference shown"
PAIR_COLUMNS = ("method", "other", "samples", "effect", "p", "p_holm", "verdict")


class Friedman(NamedTuple):
    """Friedman's test. Its numbers are NaN with fewer than three methods or two instances."""

    statistic: float
    p: float
    instances: int


def frame(rows: list[Any], columns: tuple[str, ...]) -> pd.DataFrame:
    """Return rows as a pandas frame."""
    table: pd.DataFrame = require("pandas", extra="experiment").DataFrame(rows, columns=columns)
    return table


def _stats() -> Any:
    return require("scipy.stats", extra="experiment")


def holm(p_values: ArrayLike) -> NDArray[np.float64]:
    """Return Holm's step-down adjustment: the k-th smallest of m is multiplied by m - k + 1."""
    p = np.asarray(p_values, dtype=np.float64)
    order = np.argsort(p)
    adjusted = np.empty_like(p)
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)).clip(max=1)
    return adjusted


def friedman(mean_gaps: pd.DataFrame) -> Friedman:
    """Test whether any methods (columns) differ across instances (rows)."""
    instances, methods = mean_gaps.shape
    if methods < 3 or instances < 2:
        return Friedman(math.nan, math.nan, instances)
    if (mean_gaps.nunique(axis=1) == 1).all():
        return Friedman(0.0, 1.0, instances)
    result = _stats().friedmanchisquare(*mean_gaps.rank(axis=1).to_numpy().T)
    return Friedman(float(result.statistic), float(result.pvalue), instances)


def instances_needed(pairs: int) -> int:
    """Return how many instances a method must win outright before Wilcoxon's test can say so."""
    return math.floor(math.log2(2 * max(1, pairs) / ALPHA)) + 1


def _pairs(methods: Sequence[str], control: str | None) -> list[tuple[str, str]]:
    if control is None:
        return list(itertools.combinations(methods, 2))
    if control not in methods:
        raise InputError(f"control is {quoted(control)}, but the methods are {listed(methods)}.")
    return [(method, control) for method in methods if method != control]


def wilcoxon(mean_gaps: pd.DataFrame, control: str | None = None) -> list[tuple[Any, ...]]:
    """Test each pair of methods across instances; the effect is the share of instances won."""
    instances, methods = len(mean_gaps), list(map(str, mean_gaps.columns))
    pairs = _pairs(methods, control)
    gaps = mean_gaps.to_numpy(dtype=np.float64)
    # A method that gave no tour loses that instance by more than any measured difference.
    gaps = np.where(np.isinf(gaps), 3 * np.abs(gaps[np.isfinite(gaps)]).max(initial=0) + 1, gaps)
    tests = []
    for names in pairs:
        first, second = map(methods.index, names)
        differences = (gaps[:, first] - gaps[:, second]).round(9)
        effect = (1 - np.sign(differences).mean()) / 2 if instances else math.nan
        unequal = differences[differences != 0]
        is_few = len(unequal) <= MOST_COUNTED
        p = signed_rank_p(unequal) if is_few else _stats().wilcoxon(unequal).pvalue
        enough = instances >= instances_needed(len(pairs))
        ahead = np.sign(unequal) @ _stats().rankdata(np.abs(unequal)) < 0
        tests.append(_Test(*names, instances, float(effect), float(p), enough, bool(ahead)))
    return _judge(tests, any_differ=control is not None or not friedman(mean_gaps).p >= ALPHA)


def mann_whitney(
    gaps: Mapping[str, NDArray[np.float64]], control: str | None = None
) -> list[tuple[Any, ...]]:
    """Test each pair of methods on one instance; the effect is Vargha and Delaney's A12."""
    pairs = _pairs(list(gaps), control)
    # A call to SciPy costs milliseconds, so pairs that it would treat alike share one.
    alike = defaultdict(list)
    for method, other in pairs:
        both = np.concatenate([gaps[method], gaps[other]])
        has_ties = len(np.unique(both)) < len(both)
        alike[len(gaps[method]), len(gaps[other]), has_ties].append((method, other))
    tests = []
    for (ours, theirs, has_ties), batch in alike.items():
        samples = ([gaps[pair[side]] for pair in batch] for side in (0, 1))
        losses, p_values = _stats().mannwhitneyu(*samples, axis=1)
        effects = 1 - losses / (ours * theirs)
        enough = math.comb(ours + theirs, ours) > 2 * len(pairs) / ALPHA
        for (method, other), effect, p in zip(batch, effects, p_values, strict=True):
            if has_ties and (counted := rank_sum_p(gaps[method], gaps[other])) is not None:
                p = counted
            tests.append(_Test(method, other, min(ours, theirs), effect, p, enough, effect > 0.5))
    return _judge(tests, any_differ=True)


class _Test(NamedTuple):
    method: str
    other: str
    samples: int
    effect: float
    p: float
    enough: bool  # Whether even a clean sweep could be significant.
    ahead: bool


def _judge(tests: list[_Test], any_differ: bool) -> list[tuple[Any, ...]]:
    """Return rows of PAIR_COLUMNS, each pair in both directions."""
    rows = []
    for test, p_holm in zip(tests, holm([test.p for test in tests]), strict=True):
        if not test.enough:
            verdict = reverse = TOO_FEW
        elif p_holm >= ALPHA or not any_differ:
            verdict = reverse = NO_DIFFERENCE
        else:
            verdict, reverse = ("better", "worse") if test.ahead else ("worse", "better")
        rows += [
            (test.method, test.other, test.samples, test.effect, test.p, p_holm, verdict),
            (test.other, test.method, test.samples, 1 - test.effect, test.p, p_holm, reverse),
        ]
    return rows
