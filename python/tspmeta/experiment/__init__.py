"""Fair comparisons: run methods x instances x seeds, keep every run, and test the differences.

Needs the `experiment` extra, and the `dask` extra for a cluster.
"""

from tspmeta.experiment._catalogue import known_optimum, load_instance
from tspmeta.experiment._compare import compare
from tspmeta.experiment._plots import plot_convergence, plot_gaps, plot_time_to_target
from tspmeta.experiment._study import Study

__all__ = [
    "Study",
    "compare",
    "known_optimum",
    "load_instance",
    "plot_convergence",
    "plot_gaps",
    "plot_time_to_target",
]
