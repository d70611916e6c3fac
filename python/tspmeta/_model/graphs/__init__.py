"""Sparse networks, in which travel between stops follows shortest paths."""
