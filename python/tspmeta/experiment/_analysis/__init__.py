"""A stored study's statistics."""
