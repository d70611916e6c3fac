//! A fractional solution, as the graph of its edges with a positive value.

use super::EPSILON;
use crate::NONE;
use crate::support::disjoint_sets::DisjointSets;
use crate::support::lists::Lists;
use crate::support::meter;

/// Shrinking stops here: a comb needs six nodes.
const FEWEST_NODES: usize = 6;

/// An edge, seen from one end.
#[derive(Clone, Copy, Default)]
pub struct Step {
    pub to: u32,
    pub edge: u32,
    pub value: f64,
}

/// The values of the edges between some nodes: ports, or sets of them.
pub struct Solution {
    edges: Vec<(u32, u32, f64)>,
    steps: Lists<Step>,
}

impl Solution {
    /// The solution on `len` nodes with these edges, of which parallel ones add up.
    pub fn new(len: usize, edges: impl Iterator<Item = (u32, u32, f64)>) -> Self {
        let positive = edges.filter(|&(a, b, value)| a != b && value > EPSILON / 64.0);
        let mut edges: Vec<_> = positive.map(|(a, b, x)| (a.min(b), a.max(b), x)).collect();
        edges.sort_by_key(|&(a, b, _)| (a, b));
        edges.dedup_by(|next, kept| {
            let is_parallel = (next.0, next.1) == (kept.0, kept.1);
            kept.2 += if is_parallel { next.2 } else { 0.0 };
            is_parallel
        });
        meter::count(edges.len());
        let both_ways = edges.iter().zip(0..).flat_map(|(&(a, b, value), edge)| {
            [(a, b), (b, a)].map(|(from, to)| (from, Step { to, edge, value }))
        });
        Self {
            steps: Lists::grouped(len, both_ways),
            edges,
        }
    }

    /// The solution that a tour of the nodes is.
    pub fn of_tour(tour: &[u32]) -> Self {
        Self::new(tour.len(), crate::edges(tour).map(|(a, b)| (a, b, 1.0)))
    }

    /// The number of nodes.
    #[expect(clippy::len_without_is_empty, reason = "there is always a node")]
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// The ends and the value of each edge.
    pub fn edges(&self) -> &[(u32, u32, f64)] {
        &self.edges
    }

    #[inline]
    pub(crate) fn steps(&self, node: u32) -> &[Step] {
        self.steps.of(node)
    }

    /// The sets that edges of a value above `least` hold together, and each node's set.
    pub(crate) fn components(&self, least: f64) -> (usize, Vec<u32>) {
        let (mut sets, mut labels) = (DisjointSets::new(self.len()), Vec::new());
        for &(a, b, _) in self.edges.iter().filter(|edge| edge.2 > least) {
            sets.join(a, b);
        }
        (sets.number_sets(&mut labels), labels)
    }

    /// The solution among `len` sets, given each node's set.
    pub(super) fn merged(&self, len: usize, labels: &[u32]) -> Self {
        let relabelled = |&(a, b, x): &(u32, u32, f64)| (labels[a as usize], labels[b as usize], x);
        Self::new(len, self.edges.iter().map(relabelled))
    }

    /// A smaller solution that breaks a subtour inequality if this one does, and each node's node
    /// in it. Two nodes merge if a whole edge joins them, and another leads from them to a third
    /// (Padberg and Rinaldi 1990).
    pub(super) fn shrunk(&self) -> (Self, Vec<u32>) {
        let mut labels: Vec<u32> = (0..self.len() as u32).collect();
        let mut solution = self.merged(self.len(), &labels);
        loop {
            let (len, step) = solution.pairs();
            if len == solution.len() {
                return (solution, labels);
            }
            solution = solution.merged(len, &step);
            labels.iter_mut().for_each(|at| *at = step[*at as usize]);
        }
    }

    /// Merges pairs that share no node. Returns how many nodes are left, and each node's new one.
    fn pairs(&self) -> (usize, Vec<u32>) {
        let (mut labels, mut len, mut left) = (vec![NONE; self.len()], 0, self.len());
        let is_whole = |value: f64| value > 1.0 - EPSILON;
        for &(a, b, value) in &self.edges {
            let is_free = labels[a as usize] == NONE && labels[b as usize] == NONE;
            let leads_on = |(from, other): (u32, u32)| {
                self.steps(from).iter().any(|step| {
                    let twin = self.steps(other).iter().find(|twin| twin.to == step.to);
                    step.to != other && is_whole(step.value + twin.map_or(0.0, |twin| twin.value))
                })
            };
            if is_free
                && left > FEWEST_NODES
                && (value - 1.0).abs() < EPSILON
                && [(a, b), (b, a)].into_iter().any(leads_on)
            {
                (labels[a as usize], labels[b as usize]) = (len, len);
                (len, left) = (len + 1, left - 1);
            }
        }
        for label in labels.iter_mut().filter(|label| **label == NONE) {
            (*label, len) = (len, len + 1);
        }
        (left, labels)
    }

    /// The nodes that can be reached from `first`, the nearest first.
    pub(super) fn nearest_first(&self, first: u32) -> Vec<u32> {
        let (mut order, mut is_seen, mut next) = (vec![first], vec![false; self.len()], 0);
        is_seen[first as usize] = true;
        while let Some(&node) = order.get(next) {
            let others = self.steps(node).iter().map(|step| step.to);
            order.extend(others.filter(|&to| !std::mem::replace(&mut is_seen[to as usize], true)));
            next += 1;
        }
        order
    }
}
