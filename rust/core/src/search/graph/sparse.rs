//! The sparse graph: the edges from which candidates are chosen, and a rough tour.

use std::sync::Arc;

use super::proposals::{self, add_tour, proposed_edges};
use super::starts::{Starts, likely_edges, ranked};
use super::{Edge, Graph, Layout, Ports, alpha, ascend};
use crate::construct::{Assignment, greedy_in_order, patched};
use crate::spatial::kd_tree::KdTree;
use crate::{Control, Costs, NONE};

/// How finely the assignment is solved for a search. A bound wants all that it can get.
const FINENESS: i64 = 30;

/// Below this skew, a search that may reverse stretches of the tour makes the better start.
const MOST_SKEW_FOR_GUIDE: f64 = 0.2;
/// From so many rounds on, directed costs too have time for a second choice of edges.
const LONG_ASCENT: usize = 60;

/// How many of a port's candidates go by alpha alone.
const WIDTH_FOR_POINTS: usize = 4;
const WIDTH_FOR_MATRIX: usize = 7;
const WIDTH_AFTER_LONG_ASCENT: usize = 10;

/// What is known of a problem before the ascent.
pub struct SparseGraph {
    pub(crate) ports: Ports,
    pub(crate) edges: Vec<Edge>,
    pub(crate) tree: Option<KdTree>,
    tour: Vec<u32>,
    /// Each node's nearest neighbour in each octant; empty for a matrix.
    octants: Vec<[u32; 8]>,
}

impl SparseGraph {
    /// The sparse graph of a problem of at least three cities. `None` if stopped.
    pub fn new(costs: Arc<Costs>, control: &Control) -> Option<Self> {
        Self::of(Layout::new(costs, true, control)?, FINENESS, control)
    }

    /// Like [`Self::new`], but identical points stay apart, so that no tour is ruled out.
    pub fn of_every_city(costs: Arc<Costs>, control: &Control) -> Option<Self> {
        Self::of(Layout::new(costs, false, control)?, i64::MAX, control)
    }

    fn of(
        (layout, tree): (Layout, Option<KdTree>),
        fineness: i64,
        control: &Control,
    ) -> Option<Self> {
        let mut ports = Ports::new(layout);
        let is_symmetric = ports.costs().is_symmetric();
        let (mut proposals, octants) = match &tree {
            Some(tree) => proposals::around_points(&ports, tree, control),
            None if is_symmetric => (proposals::cheapest(&ports, control)?, Vec::new()),
            None => Default::default(),
        };
        let mut successor = None;
        if !is_symmetric || (tree.is_none() && proposals::lead_to_hubs(&proposals)) {
            let Assignment {
                successor: next,
                leaving,
                arriving,
            } = Assignment::solve(ports.costs(), fineness, control)?;
            let pairs = arriving.into_iter().zip(leaving);
            ports.potentials = match is_symmetric {
                true => pairs
                    .map(|(arriving, leaving)| (arriving + leaving) / 2)
                    .collect(),
                false => pairs.flat_map(<[i64; 2]>::from).collect(),
            };
            successor = (!is_symmetric).then_some(next);
            proposals = proposals::cheapest(&ports, control)?;
        }
        control.go_on()?;
        let costs = ports.costs();
        let proposed = |port: u32| {
            let others = proposals[port as usize].iter().copied();
            others.take_while(|&other| other != NONE)
        };
        let mut edges = proposed_edges(&ports, &proposals, tree.is_some(), control)?;
        let tour = if let Some(successor) = successor {
            let offers = |node: u32| proposed(2 * node + 1).map(|port| port / 2);
            patched(costs, &successor, offers, control)?
        } else {
            let cheapest = ranked(&ports, &edges);
            greedy_in_order(costs, cheapest, control)
        };
        add_tour(&ports, &proposals, tree.is_some(), &tour, &mut edges);
        control.go_on()?;
        Some(Self {
            ports,
            edges,
            tree,
            tour,
            octants,
        })
    }

