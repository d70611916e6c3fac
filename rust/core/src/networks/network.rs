//! Nodes, and the arcs that leave each.

use crate::support::lists::Lists;

/// One way along a street.
#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    pub cost: f64,
    pub head: u32,
    /// Its place among the arcs that were given.
    pub arc: u32,
}

/// A directed graph with costs of zero or more. Inside, nodes are numbered so that neighbours lie
/// close in memory, whatever order they came in.
pub struct Network {
    pub(super) steps: Lists<Step>,
    /// For each node as given, its number inside.
    pub(super) places: Vec<u32>,
}

impl Network {
    /// From the arcs' tails, heads and costs. Unless `is_directed`, each arc also runs backwards.
    pub fn new(len: usize, tails: &[u32], heads: &[u32], costs: &[f64], is_directed: bool) -> Self {
        let ends = || tails.iter().copied().zip(heads.iter().copied());
        let places = in_patches(
            &Lists::grouped(len, ends().flat_map(|(a, b)| [(a, b), (b, a)])),
            len,
        );
        let steps = ends()
            .zip(costs)
            .zip(0..)
            .flat_map(|(((tail, head), &cost), arc)| {
                let (tail, head) = (places[tail as usize], places[head as usize]);
                let ways = [(tail, head), (head, tail)]
                    .into_iter()
                    .take(2 - usize::from(is_directed));
                ways.map(move |(from, head)| (from, Step { cost, head, arc }))
            });
        Self {
            steps: Lists::grouped(len, steps),
            places,
        }
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.places.len()
    }
}

/// Numbers the nodes patch by patch, each grown breadth first from the rim of the earlier ones.
fn in_patches(neighbours: &Lists<u32>, len: usize) -> Vec<u32> {
    const PATCH: u32 = 256;
    let (mut places, mut count) = (vec![crate::NONE; len], 0);
    let mut seeds: Vec<u32> = (0..len as u32).rev().collect();
    let mut rim = std::collections::VecDeque::new();
    while let Some(seed) = seeds.pop() {
        let full = count + PATCH;
        rim.push_back(seed);
        while count < full
            && let Some(node) = rim.pop_front()
        {
            if places[node as usize] == crate::NONE {
                places[node as usize] = count;
                count += 1;
                rim.extend(
                    neighbours
                        .of(node)
                        .iter()
                        .filter(|&&next| places[next as usize] == crate::NONE),
                );
            }
        }
        seeds.extend(rim.drain(..));
    }
    places
}
