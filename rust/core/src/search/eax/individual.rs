//! One tour of the population.

use crate::search::graph::Graph;
use crate::search::tour::{Cuts, Order, Tour, UndoLog};

/// A tour, with what matings need to know of it.
#[derive(Default)]
pub struct Individual {
    pub tour: Tour,
    pub length: i64,
    /// The cost of each node's dearer edge, which bounds what cutting there can gain.
    pub dearest: Vec<i64>,
    /// The edges that went (`false`) and came (`true`) in this generation.
    pub changes: Vec<(u32, u32, bool)>,
}

impl Individual {
    pub fn new(graph: &Graph, order: Vec<u32>) -> Self {
        let mut dearest = vec![i64::MIN; order.len()];
        for (a, b) in crate::edges(&order) {
            let cost = graph.cost(a, b);
            dearest[a as usize] = dearest[a as usize].max(cost);
            dearest[b as usize] = dearest[b as usize].max(cost);
        }
        Self {
            length: graph.length(&order),
            tour: Tour::new(order),
            dearest,
            changes: Vec::new(),
        }
    }

    /// Becomes the child that `cuts` describes, which is shorter by `gain`.
    pub fn adopt(&mut self, graph: &Graph, cuts: &Cuts, gain: i64, scratch: &mut UndoLog) {
        let known = self.changes.len();
        cuts.for_each_change(&self.tour, |a, b, comes| self.changes.push((a, b, comes)));
        self.tour.rearrange(cuts, scratch);
        scratch.clear();
        self.length -= gain;
        for node in self.changes[known..]
            .iter()
            .filter(|change| change.2)
            .flat_map(|&(a, b, _)| [a, b])
        {
            let [before, after] = self.tour.neighbours(node);
            self.dearest[node as usize] = graph.cost(before, node).max(graph.cost(node, after));
        }
    }

    /// A node's neighbours: the lower first, unless the graph is directed.
    pub fn link(&self, graph: &Graph, node: u32) -> [u32; 2] {
        let [a, b] = self.tour.neighbours(node);
        if graph.is_directed() {
            [a, b]
        } else {
            [a.min(b), a.max(b)]
        }
    }
}
