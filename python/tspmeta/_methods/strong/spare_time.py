"""The turns that `auto` gives to a proof, once its tour has stopped improving."""

import itertools
import math
from collections.abc import Iterator

from tspmeta._driver.search import SolverView
from tspmeta._methods.strong.cutting.highs import NoSolver
from tspmeta._methods.strong.cutting.tree import Tree
from tspmeta._methods.strong.held_karp import easy_proof_seconds
from tspmeta._system.errors import InputError

# A turn lasts as long as so many easy proofs and populations, or this share of the time left.
_PROOFS = 4
_POPULATIONS = 2
_SHARE = 0.6


class SpareTimeProver:
    """A proof that goes on from turn to turn."""

    def __init__(self, search: SolverView) -> None:
        self._search = search
        self._steps: Iterator[None] | None = None

    def take_turn(self, population_seconds: float) -> bool:
        """Work on the proof if the clock leaves it a chance, and return whether it did."""
        search = self._search
        easy = easy_proof_seconds(search)
        left = search.budget.seconds_left
        # Without a stop in seconds, the clock may not steer the search.
        if left == math.inf or (self._steps is None and _SHARE * left < easy):
            return False
        end = search.seconds + min(
            _SHARE * left, _PROOFS * easy + _POPULATIONS * population_seconds
        )
        if self._steps is None:
            try:
                tree = Tree(search)
            except (NoSolver, InputError):  # The route must not depend on the proof.
                self._steps = iter(())
                return False
            self._steps = itertools.chain(tree.forbid_subtours(), tree.explore())
        for _ in self._steps:
            if search.seconds >= end:
                break
        return True
