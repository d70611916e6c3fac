//! Splits a large tour into areas that are improved apart.
//!
//! In a region, each stretch of the tour that runs outside shrinks to one fixed edge. So a move
//! rewrites a short array however large the problem is, and regions can run on different threads.

use crate::search::graph::Graph;
use crate::support::lists::Lists;
use crate::{NONE, Random};

/// A partition of a tour's nodes.
pub struct Regions {
    /// Each region's nodes, in ascending order.
    pub members: Lists<u32>,
    /// Each region's positions in the tour, in ascending order.
    visits: Lists<u32>,
    /// Each node's region, and its number there.
    homes: Vec<(u32, u32)>,
}

impl Regions {
    /// Halves the nodes `halvings` times along random directions, so that borders keep moving.
    pub fn new(graph: &Graph, order: &[u32], halvings: u32, random: &mut Random) -> Self {
        let mut keyed: Vec<(f32, u32)> = (0..graph.len() as u32).map(|node| (0.0, node)).collect();
        let mut parts = vec![&mut keyed[..]];
        for _ in 0..halvings {
            parts = parts
                .into_iter()
                .flat_map(|part| halve(graph, part, random))
                .collect();
        }
        let mut homes = vec![(0, 0); graph.len()];
        for (part, region) in parts.iter().zip(0..) {
            part.iter()
                .for_each(|&(_, node)| homes[node as usize].0 = region);
        }
        let mut sizes = vec![0; parts.len()];
        for (region, number) in &mut homes {
            *number = sizes[*region as usize];
            sizes[*region as usize] += 1;
        }
        let members = Lists::grouped(sizes.len(), homes.iter().map(|home| home.0).zip(0..));
        let visits = Lists::grouped(
            sizes.len(),
            order.iter().map(|&node| homes[node as usize].0).zip(0..),
        );
        Self {
            members,
            visits,
            homes,
        }
    }

    /// Whether two nodes lie in one region.
    pub fn together(&self, a: u32, b: u32) -> bool {
        self.homes[a as usize].0 == self.homes[b as usize].0
    }

    /// One region as a problem of its own, and the tour in its numbering.
    pub fn extract(&self, graph: &Graph, order: &[u32], region: u32) -> (Graph, Vec<u32>) {
        let local = |node: u32| match self.homes[node as usize] {
            (home, number) if home == region => number,
            _ => NONE,
        };
        let visits = self.visits.of(region);
        let mut fixed = vec![[NONE; 2]; visits.len()];
        for (from, to) in
            crate::edges(visits).filter(|&(from, to)| (from + 1) % order.len() as u32 != to)
        {
            let (a, b) = (local(order[from as usize]), local(order[to as usize]));
            (fixed[a as usize][1], fixed[b as usize][0]) = (b, a);
        }
        let tour = visits
            .iter()
            .map(|&position| local(order[position as usize]))
            .collect();
        (graph.region(self.members.of(region), local, &fixed), tour)
    }
}

/// Splits nodes at the median of the longer of two random directions.
fn halve<'a>(
    graph: &Graph,
    part: &'a mut [(f32, u32)],
    random: &mut Random,
) -> [&'a mut [(f32, u32)]; 2] {
    if let Some(points) = graph.layout().places.points() {
        let last = points.len() as u32 - 1;
        let at = |node: u32| points.at(node.min(last));
        let mut chord = || [0; 2].map(|_| at(part[random.below(part.len())].1));
        let length = |[a, b]: &[&[f64]; 2]| points.metric().norm().between(a, b);
        let [from, to] = std::cmp::max_by(chord(), chord(), |a, b| length(a).total_cmp(&length(b)));
        let scale = from
            .iter()
            .zip(to)
            .map(|(a, b)| (a - b).abs())
            .fold(f64::MIN_POSITIVE, f64::max);
        let direction: Vec<f64> = from.iter().zip(to).map(|(a, b)| (b - a) / scale).collect();
        for (key, node) in part.iter_mut() {
            let offsets = at(*node)
                .iter()
                .zip(from)
                .map(|(value, origin)| value - origin);
            *key = offsets
                .zip(&direction)
                .map(|(offset, along)| offset * along)
                .sum::<f64>() as f32;
        }
    }
    // Uneven halves would leave a thread idle.
    let middle = part.len() / 2;
    part.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0));
    part.split_at_mut(middle).into()
}
