//! The Held-Karp lower bound.
//!
//! The ascent sees only a sparse graph, whose 1-trees may be too long to be bounds. So each stage
//! ends with the minimum 1-tree of the full graph, which gives the bound and lends the sparse graph
//! the edges that it lacked.

use std::collections::HashSet;

use crate::search::graph::{Edge, FIXED, Ports, SparseGraph, ascend};
use crate::spatial::kd_tree::{KdTree, Node, Query};
use crate::spatial::neighbours::keep_cheapest;
use crate::support::disjoint_sets::DisjointSets;
use crate::{Control, NONE};

/// How boldly each stage of the ascent starts.
const STAGES: [f64; 6] = [3.0, 3.0, 2.0, 1.0, 0.3, 0.1];
/// Under savings a line is all ties, so the spatial index cannot spare any edge.
const MOST_PORTS_FOR_SAVINGS: usize = 10_000;

/// A length in integer costs that no tour of the graph's places is below. If stopped, it is that
/// of the stages that were finished, or `None`. With no `rounds`, only the savings are tried.
pub fn lower_bound(sparse: SparseGraph, rounds: usize, control: &Control) -> Option<i64> {
    let (precision, mut best) = (sparse.ports.precision, None);
    climb(sparse, rounds, &mut best, control);
    // Lengths are whole numbers, so the bound rounds up.
    best.map(|best| -(-best).div_euclid(precision.into()) as i64)
}

fn climb(
    mut sparse: SparseGraph,
    rounds: usize,
    best: &mut Option<i128>,
    control: &Control,
) -> Option<()> {
    let key = |edge: &Edge| (edge.a.min(edge.b), edge.a.max(edge.b));
    let mut known: HashSet<_> = sparse.edges.iter().map(key).collect();
    if sparse.ports.len() <= MOST_PORTS_FOR_SAVINGS || sparse.tree.is_none() {
        let savings = savings_potentials(&sparse.ports);
        let plain = std::mem::replace(&mut sparse.ports.potentials, savings);
        *best = Some(one_tree(&sparse, control)?.0);
        sparse.ports.potentials = plain;
    }
    for boldness in STAGES.into_iter().filter(|_| rounds > 0) {
        let SparseGraph { ports, edges, .. } = &mut sparse;
        ascend(
            ports,
            edges,
            rounds / STAGES.len(),
            boldness,
            false,
            control,
        );
        let (bound, tree) = one_tree(&sparse, control)?;
        sparse
            .edges
            .extend(tree.into_iter().filter(|edge| known.insert(key(edge))));
        *best = (*best).max(Some(bound));
    }
    Some(())
}

/// The potentials that turn each edge's cost into its saving over a detour through the special
/// node. They prove the optimum along a line, a convex curve or a tree of streets, where an ascent
/// would have to carry them from end to end in tiny steps.
fn savings_potentials(ports: &Ports) -> Vec<i64> {
    let root = ports.node(ports.special());
    let is_directed = !ports.costs().is_symmetric();
    let potential = |port: u32| {
        let far_side = if is_directed {
            2 * root + 1 - port % 2
        } else {
            root
        };
        let spoke = ports.edge(far_side, port);
        if ports.is_ordinary(&spoke) {
            -spoke.cost
        } else {
            0
        }
    };
    (0..ports.len() as u32).map(potential).collect()
}

/// The minimum 1-tree of the full graph, and the bound that it proves.
fn one_tree(sparse: &SparseGraph, control: &Control) -> Option<(i128, Vec<Edge>)> {
    let (ports, special) = (&sparse.ports, sparse.ports.special());
    let mut tree = match &sparse.tree {
        Some(index) => spatial_tree(ports, index, special, control)?,
        None => dense_tree(ports, special, control)?,
    };
    let mut nearest: Vec<_> = (0..special)
        .map(|node| (ports.cost(special, node), node))
        .collect();
    keep_cheapest(&mut nearest, 2);
    tree.extend(nearest.iter().map(|&(_, node)| (special, node)));
    let tree: Vec<_> = tree.into_iter().map(|(a, b)| ports.edge(a, b)).collect();
    let potential = |node: u32| i128::from(ports.potentials[node as usize]);
    let priced = |edge: &Edge| {
        let cost = if edge.cost == FIXED { 0 } else { edge.cost };
        potential(edge.a) + potential(edge.b) + i128::from(cost)
    };
    let bound =
        tree.iter().map(priced).sum::<i128>() - 2 * (0..=special).map(potential).sum::<i128>();
    Some((bound, tree))
}

