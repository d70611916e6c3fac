"""HiGHS as a guest in the user's process, who may be using it too."""

from __future__ import annotations

import inspect
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from highspy._core import _Highs

_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "solver": "simplex",
    "parallel": "off",
    "presolve": "off",
    "simplex_scale_strategy": 0,
    # Devex: exact weights would be computed afresh after every change of rows.
    "simplex_dual_edge_weight_strategy": 1,
}


class NoSolver(Exception):
    """HiGHS cannot be loaded. The message says why."""


class Highs:
    """One model, solved on the calling thread alone.

    HiGHS gives each thread that calls it one pool, and refuses a model that asks for another
    size. So a pool of the user's is borrowed as it is, and our own, which has no threads, is
    removed after each run.

    Attributes:
        model: The native object, for everything but running it.
        status: The values of its `getModelStatus`.
    """

    def __init__(self) -> None:
        try:
            import highspy
        except (ImportError, OSError) as error:
            raise NoSolver(f"highspy cannot be loaded ({error})") from error
        self.model: _Highs = highspy._core._Highs()
        self.status, self._refused = highspy.HighsModelStatus, highspy.HighsStatus.kError
        # In a callback of the user's own solve, even a pool without threads is in use.
        self._owns_pool = not _is_in_callback()
        for option, value in _OPTIONS.items():
            self.model.setOptionValue(option, value)

    def run(self) -> None:
        """Solve the model."""
        model = self.model
        if self._owns_pool:
            model.setOptionValue("threads", 1)
            if model.run() != self._refused:
                model.resetGlobalScheduler(True)
                return
        model.setOptionValue("threads", 0)
        model.run()


def _is_in_callback() -> bool:
    frame = inspect.currentframe()
    while frame and not frame.f_globals.get("__name__", "").startswith("highspy."):
        frame = frame.f_back
    return frame is not None
