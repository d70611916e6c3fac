"""Plots of the methods over all the instances that each of them has run."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from tspmeta._plot.labels import short_label
from tspmeta.experiment._analysis.analysis import TARGETS, checked_targets
from tspmeta.experiment._analysis.statistics import TOO_FEW
from tspmeta.experiment._report.drawing import add_legend, plain_ticks, style_of, titled_axes
from tspmeta.experiment._report.study import Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_GROUPS = 30


def plot_ecdf(
    study: Study,
    ax: Axes | None = None,
    *,
    x: str | None = None,
    targets: Iterable[float] = TARGETS,
) -> Axes:
    """Draw the share of (instance, target, run) triples that are reached by each moment.

    `targets` are gaps in percent. `x` is "seconds", "evaluations" or "iteration"; by default it is
    what the study's budget counts. The axes are returned.
    """
    x, gaps = study._axis(x), checked_targets(targets)
    ax = titled_axes(ax, "Targets reached")
    runs = {
        method: [
            run for instance in study._mean_gaps.index for run in study._runs_on(instance)[method]
        ]
        for method in study.ranking()["method"]
        if len(study._mean_gaps)
    }
    moments = {
        method: np.sort([study._moments(run, gaps, x) for run in own], axis=None)
        for method, own in runs.items()
    }
    end = max((study._spent(run, x) for own in runs.values() for run in own), default=0) or 1
    start = min((own[own > 0].min(initial=end) for own in moments.values()), default=end) / 2
    for method, own in moments.items():
        reached, counts = np.unique(own[np.isfinite(own)].clip(start), return_counts=True)
        shares = 100 * np.cumsum([0, *counts, 0]) / len(own)
        ax.step([start, *reached, end], shares, where="post", **style_of(study, method))
    ax.set(xscale="log", xlabel="iterations" if x == "iteration" else x, ylim=(-3, 103))
    ax.set_ylabel(f"% of runs and targets, at gaps of {max(gaps):g}% to {min(gaps):g}%")
    if moments:
        plain_ticks(ax.xaxis)
    add_legend(ax, list(moments))
    return ax


def plot_ranks(study: Study, ax: Axes | None = None) -> Axes:
    """Draw a critical-difference diagram of the mean ranks, and return the axes.

    A bar's dots mark methods among which `study.wilcoxon()` shows no difference.
    """
    ranks = study.ranking().set_index("method")["mean_rank"].to_dict()
    tests = study.wilcoxon()
    alike = {method: set[str]() for method in ranks}
    for test in tests[~tests["verdict"].isin(["better", "worse"])].to_dict("records"):
        alike[test["method"]].add(test["other"])
    groups = [
        sorted(ranks[method] for method in group)
        for group in _cliques(alike, [], set(ranks), set())
        if len(group) > 1
    ]
    groups = sorted(groups)[:_MOST_GROUPS]
    ax = titled_axes(ax, "")
    count, half, top = len(ranks), math.ceil(len(ranks) / 2), 0.6 * len(groups) + 1
    margin = 0.05 * count
    for place, (method, rank) in enumerate(ranks.items()):
        is_left = place < half
        depth, edge = (
            top + (place if is_left else count - 1 - place),
            1 - margin if is_left else count + margin,
        )
        ax.plot(
            [rank, rank, edge], [0, depth, depth], linewidth=1.2, **style_of(study, str(method))
        )
        label = f" {short_label(str(method))} ({rank:.2f}) "
        ax.text(
            edge, depth, label, ha="right" if is_left else "left", va="center", parse_math=False
        )
    for level, group in enumerate(groups, 1):
        ax.plot(group, [0.6 * level] * len(group), "o-", color="black", linewidth=2.5, markersize=5)
    ax.set(xlim=(1 - 0.4 * count - 0.1, 1.4 * count + 0.1), ylim=(top + half, 0), yticks=[])
    ax.set_xticks(range(1, count + 1, 1 + count // 25))
    ax.xaxis.tick_top()
    ax.grid(False)
    for side in ("left", "right", "bottom"):
        ax.spines[side].set_visible(False)
    ax.spines["top"].set_bounds(1, max(1, count))
    is_early = (tests["verdict"] == TOO_FEW).any()
    note = (
        "too few instances to show a difference"
        if is_early
        else "no difference is shown among a bar's dots"
    )
    ax.set_title(f"Mean rank over {len(study._mean_gaps)} instances; {note}", fontsize="medium")
    return ax


def _cliques(
    alike: dict[Any, set[Any]], chosen: list[Any], open_: set[Any], closed: set[Any]
) -> Iterator[list[Any]]:
    """Yield the largest groups in which all pairs are alike (Bron and Kerbosch 1973)."""
    if not open_ and not closed:
        yield chosen
    pivot = max(open_ | closed, key=lambda method: len(alike[method] & open_), default=None)
    for method in open_ - alike.get(pivot, set()):
        yield from _cliques(alike, [*chosen, method], open_ & alike[method], closed & alike[method])
        open_, closed = open_ - {method}, closed | {method}
