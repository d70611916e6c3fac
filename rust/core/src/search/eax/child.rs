//! A child: parent A with some AB-cycles applied and its subtours joined.
//!
//! The child exists only as cuts in the parent, so making one costs far less than O(n).

use super::individual::Individual;
use crate::search::graph::Graph;
use crate::search::tour::{Cuts, Order, Tour};
use crate::{Control, NONE};

/// Joins are sought among this many nodes from each end of a piece.
const REACH: usize = 100;
const JOINS_PER_POLL: usize = 8;

/// The most recent child, and the scratch space to make the next.
#[derive(Default)]
pub struct Child {
    pub cuts: Cuts,
    /// The tail end of the cut after each position, or [`NONE`].
    tail_at: Vec<u32>,
    /// Whether the piece after each cut has been counted into a subtour.
    counted: Vec<bool>,
    /// Whether each position is in the subtour that is being joined.
    inside: Vec<bool>,
    /// Nodes whose bound in the parent is lifted, and the bound.
    lifted: Vec<(u32, i64)>,
    joins: usize,
}

/// An edge of the child, seen from the node at `position`.
#[derive(Clone, Copy)]
struct Side {
    position: u32,
    forwards: bool,
}

/// The cost of an exchange, and the two edges that it removes.
type Join = (i64, Side, Side);

