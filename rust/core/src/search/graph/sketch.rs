//! A first look at a problem: a sparse set of plausible edges, and a rough tour.

use std::sync::Arc;

use super::{Edge, FORBIDDEN, Graph, Layout, alpha, ascend};
use crate::construct::Assignment;
use crate::spatial::kd_tree::KdTree;
use crate::spatial::neighbours::keep_cheapest;
use crate::{Control, Costs, NONE};

/// Edges that each node proposes: its nearest, then one for each octant that those miss.
const PROPOSALS: usize = NEAREST + 8;
const NEAREST: usize = 6;

/// Small assignment problems may take this much work, however many scans of a row that is.
const SCANNED_COSTS_PER_ROUND: usize = 2_000_000;

type Proposals = [u32; PROPOSALS];

/// What is known of a problem before the ascent.
pub struct Sketch {
    pub(crate) graph: Graph,
    /// The sparse edges, at their costs without potentials.
    pub(crate) edges: Vec<Edge>,
    pub(crate) tree: Option<KdTree>,
    tour: Vec<u32>,
    /// Each node's nearest neighbour in each octant; empty for a matrix.
    octants: Vec<[u32; 8]>,
}

impl Sketch {
    /// Sketches a problem of at least three cities. `None` if stopped.
    pub fn new(costs: Arc<Costs>, control: &Control) -> Option<Self> {
        Self::of(Layout::new(costs, true, control)?, control)
    }

    /// Like [`Self::new`], but identical points stay apart, so that no tour is ruled out.
    pub fn of_every_city(costs: Arc<Costs>, control: &Control) -> Option<Self> {
        Self::of(Layout::new(costs, false, control)?, control)
    }

    fn of((layout, tree): (Layout, Option<KdTree>), control: &Control) -> Option<Self> {
        let graph = Graph::bare(layout);
        let (proposals, octants) = match &tree {
            Some(tree) => spatial_proposals(&graph, tree, control),
            None => (cheapest_proposals(&graph, control), Vec::new()),
        };
        control.go_on()?;
        let turns: Vec<u32> = (0..graph.len() as u32).collect();
        let offers = |node: u32| {
            let required = if tree.is_some() {
                graph.layout.places.partners(node)
            } else {
                [NONE; 2]
            };
            required
                .into_iter()
                .chain(proposals[node as usize])
                .filter(|&other| other != NONE)
        };
        let tour = graph.tour_from_offers(&turns, offers, control);
        control.go_on()?;
        let mut sketch = Self {
            graph,
            edges: Vec::new(),
            tree,
            tour,
            octants,
        };
        sketch.collect_edges(&proposals);
        (!control.stopped()).then_some(sketch)
    }

    /// The rough tour, as the problem's cities.
    pub fn cities(&self) -> Vec<u32> {
        self.graph.cities(&self.tour)
    }

    /// The node that 1-trees leave out of their tree: the helper city, if there is one.
    pub(crate) fn special(&self) -> u32 {
        self.graph.len() as u32 - 1
    }

    /// Lists every proposed edge once. The rough tour's edges are added, so that the sparse graph
    /// holds a tour and the ascent cannot run away.
    fn collect_edges(&mut self, proposals: &[Proposals]) {
        let graph = &self.graph;
        let proposes = |a: u32, b: u32| proposals[a as usize].contains(&b);
        let proposed = proposals.iter().zip(0..).flat_map(|(others, node)| {
            let first_mention =
                move |&&other: &&u32| other != NONE && (node < other || !proposes(other, node));
            others
                .iter()
                .filter(first_mention)
                .map(move |&other| (node, other))
        });
        let mut extra: Vec<_> = crate::edges(&self.tour).collect();
        if self.tree.is_some() {
            let costs = &graph.layout.places;
            for node in 0..graph.len() as u32 {
                let others = costs.partners(node).into_iter().chain(costs.helper());
                extra.extend(
                    others
                        .filter(|&other| other != NONE && other > node)
                        .map(|other| (node, other)),
                );
            }
        }
        extra.retain(|&(a, b)| !proposes(a, b) && !proposes(b, a));
        extra
            .iter_mut()
            .for_each(|edge| *edge = (edge.0.min(edge.1), edge.0.max(edge.1)));
        extra.sort_unstable();
        extra.dedup();
        self.edges = proposed
            .chain(extra)
            .map(|(a, b)| Edge::new(graph, a, b))
            .collect();
    }

