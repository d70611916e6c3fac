"""Runs a method on a problem: the one owner of best tour, clock and proof."""
