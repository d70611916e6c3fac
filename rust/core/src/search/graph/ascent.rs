//! Subgradient ascent on 1-trees (Held and Karp 1971): potentials that push every degree to two.

use super::clusters::Clusters;
use super::{Edge, Ports};
use crate::Control;

/// Steps shrink geometrically between these shares of a node's local scale.
const FIRST_STEP: f64 = 0.8;
const LAST_STEP: f64 = 0.01;
/// The share of the last direction in the next, which damps zigzags.
const MOMENTUM: f32 = 0.5;

const ROUNDS_ON_ALL_EDGES: usize = 8;

/// Improves the ports' potentials for some `rounds`, and keeps the best. Returns the share of
/// the later 1-trees that held each edge, which is near its value in the linear relaxation.
///
/// Each node's step is in proportion to the edges around it, so that dense and empty areas settle
/// together. `boldness` scales the first steps. A hasty ascent soon drops the edges that no
/// 1-tree has held.
pub fn ascend(
    ports: &mut Ports,
    edges: &[Edge],
    rounds: usize,
    boldness: f64,
    is_hasty: bool,
    control: &Control,
) -> Vec<f32> {
    if rounds == 0 {
        return Vec::new();
    }
    let mut tree = ports.one_trees(edges);
    let Some(mut clusters) = Clusters::new(ports, edges, &mut tree, control) else {
        return Vec::new();
    };
    let mut subgradient = Subgradient::new(ports, edges);
    let mut potentials = ports.potentials.clone();
    let (mut usage, mut weights) = (vec![0f32; edges.len()], 0.0);
    let mut best = i128::MIN;
    for round in 0..rounds {
        if is_hasty && round == ROUNDS_ON_ALL_EDGES {
            // The bold first steps have tried most edges that fine ones could bring in.
            tree.retain(|index| usage[index as usize] > 0.0);
        }
        if tree.find(&potentials, control).is_none() {
            return Vec::new();
        }
        let weight = ((round + 1) as f32 / rounds as f32).powi(2);
        weights += weight;
        (tree.chosen.iter()).for_each(|&index| usage[index as usize] += weight);
        let bound = subgradient.measure(&tree.chosen, edges, &potentials);
        if bound > best {
            best = bound;
            ports.potentials.copy_from_slice(&potentials);
        }
        if subgradient.is_zero() {
            usage.fill(0.0);
            (tree.chosen.iter()).for_each(|&index| usage[index as usize] = weights);
            break;
        }
        let step = step_size(round, rounds, boldness);
        clusters.shift(&subgradient.excess, step, &mut potentials);
        subgradient.follow(step, &mut potentials);
    }
    usage.iter_mut().for_each(|share| *share /= weights);
    usage
}

fn step_size(round: usize, rounds: usize, boldness: f64) -> f32 {
    let first = FIRST_STEP * boldness;
    // A long ascent can afford to end in finer steps.
    let last = LAST_STEP * (50.0 / rounds as f64).min(1.0);
    (first * (last / first).powf(round as f64 / rounds as f64)) as f32
}

/// The way in which the potentials should move.
struct Subgradient {
    /// Each port's degree in the last 1-tree, less two.
    excess: Vec<i32>,
    /// The excess, smoothed over the rounds.
    direction: Vec<f32>,
    scales: Vec<f32>,
    limit: i64,
}

impl Subgradient {
    fn new(ports: &Ports, edges: &[Edge]) -> Self {
        Self {
            scales: local_scales(ports, edges),
            excess: vec![0; ports.len()],
            direction: vec![0.0; ports.len()],
            limit: ports.limit(),
        }
    }

    /// Counts the degrees of the 1-tree of `chosen` edges, and returns its Held-Karp bound.
    fn measure(&mut self, chosen: &[u32], edges: &[Edge], potentials: &[i64]) -> i128 {
        let excess = &mut self.excess[..];
        excess.fill(-2);
        let mut length = 0i128;
        for edge in chosen.iter().map(|&index| &edges[index as usize]) {
            excess[edge.a as usize] += 1;
            excess[edge.b as usize] += 1;
            length += i128::from(edge.cost);
        }
        let term = |(&excess, &potential): (&i32, &i64)| i128::from(excess) * i128::from(potential);
        length + excess.iter().zip(potentials).map(term).sum::<i128>()
    }

    /// Whether the 1-tree is a tour.
    fn is_zero(&self) -> bool {
        self.excess.iter().all(|&excess| excess == 0)
    }

    /// Moves each potential by up to `step` of its local scale.
    fn follow(&mut self, step: f32, potentials: &mut [i64]) {
        let limit = self.limit;
        let moving = potentials.iter_mut().zip(&mut self.direction);
        for (((potential, direction), &excess), scale) in moving.zip(&self.excess).zip(&self.scales)
        {
            *direction = MOMENTUM * *direction + (1.0 - MOMENTUM) * excess.min(4) as f32;
            *potential = (*potential + (step * scale * *direction) as i64).clamp(-limit, limit);
        }
    }
}

/// For each node, how much its edges' costs differ, leaving out bonuses, penalties and the
/// special port's free edges.
fn local_scales(ports: &Ports, edges: &[Edge]) -> Vec<f32> {
    let special = ports.special();
    let ordinary = |edge: &&Edge| {
        ports.is_ordinary(edge) && !(edge.a.max(edge.b) == special && ports.is_free(edge))
    };
    let mut stats = vec![(f32::INFINITY, 0f32, 0f32); ports.len()];
    for edge in edges.iter().filter(ordinary) {
        let cost = ports.priced(edge) as f32;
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
    let (_, &mut median, _) = sorted.select_nth_unstable_by(ports.len() / 2, f32::total_cmp);
    let typical = median.max(ports.precision as f32);
    spreads
        .iter()
        .map(|spread| spread.max(0.1 * typical))
        .collect()
}