impl Child {
    /// Applies `walks` to `parent` and joins the subtours, for which `allowance` may be spent.
    ///
    /// Returns the allowance that is left, or `None` once it is used up or if stopped. The parent is
    /// changed on the way and restored.
    pub fn make<'a>(
        &mut self,
        graph: &Graph,
        parent: &mut Individual,
        walks: impl Iterator<Item = &'a [u32]>,
        mut allowance: i64,
        control: &Control,
    ) -> Option<i64> {
        let Individual { tour, dearest, .. } = parent;
        self.tail_at.resize(tour.len(), NONE);
        self.inside.resize(tour.len(), false);
        self.cuts.clear();
        walks.for_each(|walk| self.cuts.exchange(tour, walk));
        let mut marked = 0;
        let outcome = loop {
            self.cuts.sort();
            let Some(smallest) = self.smallest_subtour(tour) else {
                break Some(allowance);
            };
            self.joins += 1;
            if self.joins.is_multiple_of(JOINS_PER_POLL) && control.stopped() {
                break None;
            }
            // The parent's bounds do not cover the new edges at a cut.
            for end in std::mem::replace(&mut marked, 2 * self.cuts.len() as u32)..marked {
                self.tail_at[self.cuts.position(tour, end & !1) as usize] = end & !1;
                self.lift(graph, tour, dearest, end);
            }
            self.mark(tour, smallest, true);
            let join = self.cheapest_join(graph, tour, dearest, smallest, allowance);
            self.mark(tour, smallest, false);
            let Some((cost, ours, theirs)) = join else {
                break None;
            };
            allowance -= cost;
            let (a, c) = (self.end(tour, ours), self.end(tour, theirs));
            let (b, d) = (self.cuts.mate(a), self.cuts.mate(c));
            self.cuts.join(a, c);
            self.cuts.join(b, d);
            for end in [a, b, c, d] {
                self.lift(graph, tour, dearest, end);
            }
        };
        for tail in (0..marked).step_by(2) {
            self.tail_at[self.cuts.position(tour, tail) as usize] = NONE;
        }
        self.lifted
            .drain(..)
            .rev()
            .for_each(|(node, cost)| dearest[node as usize] = cost);
        outcome
    }

    /// Raises the bounds at both ends of the new edge at `end`, if that is its lower end.
    #[inline]
    fn lift(&mut self, graph: &Graph, parent: &Tour, dearest: &mut [i64], end: u32) {
        let mate = self.cuts.mate(end);
        if end > mate {
            return;
        }
        let ends = if end.is_multiple_of(2) {
            [end, mate]
        } else {
            [mate, end]
        };
        let nodes = ends.map(|end| self.cuts.node(parent, end));
        let cost = graph.cost(nodes[0], nodes[1]);
        for node in nodes {
            let bound = &mut dearest[node as usize];
            self.lifted.push((node, *bound));
            *bound = cost.max(*bound);
        }
    }

    fn mark(&mut self, parent: &Tour, subtour: u32, inside: bool) {
        for head in pieces(&self.cuts, subtour) {
            let start = self.cuts.position(parent, head) as usize;
            let (to_end, wrapped) = parent.split(start, self.cuts.piece_len(parent, head));
            self.inside[to_end].fill(inside);
            if !wrapped.is_empty() {
                self.inside[wrapped].fill(inside);
            }
        }
    }

    /// A head in the smallest subtour; `None` if there is only one.
    fn smallest_subtour(&mut self, parent: &Tour) -> Option<u32> {
        self.counted.clear();
        self.counted.resize(self.cuts.len(), false);
        let mut smallest = (parent.len(), None);
        for first in (1..2 * self.cuts.len() as u32).step_by(2) {
            if !self.counted[first as usize / 2] {
                let mut size = 0;
                for head in pieces(&self.cuts, first) {
                    self.counted[head as usize / 2] = true;
                    size += self.cuts.piece_len(parent, head);
                }
                smallest = smallest.min((size, Some(first)));
            }
        }
        smallest.1
    }

    /// The two edges whose exchange joins a subtour to another most cheaply, if below `limit`.
    fn cheapest_join(
        &self,
        graph: &Graph,
        parent: &Tour,
        dearest: &[i64],
        subtour: u32,
        limit: i64,
    ) -> Option<Join> {
        let (mut limit, mut best) = (limit, None);
        for head in pieces(&self.cuts, subtour) {
            let start = self.cuts.position(parent, head);
            let len = self.cuts.piece_len(parent, head);
            let reach = REACH.min(len);
            for offsets in [0..reach, (len - reach).max(reach)..len] {
                for offset in offsets {
                    let position = start as usize + offset;
                    let position = position.checked_sub(parent.len()).unwrap_or(position) as u32;
                    let a = parent.at(position);
                    let dearest_here = dearest[a as usize];
                    for side in usize::from(!graph.is_directed())..2 {
                        for near in graph.arcs(a, side) {
                            // A join is also met from its cheaper new edge, so the other may be
                            // taken to cost no less than this one.
                            let hopeless =
                                2 * near.cost - dearest_here - dearest[near.to as usize] >= limit;
                            let there = parent.position(near.to);
                            if hopeless | self.inside[there as usize] {
                                continue;
                            }
                            let join = if graph.is_directed() {
                                let (from, to) = [(there, position), (position, there)][side];
                                self.directed_exchange(graph, parent, from, to, near.cost)
                            } else {
                                self.best_exchange(graph, parent, position, there, near.cost)
                            };
                            if join.0 < limit {
                                (limit, best) = (join.0, Some(join));
                            }
                        }
                    }
                }
            }
        }
        best
    }

    /// The best of the four exchanges that add the edge between two positions, which costs `added`.
    fn best_exchange(
        &self,
        graph: &Graph,
        parent: &Tour,
        here: u32,
        there: u32,
        added: i64,
    ) -> Join {
        let edge = |position: u32, forwards: bool| {
            let side = Side { position, forwards };
            let other = self.across(parent, side);
            (side, other, graph.cost(parent.at(position), other))
        };
        let theirs = [edge(there, false), edge(there, true)];
        let mut best = (i64::MAX, theirs[0].0, theirs[0].0);
        for (our_side, b, ab) in [edge(here, false), edge(here, true)] {
            for (their_side, d, cd) in theirs {
                let cost = added + graph.cost(b, d) - ab - cd;
                if cost < best.0 {
                    best = (cost, our_side, their_side);
                }
            }
        }
        best
    }

    /// The exchange that adds the arc between two positions, which costs `added`.
    fn directed_exchange(
        &self,
        graph: &Graph,
        parent: &Tour,
        from: u32,
        to: u32,
        added: i64,
    ) -> Join {
        let side = |position: u32, forwards: bool| Side { position, forwards };
        let (leaving, arriving) = (side(from, true), side(to, false));
        let (b, d) = (self.across(parent, leaving), self.across(parent, arriving));
        let removed = graph.cost(parent.at(from), b) + graph.cost(d, parent.at(to));
        (added + graph.cost(d, b) - removed, leaving, arriving)
    }

    /// The node at the other end of an edge.
    #[inline(always)]
    fn across(&self, parent: &Tour, Side { position, forwards }: Side) -> u32 {
        let next = if forwards {
            parent.after(position)
        } else {
            parent.before(position)
        };
        match self.tail_at[if forwards { position } else { next } as usize] {
            NONE => parent.at(next),
            tail => self
                .cuts
                .node(parent, self.cuts.mate(tail + u32::from(!forwards))),
        }
    }

    /// The end on an edge's near side, cutting the edge if it is still the parent's.
    fn end(&mut self, parent: &Tour, Side { position, forwards }: Side) -> u32 {
        let before = if forwards {
            position
        } else {
            parent.before(position)
        };
        let tail = match self.tail_at[before as usize] {
            NONE => self.cuts.cut_after(before),
            tail => tail,
        };
        tail + u32::from(!forwards)
    }
}

/// The heads of the pieces in the subtour of the piece at `first`.
fn pieces(cuts: &Cuts, first: u32) -> impl Iterator<Item = u32> + '_ {
    let entries = std::iter::successors(Some(first), move |&entry| {
        Some(cuts.mate(cuts.along(entry))).filter(|&next| next != first)
    });
    entries.map(|entry| {
        if entry % 2 == 1 {
            entry
        } else {
            cuts.along(entry)
        }
    })
}