    /// For asymmetric costs, takes the potentials and the tour from the assignment problem, if it
    /// can be solved with work in proportion to `rounds`.
    pub(crate) fn start_from_assignment(&mut self, rounds: usize, control: &Control) -> Option<()> {
        let layout = Arc::clone(&self.graph.layout);
        let costs = layout.is_doubled().then_some(&layout.places)?;
        let scans = rounds * (2 * costs.len()).max(SCANNED_COSTS_PER_ROUND / costs.len());
        let assignment = Assignment::solve(costs, scans, control)?;
        let duals = assignment
            .arriving
            .iter()
            .zip(&assignment.leaving)
            .flat_map(|(&a, &l)| [a, l]);
        let (limit, precision) = (self.graph.potential_limit(), self.graph.precision);
        for (node, dual) in self.graph.nodes.iter_mut().zip(duals) {
            node.potential = (-dual).saturating_mul(precision).clamp(-limit, limit);
        }
        self.tour = layout.nodes_of_places(assignment.patched(costs, control)?);
        self.graph.head_start = Some(self.tour.clone());
        self.collect_edges(&cheapest_proposals(&self.graph, control));
        Some(())
    }

    /// Raises the Held-Karp bound for some `rounds`, and picks candidates by alpha-nearness.
    /// `None` if stopped.
    pub fn into_graph(mut self, rounds: usize, control: &Control) -> Option<Graph> {
        let special = self.special();
        if self.tree.is_none() && rounds > 0 {
            // A matrix's cheapest edges can all lead to a few hubs; potentials reveal the others.
            if self.start_from_assignment(rounds, control).is_none() {
                ascend(&mut self.graph, &self.edges, special, rounds, 1.0, control);
                self.collect_edges(&cheapest_proposals(&self.graph, control));
            }
        }
        ascend(&mut self.graph, &self.edges, special, rounds, 1.0, control);
        if self.tree.is_some() && self.graph.layout.places.helper().is_some() {
            // Free edges to the helper city would pass every test of gain, at every node.
            let mut costs: Vec<i64> = self.edges.iter().map(|edge| edge.cost).collect();
            let typical = *costs.select_nth_unstable(self.edges.len() * 2 / 3).1;
            self.graph.nodes[special as usize].potential = typical.max(0);
        }
        self.graph.candidates =
            alpha::candidates(&self.graph, &self.edges, special, &self.octants, control)?;
        Some(self.graph)
    }
}

fn spatial_proposals(
    graph: &Graph,
    tree: &KdTree,
    control: &Control,
) -> (Vec<Proposals>, Vec<[u32; 8]>) {
    let (low, high) = tree.corners(tree.root());
    let mut axes: Vec<usize> = (0..low.len()).collect();
    axes.sort_by(|&a, &b| (high[b] - low[b]).total_cmp(&(high[a] - low[a])));
    let axes = [axes[0], axes[1.min(axes.len() - 1)]];

    let mut proposals = vec![[NONE; PROPOSALS]; graph.len()];
    let mut octants = vec![[NONE; 8]; graph.len()];
    let rows = proposals
        .iter_mut()
        .zip(&mut octants)
        .zip(0..tree.order().len());
    control.for_each(rows, 2_000, Vec::new, |found, ((row, octants), slot)| {
        tree.nearest(slot, PROPOSALS, |other| other as usize != slot, found);
        let known = found
            .iter()
            .map(|&(_, other)| (other, tree.at(other as usize)));
        *octants = tree.octant_neighbours(slot, axes, known);
        let mut count = 0;
        for other in found
            .iter()
            .take(NEAREST)
            .map(|&(_, other)| other)
            .chain(*octants)
        {
            if other != NONE && !row[..count].contains(&other) {
                row[count] = other;
                count += 1;
            }
        }
    });
    (proposals, octants)
}

fn cheapest_proposals(graph: &Graph, control: &Control) -> Vec<Proposals> {
    let len = graph.len() as u32;
    let mut proposals = vec![[NONE; PROPOSALS]; graph.len()];
    let rows = proposals.iter_mut().zip(0..len);
    control.for_each(rows, 5 * graph.len(), Vec::new, |priced, (row, node)| {
        priced.clear();
        let mut dearest = FORBIDDEN;
        for other in (0..len).filter(|&other| other != node) {
            let cost = graph.cost(node, other);
            if cost <= dearest && cost != FORBIDDEN {
                // Ties go by a hash: by index, every node would propose the same few.
                priced.push((cost, (node ^ other).wrapping_mul(0x9E37_79B9), other));
                if priced.len() > 4 * PROPOSALS {
                    keep_cheapest(priced, PROPOSALS);
                    dearest = priced[PROPOSALS - 1].0;
                }
            }
        }
        keep_cheapest(priced, PROPOSALS);
        row.iter_mut()
            .zip(priced)
            .for_each(|(slot, (_, _, other))| *slot = *other);
    });
    proposals
}
