"""The `tspmeta` command."""

from tspmeta._cli.entry import main

__all__ = ["main"]