    /// The number of sparse edges, which is the work of a round of the ascent.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The rough tour, as the problem's cities.
    pub fn cities(&self) -> Vec<u32> {
        self.ports.layout.cities(&self.tour)
    }

    /// How much the direction matters: what turning the rough tour round costs, as a share of its
    /// excess over the assignment. Tolls and heights add nothing to it.
    fn skew(&self) -> f64 {
        let ports = &self.ports;
        let cost = |from: u32, to: u32| ports.cost(2 * from + 1, 2 * to) as f64;
        let (mut forwards, mut backwards) = (1.0, 1.0);
        for (a, b) in crate::edges(&self.tour) {
            (forwards, backwards) = (forwards + cost(a, b), backwards + cost(b, a));
        }
        (backwards / forwards - 1.0).abs()
    }

    /// A second graph for a matrix, whose descents make good starts. `None` if none would help, or
    /// if stopped.
    fn guide(&self, rounds: usize, control: &Control) -> Option<Graph> {
        if self.tree.is_some() {
            None
        } else if self.ports.costs().is_symmetric() {
            // A matrix has no octants, and the ascent can price the ways out of a cluster too high.
            let plain = || Self {
                ports: self.ports.clone(),
                edges: self.edges.clone(),
                tree: None,
                tour: self.tour.clone(),
                octants: Vec::new(),
            };
            (rounds > 0).then(plain)?.into_unguided_graph(0, control)
        } else {
            let layout = (self.skew() <= MOST_SKEW_FOR_GUIDE).then_some(&self.ports.layout)?;
            let both_ways = Self::of((layout.undirected(control)?, None), FINENESS, control)?;
            both_ways.into_unguided_graph(rounds / 2, control)
        }
    }

    /// Raises the Held-Karp bound for some `rounds`, and picks candidates by alpha-nearness.
    /// `None` if stopped.
    pub fn into_graph(self, rounds: usize, control: &Control) -> Option<Graph> {
        let guide = self.guide(rounds, control);
        let mut graph = self.into_unguided_graph(rounds, control)?;
        graph.starts.guide = guide.map(Box::new);
        Some(graph)
    }

    fn into_unguided_graph(mut self, rounds: usize, control: &Control) -> Option<Graph> {
        let is_symmetric = self.ports.costs().is_symmetric();
        if self.tree.is_none() && rounds > 0 && (is_symmetric || rounds >= LONG_ASCENT) {
            // A matrix's cheapest edges can all lead to a few hubs; potentials reveal the others.
            ascend(&mut self.ports, &self.edges, rounds, 1.0, false, control);
            let proposals = proposals::cheapest(&self.ports, control)?;
            self.edges = proposed_edges(&self.ports, &proposals, false, control)?;
            add_tour(&self.ports, &proposals, false, &self.tour, &mut self.edges);
        }
        let is_hasty = self.tree.is_some();
        let usage = ascend(&mut self.ports, &self.edges, rounds, 1.0, is_hasty, control);
        let located = self.ports.costs().located() as usize;
        if self.tree.is_some() && located < self.ports.len() {
            // Free edges would pass every test of gain, at every node.
            let mut costs: Vec<i64> = self.edges.iter().map(|edge| edge.cost).collect();
            let typical = *costs.select_nth_unstable(self.edges.len() * 2 / 3).1;
            self.ports.potentials[located..].fill(typical.max(0));
        }
        let width = match &self.tree {
            Some(_) => WIDTH_FOR_POINTS,
            None if rounds >= LONG_ASCENT => WIDTH_AFTER_LONG_ASCENT,
            None => WIDTH_FOR_MATRIX,
        };
        let candidates =
            alpha::candidates(&self.ports, &self.edges, width, &self.octants, control)?;
        let starts = Starts {
            likely: likely_edges(&self.ports, &self.edges, &usage),
            rough: self.tour,
            guide: None,
        };
        Some(Graph::new(self.ports, candidates, starts))
    }
}
