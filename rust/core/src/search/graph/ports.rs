//! The symmetric graph on which 1-trees are found.
//!
//! With symmetric costs a port is a node. With directed costs a node has two, `2 * node` to arrive
//! at and `2 * node + 1` to leave from, with a fixed edge between them (Jonker and Volgenant 1983).

use super::one_tree::OneTree;
use super::{FIXED, FORBIDDEN, Layout};
use crate::Costs;

/// An edge between two ports, at its cost without potentials.
#[derive(Clone, Copy)]
pub struct Edge {
    pub a: u32,
    pub b: u32,
    pub cost: i64,
}

/// The cities that the edge between two ports leads from and to.
#[inline]
pub fn arc_between(costs: &Costs, a: u32, b: u32) -> (u32, u32) {
    match (costs.is_symmetric(), a % 2) {
        (true, _) => (a, b),
        (false, 1) => (a / 2, b / 2),
        (false, _) => (b / 2, a / 2),
    }
}

/// Ports and their potentials.
#[derive(Clone)]
pub struct Ports {
    pub layout: Layout,
    pub potentials: Vec<i64>,
    /// What one step of the problem's integer costs is worth here.
    pub precision: i64,
}

impl Ports {
    pub fn new(layout: Layout) -> Self {
        let places = &layout.places;
        Self {
            potentials: vec![0; places.len() << usize::from(!places.is_symmetric())],
            precision: places.precision(),
            layout,
        }
    }

    pub fn len(&self) -> usize {
        self.potentials.len()
    }

    /// The costs between nodes.
    pub fn costs(&self) -> &Costs {
        &self.layout.places
    }

    /// The port that 1-trees leave out of their tree. It is the last, since the last city
    /// may have a free edge to every other.
    pub fn special(&self) -> u32 {
        self.len() as u32 - 1
    }

    /// The node that a port belongs to.
    #[inline]
    pub fn node(&self, port: u32) -> u32 {
        port >> u32::from(!self.costs().is_symmetric())
    }

    /// The nodes that the edge between two ports leads from and to.
    #[inline]
    pub fn arc(&self, a: u32, b: u32) -> (u32, u32) {
        arc_between(self.costs(), a, b)
    }

    /// The ports along a tour of nodes.
    pub fn along(&self, nodes: &[u32]) -> Vec<u32> {
        if self.costs().is_symmetric() {
            return nodes.to_vec();
        }
        let both = |&node: &u32| [2 * node, 2 * node + 1];
        nodes.iter().flat_map(both).collect()
    }

    #[inline]
    pub fn edge(&self, a: u32, b: u32) -> Edge {
        let (from, to) = self.arc(a, b);
        let cost = if !self.costs().is_symmetric() && a % 2 == b % 2 {
            FORBIDDEN
        } else if from == to {
            FIXED
        } else {
            self.costs().get(from, to) * self.precision
        };
        Edge { a, b, cost }
    }

    /// The cost of an edge with the potentials of its ends.
    #[inline]
    pub fn priced(&self, edge: &Edge) -> i64 {
        edge.cost + self.potentials[edge.a as usize] + self.potentials[edge.b as usize]
    }

    #[inline]
    pub fn cost(&self, a: u32, b: u32) -> i64 {
        self.priced(&self.edge(a, b))
    }

    /// Whether an edge is neither fixed, required nor missing.
    pub fn is_ordinary(&self, edge: &Edge) -> bool {
        edge.cost != FIXED
            && !self
                .costs()
                .is_penalised(edge.cost >> self.precision.ilog2())
    }

    /// Whether an edge costs nothing, apart from any bonus.
    pub fn is_free(&self, edge: &Edge) -> bool {
        self.costs().is_free(self.node(edge.a), self.node(edge.b))
    }

    /// A finder of the 1-trees among `edges`.
    pub fn one_trees<'a>(&self, edges: &'a [Edge]) -> OneTree<'a> {
        /// Small enough for the second-level cache. Smaller blocks would leave more undecided.
        const BLOCK_POINTS: usize = 4096;
        let is_local = self
            .costs()
            .points()
            .is_some_and(|points| points.dimension() <= 3);
        let block_len = if is_local && self.len() > 2 * BLOCK_POINTS {
            BLOCK_POINTS
        } else {
            self.len().next_power_of_two()
        };
        OneTree::new(edges, self.len(), block_len)
    }

    /// The widest that potentials may range.
    pub fn limit(&self) -> i64 {
        2 * (self.costs().ceiling() - self.costs().floor()) * self.precision
    }
}
