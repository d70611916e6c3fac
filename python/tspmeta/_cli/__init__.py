"""The `tspmeta` command."""

from tspmeta._cli.app import main

__all__ = ["main"]
