"""A cheapest perfect matching, by Edmonds's blossom algorithm on a matrix of integers."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

LARGEST_COST = 2**44
FORBIDDEN = 2**60

Edge = tuple[int, int]

_INNER, _FREE, _OUTER = -1, 0, 1
_FAR = 2**62


def cheapest_matching(costs: NDArray[np.int64], poll: Callable[[], object]) -> list[int] | None:
    """Return each vertex's mate, or None if that takes a `FORBIDDEN` pair. `poll` may raise."""
    matcher = _Matcher(costs)
    for root in range(len(costs)):
        while matcher.mates[root] < 0:
            poll()
            if not matcher.grow_tree(root):
                return None
    return matcher.mates


class _Blossom:
    """A vertex, or an odd cycle of blossoms from the base's on. Edge i leads to child i + 1."""

    def __init__(self, base: int, children: list[_Blossom], edges: list[Edge]) -> None:
        self.base, self.children, self.edges = base, children, edges
        self.vertices: NDArray[np.intp] = np.concatenate(
            [child.vertices for child in children] or [np.array([base])]
        )
        self.parent: _Blossom | None = None
        self.dual = 0


class _Matcher:
    """The primal-dual method with one alternating tree at a time.

    Costs are doubled. Tight edges then give all of a tree's potentials one parity, so half the
    slack between two outer vertices is whole.
    """

    def __init__(self, costs: NDArray[np.int64]) -> None:
        count = len(costs)
        self.mates = [-1] * count
        self._costs = 2 * costs
        self._leaves = [_Blossom(vertex, [], []) for vertex in range(count)]
        # For each vertex: its outermost blossom, known by its base, and all duals around it.
        self._tops, self._bases = list(self._leaves), np.arange(count)
        self._potentials = np.zeros(count, np.int64)
        self._labels = np.zeros(count, np.int64)
        # The outer vertex of another blossom whose cost less potential is least, and that value.
        self._nearest, self._offers = np.zeros(count, np.intp), np.full(count, _FAR)
        self._entries: dict[_Blossom, Edge] = {}
        self._cycles_in_tree: set[_Blossom] = set()

    def grow_tree(self, root: int) -> bool:
        """Grow until the root is matched or a blossom must open; False if nothing is in reach."""
        self._plant(root)
        while True:
            slacks = (self._offers - self._potentials) >> (self._labels == _OUTER)
            slacks[self._labels == _INNER] = _FAR
            vertex = int(slacks.argmin())
            inner = (own.dual for own in self._cycles_in_tree if self._labels[own.base] == _INNER)
            step, room = int(slacks[vertex]), min(inner, default=_FAR)
            if min(step, room) > FORBIDDEN // 4:
                return False
            self._shift_duals(min(step, room))
            if room < step:
                return True
            edge, reached = (int(self._nearest[vertex]), vertex), self._tops[vertex]
            if self._labels[vertex] == _OUTER:
                self._shrink(edge)
            elif self.mates[reached.base] < 0:
                self._augment(edge)
                return True
            else:
                self._entries[reached] = edge
                self._label(reached, _INNER)
                self._label(self._tops[self.mates[reached.base]], _OUTER)

    def _plant(self, root: int) -> None:
        """Clear the tree. With every blossom of no dual opened, the next tree must gain to end."""
        spent = [own for own in self._cycles_in_tree if not own.dual]
        while spent:
            for child in spent.pop().children:
                child.parent = None
                if child.children and not child.dual:
                    spent.append(child)
                else:
                    self._raise(child)
        self._labels[:], self._offers[:] = _FREE, _FAR
        self._entries, self._cycles_in_tree = {}, set()
        self._label(self._tops[root], _OUTER)

    def _raise(self, blossom: _Blossom) -> None:
        self._bases[blossom.vertices] = blossom.base
        for vertex in blossom.vertices.tolist():
            self._tops[vertex] = blossom

    def _label(self, blossom: _Blossom, label: int) -> None:
        fresh = blossom.vertices[self._labels[blossom.vertices] != label]
        self._labels[fresh] = label
        if blossom.children:
            self._cycles_in_tree.add(blossom)
        if label == _OUTER:
            offers = self._costs[fresh] - self._potentials[fresh, None]
            offers[:, blossom.vertices] = _FAR
            better = np.flatnonzero(offers.min(axis=0) < self._offers)
            rows = offers[:, better].argmin(axis=0)
            self._nearest[better], self._offers[better] = fresh[rows], offers[rows, better]

    def _shift_duals(self, step: int) -> None:
        if step:
            self._potentials += step * self._labels
            self._offers -= step
            for blossom in self._cycles_in_tree:
                blossom.dual += step * int(self._labels[blossom.base])

    def _climb(self, vertex: int) -> tuple[list[_Blossom], list[Edge]]:
        """Return the blossoms from an outer vertex's up to the root, and the edges between them."""
        path, edges = [self._tops[vertex]], []
        while (mate := self.mates[path[-1].base]) >= 0:
            outer, inner = self._entries[self._tops[mate]]
            edges += [(path[-1].base, mate), (inner, outer)]
            path += [self._tops[mate], self._tops[outer]]
        return path, edges

    def _shrink(self, edge: Edge) -> None:
        (left, left_edges), (right, right_edges) = map(self._climb, edge)
        shared = len(set(left) & set(right))
        down, up = len(left) - shared, len(right) - shared
        children = left[down::-1] + right[:up]
        edges = [(b, a) for a, b in reversed(left_edges[:down])] + [edge] + right_edges[:up]
        blossom = _Blossom(children[0].base, children, edges)
        for child in children:
            child.parent = blossom
        self._cycles_in_tree.difference_update(children)
        self._raise(blossom)
        self._label(blossom, _OUTER)
        is_inside = self._bases == blossom.base
        stale = np.flatnonzero(is_inside & is_inside[self._nearest])
        others = np.flatnonzero((self._labels == _OUTER) & ~is_inside)
        self._offers[stale] = _FAR
        if len(others):
            offers = self._costs[np.ix_(stale, others)] - self._potentials[others]
            self._nearest[stale], self._offers[stale] = others[offers.argmin(1)], offers.min(1)

    def _augment(self, edge: Edge) -> None:
        pairs = [edge, *self._climb(edge[0])[1][1::2]]
        for one, other in pairs:
            self.mates[one], self.mates[other] = other, one
            for vertex in (one, other):
                self._move_base(self._tops[vertex], vertex)
                self._bases[self._tops[vertex].vertices] = vertex

    def _move_base(self, top: _Blossom, vertex: int) -> None:
        """Match all of a blossom's other vertices within it."""
        waiting = [(top, vertex)]
        while waiting:
            outermost, base = waiting.pop()
            child = self._leaves[base]
            while outermost.base != base:
                blossom = child.parent
                assert blossom is not None
                turn = blossom.children.index(child)
                children = blossom.children = blossom.children[turn:] + blossom.children[:turn]
                edges = blossom.edges = blossom.edges[turn:] + blossom.edges[:turn]
                for place in range(1, len(edges), 2):
                    one, other = edges[place]
                    self.mates[one], self.mates[other] = other, one
                    waiting += [(children[place], one), (children[place + 1], other)]
                blossom.base, child = base, blossom
