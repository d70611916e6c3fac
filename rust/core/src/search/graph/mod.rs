//! The graph that the strong searches work on, with a few candidate edges at each node.

mod alpha;
mod ascent;
mod clusters;
mod forest;
mod layout;
mod one_tree;
mod ports;
mod proposals;
mod sparse;
mod starts;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use ascent::ascend;
use layout::Layout;
pub(crate) use ports::{Edge, Ports, arc_between};
pub use sparse::SparseGraph;
use starts::Starts;

use crate::NONE;
use crate::costs::{CityFilter, Plane};
use crate::support::lists::Lists;

/// The cost of an edge that every tour holds. No gain can pay for removing it.
pub(crate) const FIXED: i64 = -(1 << 60);
/// The cost of an edge that no tour may hold.
pub(crate) const FORBIDDEN: i64 = 1 << 60;

const MOST_CLOSING_WEIGHT: i64 = 32;

/// An edge worth trying.
#[derive(Clone, Copy, Default)]
pub(crate) struct Candidate {
    pub cost: i64,
    pub to: u32,
}

#[derive(Clone, Copy)]
struct Node {
    at: [f64; 2],
    potential: i64,
    /// The nodes whose edges from here the plane's formula cannot price.
    special: CityFilter,
}

/// Nodes, costs and candidate edges.
///
/// An edge's cost includes the Held-Karp potentials of its ends. They add the same amount to every
/// tour, but make partial gains a far better guide.
pub struct Graph {
    layout: Arc<Layout>,
    nodes: Vec<Node>,
    /// Each node's potential as the head of an edge, which differs if costs are directed.
    arriving: Vec<i64>,
    plane: Option<Plane>,
    directed: bool,
    /// The problem's integer costs are shifted left by this.
    shift: u32,
    /// For each port.
    candidates: Lists<Candidate>,
    starts: Starts,
    /// How well the cost between two nodes tells their distance along a tour, from 0 to 16.
    locality: i64,
    /// For a region: each node's number in the whole graph, and the other ends of its fixed edges.
    region: Vec<(u32, [u32; 2])>,
}

impl Graph {
    fn new(ports: Ports, candidates: Lists<Candidate>, starts: Starts) -> Self {
        let costs = ports.costs();
        let potentials = ports.potentials.chunks_exact(ports.len() / costs.len());
        let nodes = potentials.clone().zip(0..).map(|(potentials, node)| Node {
            at: costs.in_plane(node).unwrap_or_default(),
            potential: potentials[potentials.len() - 1],
            special: costs.shortcuts(node).cities().collect(),
        });
        let mut graph = Self {
            locality: 0,
            nodes: nodes.collect(),
            arriving: potentials.map(|potentials| potentials[0]).collect(),
            plane: costs.plane(),
            directed: !costs.is_symmetric(),
            shift: ports.precision.ilog2(),
            candidates,
            starts,
            region: Vec::new(),
            layout: Arc::new(ports.layout),
        };
        graph.locality = graph.measured_locality();
        graph
    }

    /// Compares the costs between nodes that are one, three and very many steps apart on a tour.
    fn measured_locality(&self) -> i64 {
        let (tour, len) = (&self.starts.rough, self.len());
        let [next, near, far] = [1, 3, len / 2].map(|steps| {
            let cost = |place: usize| self.cost(tour[place], tour[(place + steps) % len]);
            let mut costs: Vec<i64> = (0..len).step_by(len / 64 + 1).map(cost).collect();
            let middle = costs.len() / 2;
            *costs.select_nth_unstable(middle).1 as f64
        });
        let share = (far - near) / (far - next).max(1.0);
        (16.0 * (2.0 * share - 0.4).clamp(0.0, 1.0)) as i64
    }

    /// How many 64ths of the cost of closing a move count against going on from a step at `depth`.
    ///
    /// A walk that stays near its start closes sooner and more often. Where costs have no geometry,
    /// such as random ones, the closing cost says nothing about the next step's.
    #[inline(always)]
    pub(crate) fn closing_weight(&self, depth: usize) -> i64 {
        (2 * depth as i64 + 2).min(MOST_CLOSING_WEIGHT) * self.locality / 16
    }

