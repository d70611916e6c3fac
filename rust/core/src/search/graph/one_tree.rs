//! Minimum 1-trees of a sparse graph, by Boruvka's algorithm, which needs no sorting.

use super::{FIXED, Graph};
use crate::support::disjoint_sets::DisjointSets;

/// An edge of the sparse graph, at its cost without potentials.
#[derive(Clone, Copy)]
pub struct Edge {
    pub a: u32,
    pub b: u32,
    pub cost: i64,
}

impl Edge {
    pub fn new(graph: &Graph, a: u32, b: u32) -> Self {
        let cost = graph.cost(a, b);
        let potentials = if cost == FIXED {
            0
        } else {
            graph.potential(a) + graph.potential(b)
        };
        Self {
            a,
            b,
            cost: cost - potentials,
        }
    }
}

/// An edge between two components. The key orders by cost, in single precision, then by index.
#[derive(Clone, Copy, Default)]
struct Live {
    key: u64,
    ends: [u32; 2],
}

/// Finds minimum 1-trees: a spanning tree of all nodes but one, and that node's two cheapest edges.
#[derive(Default)]
pub struct OneTree {
    /// The indices of the last 1-tree's edges; the special node's come last.
    pub chosen: Vec<u32>,
    live: Vec<Live>,
    cheapest: Vec<u64>,
    component: Vec<u32>,
    renumbered: Vec<u32>,
}

impl OneTree {
    pub fn find(&mut self, edges: &[Edge], potentials: &[i64], special: u32) {
        self.chosen.clear();
        self.live.resize(edges.len(), Live::default());
        self.cheapest.clear();
        self.cheapest.resize(potentials.len(), u64::MAX);
        let mut at_special = [u64::MAX; 2];
        let mut count = 0;
        for (edge, index) in edges.iter().zip(0u64..) {
            let (a, b) = (edge.a as usize, edge.b as usize);
            let bits = ((edge.cost + potentials[a] + potentials[b]) as f32).to_bits();
            let ordered = bits ^ ((bits as i32 >> 31) as u32 | 1 << 31);
            let key = u64::from(ordered) << 32 | index;
            if edge.a == special || edge.b == special {
                at_special = [
                    key.min(at_special[0]),
                    key.clamp(at_special[0], at_special[1]),
                ];
                continue;
            }
            self.cheapest[a] = self.cheapest[a].min(key);
            self.cheapest[b] = self.cheapest[b].min(key);
            self.live[count] = Live {
                key,
                ends: [edge.a, edge.b],
            };
            count += 1;
        }
        self.component.clear();
        self.component.extend(0..potentials.len() as u32);
        while count > 0 {
            self.join_components(edges);
            count = self.drop_inner_edges(count);
        }
        self.chosen.extend(
            at_special
                .iter()
                .filter(|&&key| key != u64::MAX)
                .map(|&key| key as u32),
        );
    }

    /// Adds each component's cheapest edge, and numbers the merged components from zero.
    fn join_components(&mut self, edges: &[Edge]) {
        let count = self.cheapest.len();
        let mut sets = DisjointSets::new(count);
        for &key in self.cheapest.iter().filter(|&&key| key != u64::MAX) {
            let edge = &edges[key as u32 as usize];
            if sets.join(
                self.component[edge.a as usize],
                self.component[edge.b as usize],
            ) {
                self.chosen.push(key as u32);
            }
        }
        let merged = sets.number_sets(&mut self.renumbered);
        self.component
            .iter_mut()
            .for_each(|old| *old = self.renumbered[*old as usize]);
        self.cheapest.clear();
        self.cheapest.resize(merged, u64::MAX);
    }

    fn drop_inner_edges(&mut self, count: usize) -> usize {
        let mut kept = 0;
        for index in 0..count {
            let Live { key, ends } = self.live[index];
            let ends = [
                self.renumbered[ends[0] as usize],
                self.renumbered[ends[1] as usize],
            ];
            self.live[kept] = Live { key, ends };
            kept += usize::from(ends[0] != ends[1]);
        }
        for edge in &self.live[..kept] {
            for end in edge.ends {
                self.cheapest[end as usize] = self.cheapest[end as usize].min(edge.key);
            }
        }
        kept
    }
}
