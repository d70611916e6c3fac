//! Subgradient ascent on 1-trees (Held and Karp 1971): potentials that push every degree to two.

use super::clusters::Clusters;
use super::one_tree::OneTree;
use super::{Edge, FIXED, Graph};
use crate::Control;

/// Steps shrink geometrically between these shares of a node's local scale.
const FIRST_STEP: f64 = 0.8;
const LAST_STEP: f64 = 0.01;
/// The share of the last direction in the next, which damps zigzags.
const MOMENTUM: f32 = 0.5;

/// Improves the graph's potentials for some `rounds`, and keeps the best.
///
/// Each node's step is in proportion to the edges around it, so that dense and empty areas settle
/// together. `boldness` scales the first steps.
pub fn ascend(
    graph: &mut Graph,
    edges: &[Edge],
    special: u32,
    rounds: usize,
    boldness: f64,
    control: &Control,
) {
    if rounds == 0 {
        return;
    }
    let mut clusters = Clusters::new(graph, edges, special);
    let scales = local_scales(graph, edges, special);
    let mut potentials: Vec<i64> = graph.nodes.iter().map(|node| node.potential).collect();
    let mut excess = vec![0i32; graph.len()];
    let mut direction = vec![0f32; graph.len()];
    let mut tree = OneTree::default();
    let mut best = i128::MIN;
    let first_step = FIRST_STEP * boldness;
    // A long ascent can afford to end in finer steps.
    let last_step = LAST_STEP * (50.0 / rounds as f64).min(1.0);
    let limit = graph.potential_limit();
    for round in 0..rounds {
        if control.stopped() {
            return;
        }
        tree.find(edges, &potentials, special);
        excess.fill(-2);
        let mut bound = 0i128;
        for edge in tree.chosen.iter().map(|&index| &edges[index as usize]) {
            excess[edge.a as usize] += 1;
            excess[edge.b as usize] += 1;
            bound += i128::from(edge.cost);
        }
        bound += excess
            .iter()
            .zip(&potentials)
            .map(|(&e, &p)| i128::from(e) * i128::from(p))
            .sum::<i128>();
        if bound > best {
            best = bound;
            graph
                .nodes
                .iter_mut()
                .zip(&potentials)
                .for_each(|(node, &p)| node.potential = p);
        }
        if excess.iter().all(|&excess| excess == 0) {
            break;
        }
        let step =
            (first_step * (last_step / first_step).powf(round as f64 / rounds as f64)) as f32;
        clusters.shift(&excess, step, &mut potentials);
        for (((potential, direction), &excess), scale) in potentials
            .iter_mut()
            .zip(&mut direction)
            .zip(&excess)
            .zip(&scales)
        {
            *direction = MOMENTUM * *direction + (1.0 - MOMENTUM) * excess.min(4) as f32;
            *potential = (*potential + (step * scale * *direction) as i64).clamp(-limit, limit);
        }
    }
}

/// For each node, how much its edges' costs differ, leaving out bonuses and penalties.
fn local_scales(graph: &Graph, edges: &[Edge], special: u32) -> Vec<f32> {
    let costs = &graph.layout.places;
    let ordinary = |edge: &&Edge| {
        let at_helper = costs.helper().is_some() && (edge.a == special || edge.b == special);
        edge.cost != FIXED && !at_helper && !costs.is_penalised(edge.cost / graph.precision)
    };
    let mut stats = vec![(f32::INFINITY, 0f32, 0f32); graph.len()];
    for edge in edges.iter().filter(ordinary) {
        let cost = (edge.cost + graph.potential(edge.a) + graph.potential(edge.b)) as f32;
        for node in [edge.a, edge.b] {
            let (least, sum, count) = &mut stats[node as usize];
            (*least, *sum, *count) = (least.min(cost), *sum + cost, *count + 1.0);
        }
    }
    let spreads: Vec<f32> = stats
        .iter()
        .map(|&(least, sum, count)| (sum / count - least).max(0.0))
        .collect();
    let mut sorted = spreads.clone();
    let (_, &mut median, _) = sorted.select_nth_unstable_by(graph.len() / 2, f32::total_cmp);
    let typical = median.max(graph.precision as f32);
    spreads
        .iter()
        .map(|spread| spread.max(0.1 * typical))
        .collect()
}