    /// The number of nodes.
    #[expect(clippy::len_without_is_empty, reason = "there is always a node")]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether an edge's cost depends on its direction.
    #[inline(always)]
    pub(crate) fn is_directed(&self) -> bool {
        self.directed
    }

    /// The cost of the edge from `a` to `b`.
    #[inline(always)]
    pub(crate) fn cost(&self, a: u32, b: u32) -> i64 {
        let from = &self.nodes[a as usize];
        if let Some(plane) = self.plane {
            crate::support::meter::count(1);
            if !from.special.may_contain(b) {
                let to = &self.nodes[b as usize];
                let (dx, dy) = (from.at[0] - to.at[0], from.at[1] - to.at[1]);
                let square = dx * dx + dy * dy;
                return (plane.cost(square) << self.shift) + from.potential + to.potential;
            }
        } else if self.region.is_empty() {
            let plain = self.layout.places.get(a, b);
            return (plain << self.shift) + from.potential + self.arriving[b as usize];
        }
        self.general_cost(a, b)
    }

    #[inline(never)]
    fn general_cost(&self, a: u32, b: u32) -> i64 {
        let plain = match self.region.get(a as usize) {
            Some((_, fixed)) if fixed.contains(&b) => return FIXED,
            Some(&(whole, _)) => self.layout.places.get(whole, self.region[b as usize].0),
            None => self.layout.places.get(a, b),
        };
        (plain << self.shift) + self.nodes[a as usize].potential + self.nodes[b as usize].potential
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The edges worth trying at a node of a symmetric graph, cheapest first.
    #[inline(always)]
    pub(crate) fn candidates(&self, node: u32) -> &[Candidate] {
        debug_assert!(!self.directed);
        self.candidates.of(node)
    }

    /// The edges worth trying into a node (`side` 0) or out of it (1), cheapest first.
    #[inline(always)]
    pub(crate) fn arcs(&self, node: u32, side: usize) -> &[Candidate] {
        self.candidates.of(if self.directed {
            2 * node + side as u32
        } else {
            node
        })
    }

    /// The length of a tour of nodes, in this graph's costs and without its fixed edges.
    pub(crate) fn length(&self, order: &[u32]) -> i64 {
        crate::edges(order)
            .map(|(a, b)| self.cost(a, b))
            .filter(|&cost| cost != FIXED)
            .sum()
    }

    /// The nodes of a tour of the problem's cities.
    pub fn nodes(&self, cities: &[u32]) -> Vec<u32> {
        self.layout.nodes(cities)
    }

    /// The problem's cities along a tour of nodes.
    pub fn cities(&self, nodes: &[u32]) -> Vec<u32> {
        self.layout.cities(nodes)
    }

    /// The graph on `members`, in which `fixed` edges stand for the tour's paths outside them.
    ///
    /// `local` gives a node's number among the members, or [`NONE`].
    pub(crate) fn region(
        &self,
        members: &[u32],
        local: impl Fn(u32) -> u32,
        fixed: &[[u32; 2]],
    ) -> Self {
        let mut candidates = Lists::default();
        for &member in members {
            let renumbered = self.candidates(member).iter().map(|edge| Candidate {
                to: local(edge.to),
                ..*edge
            });
            candidates.push(renumbered.filter(|edge| edge.to != NONE));
        }
        let nodes = members.iter().zip(fixed).map(|(&member, &fixed)| {
            let shortcuts = self.layout.places.shortcuts(member).cities();
            let special = shortcuts.map(&local).chain(fixed);
            Node {
                special: special.filter(|&other| other != NONE).collect(),
                ..self.nodes[member as usize]
            }
        });
        Self {
            layout: Arc::clone(&self.layout),
            nodes: nodes.collect(),
            candidates,
            arriving: Vec::new(),
            starts: Starts::default(),
            region: members.iter().copied().zip(fixed.iter().copied()).collect(),
            ..*self
        }
    }
}
