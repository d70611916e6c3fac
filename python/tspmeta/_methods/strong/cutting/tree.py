"""The search tree: bound a branch, then drop it or split it."""

import heapq
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from tspmeta._driver.search import SolverView
from tspmeta._methods.strong.cutting import bounding
from tspmeta._methods.strong.cutting.highs import Highs
from tspmeta._methods.strong.cutting.programme import Programme, Snapshot, Unsolved
from tspmeta._methods.strong.cutting.splitting import best_split
from tspmeta._methods.strong.small import ports
from tspmeta._native import proof
from tspmeta._native.cutting import Subproblem
from tspmeta._system.machine import memory_share, require_memory

_NO_BOUND = -(2**59)
_WAITING_BYTES = 400_000_000
_BRANCH_BYTES_PER_PORT = 1_000
# Of a programme with its cuts, in HiGHS and in our own copy.
_BYTES_PER_PORT = 12_000
# Where floats cannot tell the tours apart, splitting lists them one by one, which may never end.
_MOST_BLIND_SPLITS = 200
# One 1-tree settles cities along a line, where a larger programme would need many rounds.
_FEWEST_PORTS_FOR_SAVINGS = 150


class _Branch(NamedTuple):
    bound: int
    order: int
    parent: Snapshot
    is_wide: bool


class Tree:
    """A proof in progress. Its steps record tours and bounds in the search.

    The branch with the lowest bound goes next. While memory is short, or no route is known, the
    search goes depth first instead.

    Attributes:
        branches: How many have been bounded, the root included.
        is_complete: Whether every branch has been ruled out.
    """

    def __init__(self, search: SolverView) -> None:
        """Raise NoSolver if HiGHS cannot be loaded, and InputError if memory is short."""
        self._search, self.branches, self.is_complete = search, 0, False
        search.budget.check()  # Loading the solver cannot be stopped.
        solver = Highs()
        require_memory(
            _BYTES_PER_PORT * ports(search), f"A proof for {len(search.problem):,} cities"
        )
        subproblem = Subproblem(search.costs, search.best, search.draw_seed())
        self._programme = Programme(search, solver, subproblem)
        self._bound = _NO_BOUND
        self._by_bound: list[_Branch] = []
        self._by_depth: list[_Branch] = []
        # The bounds of branches on which the solver failed.
        self._unsettled: list[int] = []
        self._blind_splits = 0
        self._order = itertools.count(0, -1)

    @property
    def work(self) -> int:
        """The entries of all linear programmes solved so far."""
        return self._programme.work

    def forbid_subtours(self) -> Iterator[None]:
        """Raise the root's bound to that of Held and Karp."""
        if self._programme.subproblem.ports >= _FEWEST_PORTS_FOR_SAVINGS:
            savings = proof.lower_bound(self._search.costs, 0)
            yield from self._follow(iter(() if savings is None else [savings]))
        try:
            yield from self._follow(bounding.forbid_subtours(self._search, self._programme))
        except Unsolved:
            return

    def explore(self) -> Iterator[None]:
        """Go through the whole tree, and yield after each round of cuts."""
        search = self._search
        is_symmetric = search.costs.symmetric
        patience, in_branch = (
            bounding.SYMMETRIC_PATIENCE if is_symmetric else bounding.DIRECTED_PATIENCE
        )
        while True:
            try:
                yield from self._follow(
                    bounding.cut_while_it_pays(search, self._programme, patience)
                )
                if self._bound < search.cutoff:
                    self._split()
            except Unsolved:
                self._unsettled.append(self._bound)
            self.branches, patience = self.branches + 1, in_branch
            if not self._take_next():
                break
        self.is_complete = not self._unsettled
        search.record_bound(min([search.cutoff, *self._unsettled]))
        yield

    def _follow(self, bounds: Iterator[int]) -> Iterator[None]:
        others = [branch.bound for branch in self._by_bound[:1] + self._by_depth[:1]]
        for bound in bounds:
            self._bound = max(self._bound, bound)
            lowest = min(self._bound, self._search.cutoff, *others, *self._unsettled)
            self._search.record_bound(lowest)
            yield

    def _split(self) -> None:
        programme = self._programme
        if not bounding.solve_or_rule_out(self._search, programme):
            return
        programme.retire(0)
        if not bounding.solve_or_rule_out(self._search, programme):
            return
        if programme.is_blind(self._search.cutoff):
            self._blind_splits += 1
            if self._blind_splits > _MOST_BLIND_SPLITS:
                raise Unsolved
        split = best_split(programme, self._search.cutoff)
        if split is None:
            # Every edge of the solution is decided, so the branch holds no other tour.
            if not bounding.record_if_tour(self._search, programme):
                raise Unsolved
            return
        programme.add_splits([split])
        parent = programme.snapshot()
        waiting = _BRANCH_BYTES_PER_PORT * programme.subproblem.ports * len(self._by_bound)
        is_full = waiting > _WAITING_BYTES or memory_share(waiting) < waiting
        for is_wide in (True, False):
            branch = _Branch(self._bound, next(self._order), parent, is_wide)
            if is_full or not self._search.has_route:
                self._by_depth.append(branch)
            else:
                heapq.heappush(self._by_bound, branch)

    def _take_next(self) -> bool:
        while self._by_depth or self._by_bound:
            branch = self._by_depth.pop() if self._by_depth else heapq.heappop(self._by_bound)
            if branch.bound < self._search.cutoff:
                self._bound = branch.bound
                self._programme.load(branch.parent)
                self._programme.decide(branch.is_wide)
                return True
        return False
