//! Minimum spanning forests by Boruvka's algorithm, which needs no sorting.

use crate::NONE;
use crate::support::disjoint_sets::DisjointSets;

/// An edge between two components. The key orders by cost, in single precision, then by index.
#[derive(Clone, Copy, Default)]
struct Live {
    key: u64,
    ends: [u32; 2],
}

/// Components that grow by their cheapest edges.
#[derive(Default)]
pub struct Forest {
    /// Each node's component.
    pub component: Vec<u32>,
    live: Vec<Live>,
    count: usize,
    cheapest: Vec<u64>,
    renumbered: Vec<u32>,
}

impl Forest {
    /// Starts with `nodes` components, and room for `edges`.
    pub fn reset(&mut self, nodes: usize, edges: usize) {
        self.component.clear();
        self.component.extend(0..nodes as u32);
        self.cheapest.clear();
        self.cheapest.resize(nodes, u64::MAX);
        self.live.resize(edges, Live::default());
        self.count = 0;
    }

    /// Adds an edge whose index is the lower half of its key.
    #[inline(always)]
    pub fn add(&mut self, key: u64, ends: [u32; 2]) {
        self.live[self.count] = Live { key, ends };
        self.count += 1;
        lower(&mut self.cheapest, key, ends);
    }

    /// The number of components.
    pub fn len(&self) -> usize {
        self.cheapest.len()
    }

    /// Joins each component by its cheapest edge until none is left, and lists those edges.
    ///
    /// `ends` gives an edge's nodes. A component whose cheapest edge leads to the node `outside`
    /// waits, because the cheapest way on from there is not known.
    pub fn grow(&mut self, ends: impl Fn(u32) -> [u32; 2], outside: u32, chosen: &mut Vec<u32>) {
        while self.count > 0 {
            let (mut sets, known) = (DisjointSets::new(self.len()), chosen.len());
            for &key in self.cheapest.iter().filter(|&&key| key != u64::MAX) {
                let [a, b] = ends(key as u32);
                if a != outside
                    && b != outside
                    && sets.join(self.component[a as usize], self.component[b as usize])
                {
                    chosen.push(key as u32);
                }
            }
            if chosen.len() == known {
                return;
            }
            let merged = sets.number_sets(&mut self.renumbered);
            let renumbered = std::mem::take(&mut self.renumbered);
            (self.component.iter_mut()).for_each(|old| *old = renumbered[*old as usize]);
            self.keep(merged, |[a, b]| {
                [renumbered[a as usize], renumbered[b as usize]]
            });
            self.renumbered = renumbered;
        }
    }

    /// Forgets the edges at a node's component.
    pub fn isolate(&mut self, node: u32) {
        let gone = self.component[node as usize];
        self.keep(self.len(), |ends| {
            if ends.contains(&gone) {
                [NONE; 2]
            } else {
                ends
            }
        });
    }

    /// Gives the edges new ends among `len` components, and drops the loops.
    #[inline(always)]
    fn keep(&mut self, len: usize, new_ends: impl Fn([u32; 2]) -> [u32; 2]) {
        let mut kept = 0;
        for index in 0..self.count {
            let Live { key, ends } = self.live[index];
            let ends = new_ends(ends);
            self.live[kept] = Live { key, ends };
            kept += usize::from(ends[0] != ends[1]);
        }
        self.count = kept;
        self.cheapest.clear();
        self.cheapest.resize(len, u64::MAX);
        for edge in &self.live[..kept] {
            lower(&mut self.cheapest, edge.key, edge.ends);
        }
    }
}

#[inline(always)]
fn lower(cheapest: &mut [u64], key: u64, [a, b]: [u32; 2]) {
    cheapest[a as usize] = cheapest[a as usize].min(key);
    cheapest[b as usize] = cheapest[b as usize].min(key);
}
