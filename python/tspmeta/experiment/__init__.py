"""Fair comparisons: run methods x instances x seeds, keep every run, and test the differences.

Needs the `experiment` extra, the `dask` extra for a cluster, and the `tune` extra for tuning.
"""

from tspmeta.experiment._compare import compare
from tspmeta.experiment._report.overview_plots import plot_ecdf, plot_ranks
from tspmeta.experiment._report.plots import plot_convergence, plot_gaps, plot_time_to_target
from tspmeta.experiment._report.study import Study
from tspmeta.experiment._running.external import External
from tspmeta.experiment._store.catalogue import known_optimum, load_instance
from tspmeta.experiment._tuning.tune import tune

__all__ = [
    "External",
    "Study",
    "compare",
    "known_optimum",
    "load_instance",
    "plot_convergence",
    "plot_ecdf",
    "plot_gaps",
    "plot_ranks",
    "plot_time_to_target",
    "tune",
]