/// Prim's minimum spanning tree of the nodes below `len`.
fn dense_tree(ports: &Ports, len: u32, control: &Control) -> Option<Vec<(u32, u32)>> {
    let mut outside: Vec<(i64, u32, u32)> = (1..len).map(|node| (i64::MAX, node, NONE)).collect();
    let mut tree = Vec::new();
    let mut newest = 0;
    while !outside.is_empty() && !control.stopped() {
        for entry in &mut outside {
            *entry = (*entry).min((ports.cost(newest, entry.1), entry.1, newest));
        }
        let place = (0..outside.len()).min_by_key(|&place| outside[place].0)?;
        let (_, node, parent) = outside.swap_remove(place);
        tree.push((node, parent));
        newest = node;
    }
    outside.is_empty().then_some(tree)
}

/// Boruvka's minimum spanning tree of the nodes below `len`, searching with the spatial index.
fn spatial_tree(
    ports: &Ports,
    index: &KdTree,
    len: u32,
    control: &Control,
) -> Option<Vec<(u32, u32)>> {
    let costs = ports.costs();
    let mut sets = DisjointSets::new(ports.len());
    let mut tree = Vec::new();
    let mut component = Vec::new();
    let mut summaries = vec![(0, NONE); index.node_count()];
    while tree.len() + 1 < len as usize {
        let mut cheapest = vec![(i64::MAX, NONE, NONE); sets.number_sets(&mut component)];
        summarise(ports, index.root(), &component, &mut summaries);
        for node in 0..len {
            if node % 256 == 0 && control.stopped() {
                return None;
            }
            let best = &mut cheapest[component[node as usize] as usize];
            let mut query = Foreign {
                ports,
                node,
                len,
                component: &component,
                summaries: &summaries,
                best,
            };
            (costs.shortcuts(node).cities()).for_each(|other| query.visit(other as usize, 0.0));
            index.search(node as usize, &mut query);
        }
        // Of two equally cheap edges that would close a cycle, either can go.
        tree.extend(
            cheapest
                .into_iter()
                .filter(|&(_, a, b)| a != NONE && sets.join(a, b))
                .map(|(_, a, b)| (a, b)),
        );
    }
    Some(tree)
}

/// Notes each box's lowest potential, and its component if it holds only one.
fn summarise(
    ports: &Ports,
    node: Node,
    component: &[u32],
    summaries: &mut [(i64, u32)],
) -> (i64, u32) {
    let combine =
        |a: (i64, u32), b: (i64, u32)| (a.0.min(b.0), if a.1 == b.1 { a.1 } else { NONE });
    let summary = match node.children() {
        Some(children) => children
            .map(|child| summarise(ports, child, component, summaries))
            .into_iter()
            .reduce(combine),
        None => (node.start..node.end)
            .map(|slot| (ports.potentials[slot], component[slot]))
            .reduce(combine),
    };
    summaries[node.id] = summary.unwrap_or((0, NONE));
    summaries[node.id]
}

/// The search for the cheapest edge from `node` to another component.
struct Foreign<'a> {
    ports: &'a Ports,
    node: u32,
    len: u32,
    component: &'a [u32],
    summaries: &'a [(i64, u32)],
    best: &'a mut (i64, u32, u32),
}

impl Query for Foreign<'_> {
    fn wants(&self, area: Node, separation: f64) -> bool {
        let (lowest_potential, component) = self.summaries[area.id];
        let costs = self.ports.costs();
        component != self.component[self.node as usize]
            && costs.points().is_some_and(|points| {
                let least = costs.steps(points.metric().finish(separation)) * self.ports.precision;
                least + lowest_potential + self.ports.potentials[self.node as usize] < self.best.0
            })
    }

    fn visit(&mut self, other: usize, _: f64) {
        if other < self.len as usize && self.component[other] != self.component[self.node as usize]
        {
            *self.best = (*self.best).min((
                self.ports.cost(self.node, other as u32),
                self.node,
                other as u32,
            ));
        }
    }
}
