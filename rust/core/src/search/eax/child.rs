//! A child: parent A with some AB-cycles applied and its subtours joined.
//!
//! The child exists only as cuts in the parent, so making one costs far less than O(n).

use crate::NONE;
use crate::search::cuts::Cuts;
use crate::search::graph::Graph;
use crate::search::knob;
use crate::search::tour::Tour;

/// The most recent child, and the scratch space to make the next.
#[derive(Default)]
pub struct Child {
    pub cuts: Cuts,
    /// The tail end of the cut after each position, or [`NONE`].
    tail_at: Vec<u32>,
    /// The subtour of the piece after each cut.
    subtour: Vec<u32>,
    scan: usize,
}

/// An edge of the child, seen from the node at `position`.
#[derive(Clone, Copy)]
struct Side {
    position: u32,
    forwards: bool,
}

impl Child {
    /// Applies `walks` to `parent` and returns the gain, or `None` once a gain looks hopeless.
    pub fn make<'a>(
        &mut self,
        graph: &Graph,
        parent: &Tour,
        walks: impl Iterator<Item = &'a [u32]>,
        mut gain: i64,
        slack: i64,
    ) -> Option<i64> {
        if self.scan == 0 {
            self.scan = knob("SCAN", 100000.0) as usize;
        }
        self.tail_at.resize(parent.len(), NONE);
        self.cuts.clear();
        walks.for_each(|walk| self.cuts.exchange(parent, walk));
        self.mark_cuts(parent, |tail| tail);
        let outcome = loop {
            self.cuts.sort();
            let Some(smallest) = self.smallest_subtour(parent) else {
                break Some(gain);
            };
            let Some((cost, sides)) =
                self.cheapest_join(graph, parent, smallest, gain.saturating_add(slack))
            else {
                break None;
            };
            gain -= cost;
            let [a, c] = sides.map(|side| self.end(parent, side));
            let (b, d) = (self.cuts.mate(a), self.cuts.mate(c));
            self.cuts.join(a, c);
            self.cuts.join(b, d);
        };
        self.mark_cuts(parent, |_| NONE);
        outcome
    }

    fn mark_cuts(&mut self, parent: &Tour, mark: impl Fn(u32) -> u32) {
        for tail in (0..2 * self.cuts.len() as u32).step_by(2) {
            self.tail_at[self.cuts.position(parent, tail) as usize] = mark(tail);
        }
    }

    /// Labels the subtours, and returns a head in the smallest; `None` if there is only one.
    fn smallest_subtour(&mut self, parent: &Tour) -> Option<u32> {
        self.subtour.clear();
        self.subtour.resize(self.cuts.len(), NONE);
        let mut smallest = (parent.len(), None);
        for first in (1..2 * self.cuts.len() as u32).step_by(2) {
            if self.subtour[first as usize / 2] == NONE {
                let mut size = 0;
                for head in pieces(&self.cuts, first) {
                    self.subtour[head as usize / 2] = first;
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
        subtour: u32,
        limit: i64,
    ) -> Option<(i64, [Side; 2])> {
        let mut best = (limit, None);
        for head in pieces(&self.cuts, subtour) {
            let start = self.cuts.position(parent, head);
            let len = self.cuts.piece_len(parent, head);
            let reach = self.scan.min(len);
            for offset in (0..reach).chain((len - reach).max(reach)..len) {
                let position = start as usize + offset;
                let position = position.checked_sub(parent.len()).unwrap_or(position) as u32;
                let a = parent.at(position);
                for near in graph.candidates(a) {
                    let there = parent.position(near.to);
                    if (parent.distance(start, there) as usize) < len
                        || self.subtour[self.cuts.head_before(there) as usize / 2] == subtour
                    {
                        continue;
                    }
                    let [ours, theirs] =
                        [(position, a), (there, near.to)].map(|(position, node)| {
                            [false, true].map(|forwards| {
                                let side = Side { position, forwards };
                                let other = self.across(parent, side);
                                (side, other, graph.cost(node, other))
                            })
                        });
                    for (our_side, b, ab) in ours {
                        for (their_side, d, cd) in theirs {
                            let cost = near.cost + graph.cost(b, d) - ab - cd;
                            if cost < best.0 {
                                best = (cost, Some([our_side, their_side]));
                            }
                        }
                    }
                }
            }
        }
        Some(best.0).zip(best.1)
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
        let tail = &mut self.tail_at[before as usize];
        if *tail == NONE {
            *tail = self.cuts.cut_after(before);
        }
        *tail + u32::from(!forwards)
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
