"""Tests for your own method and operators, and for this installation.

`python -m tspmeta.testing` holds every kernel to its twin.
"""

from tspmeta.testing._method import check_method
from tspmeta.testing._strategies import problems, tours

__all__ = ["check_method", "problems", "tours"]
