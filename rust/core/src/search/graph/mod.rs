//! The symmetric graph that the strong searches work on, with a few candidate edges at each node.

mod alpha;
mod ascent;
mod clusters;
mod layout;
mod one_tree;
mod sketch;
mod starts;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use ascent::ascend;
use layout::Layout;
pub(crate) use one_tree::Edge;
pub use sketch::Sketch;

use crate::NONE;
use crate::costs::Plane;
use crate::support::lists::Lists;

/// The cost of an edge that every tour holds. No gain can pay for removing it.
pub(crate) const FIXED: i64 = -(1 << 60);
/// The cost of an edge that no tour may hold.
pub(crate) const FORBIDDEN: i64 = 1 << 60;

/// An edge worth trying.
#[derive(Clone, Copy, Default)]
pub(crate) struct Candidate {
    pub cost: i64,
    pub to: u32,
}

#[derive(Clone, Copy)]
struct Node {
    /// NaN where the plane's formula does not apply.
    at: [f64; 2],
    potential: i64,
}

/// Nodes, costs and candidate edges.
///
/// An edge's cost includes the Held-Karp potentials of its ends. They add the same amount to every
/// tour, but make partial gains a far better guide.
#[derive(Clone)]
pub struct Graph {
    layout: Arc<Layout>,
    nodes: Vec<Node>,
    plane: Plane,
    precision: i64,
    candidates: Lists<Candidate>,
    /// A first tour that is better than a greedy one, if one is known.
    head_start: Option<Vec<u32>>,
    /// For a region: each node's number in the whole graph, and its partners in fixed edges.
    region: Vec<(u32, [u32; 2])>,
}

impl Graph {
    /// A graph with no potentials and no candidates yet.
    fn bare(layout: Layout) -> Self {
        let costs = &layout.places;
        let located = costs.plane().and(costs.points());
        let nodes = (0..layout.len() as u32).map(|node| {
            let ordinary = costs.helper() != Some(node) && costs.partners(node) == [NONE; 2];
            let at = located.filter(|_| ordinary).map(|points| points.at(node));
            Node {
                at: at.map_or([f64::NAN; 2], |at| [at[0], at[1]]),
                potential: 0,
            }
        });
        Self {
            nodes: nodes.collect(),
            plane: costs.plane().unwrap_or_default(),
            precision: costs.precision(),
            candidates: Lists::default(),
            head_start: None,
            region: Vec::new(),
            layout: Arc::new(layout),
        }
    }

    /// The number of nodes.
    #[expect(clippy::len_without_is_empty, reason = "there is always a node")]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The cost of the edge between two nodes.
    #[inline(always)]
    pub(crate) fn cost(&self, a: u32, b: u32) -> i64 {
        crate::support::meter::count(1);
        let (from, to) = (&self.nodes[a as usize], &self.nodes[b as usize]);
        let (dx, dy) = (from.at[0] - to.at[0], from.at[1] - to.at[1]);
        let square = dx * dx + dy * dy;
        if square.is_nan() {
            return self.general_cost(a, b);
        }
        self.plane.cost(square) * self.precision + from.potential + to.potential
    }

    fn general_cost(&self, a: u32, b: u32) -> i64 {
        let costs = &self.layout.places;
        let plain = if let Some(&(whole, fixed)) = self.region.get(a as usize) {
            if fixed.contains(&b) {
                return FIXED;
            }
            costs.get(whole, self.region[b as usize].0)
        } else if costs.is_symmetric() {
            costs.get(a, b)
        } else if a % 2 == b % 2 {
            return FORBIDDEN;
        } else if a / 2 == b / 2 {
            return FIXED;
        } else {
            let (leaving, arriving) = if a % 2 == 1 { (a, b) } else { (b, a) };
            costs.get(leaving / 2, arriving / 2)
        };
        plain * self.precision + self.potential(a) + self.potential(b)
    }

    #[inline(always)]
    pub(crate) fn potential(&self, node: u32) -> i64 {
        self.nodes[node as usize].potential
    }

    /// What one step of the problem's integer costs is worth here.
    pub(crate) fn precision(&self) -> i64 {
        self.precision
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The edges worth trying at a node, cheapest first.
    #[inline(always)]
    pub(crate) fn candidates(&self, node: u32) -> &[Candidate] {
        self.candidates.of(node)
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

    /// The widest that potentials may range.
    fn potential_limit(&self) -> i64 {
        (self.layout.places.ceiling() - self.layout.places.floor()) * self.precision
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
            let node = self.nodes[member as usize];
            if fixed == [NONE; 2] {
                node
            } else {
                Node {
                    at: [f64::NAN; 2],
                    ..node
                }
            }
        });
        Self {
            layout: Arc::clone(&self.layout),
            nodes: nodes.collect(),
            candidates,
            head_start: None,
            region: members.iter().copied().zip(fixed.iter().copied()).collect(),
            ..*self
        }
    }
}
