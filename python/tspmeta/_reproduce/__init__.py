"""Reruns the papers' tables: published figures, instances, measurements and their table."""
