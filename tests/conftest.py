import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from tspmeta._driver import budget

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data_dir():
    folder = os.environ.get("TSPMETA_DATA")
    if not folder:
        pytest.skip("set TSPMETA_DATA to the folder of TSPLIB instances")
    return Path(folder)


class Clock:
    """Stands still until a chosen reading, and then shows that the limit has passed."""

    LIMIT = 1000.0

    def __init__(self):
        self.readings_left, self.context = float("inf"), None

    def expire_at(self, reading):
        """Return the time limit to pass to the next `solve`."""
        self.readings_left, self.context = reading + 1, None
        return self.LIMIT

    @property
    def expired(self):
        return self.readings_left <= 0

    def __call__(self):
        self.readings_left -= 1
        if self.expired and self.context is not None:
            self.context.expire()  # The kernels read the real clock.
        return self.LIMIT if self.expired else 0.0


@pytest.fixture
def clock(monkeypatch):
    injected, make_context = Clock(), budget.Context

    def remembered(*arguments):
        injected.context = make_context(*arguments)
        return injected.context

    monkeypatch.setattr(budget, "perf_counter", injected)
    monkeypatch.setattr(budget, "Context", remembered)
    return injected
