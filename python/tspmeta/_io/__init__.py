"""Reading problems and tours, and writing results."""

from tspmeta._io.problems import read
from tspmeta._io.tours import read_tour

__all__ = ["read", "read_tour"]
