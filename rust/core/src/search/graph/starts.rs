//! Greedy tours over a graph's edges, for searches to start from.

use super::Graph;
use crate::construct::greedy_in_turns;
use crate::{Control, Random};

/// How often a random start passes over a node's cheapest candidate. Starts that are too alike
/// leave a population without the edges that it needs.
const SKIP_CHANCE: f64 = 0.25;

impl Graph {
    /// The tour of nodes that a single search should start from.
    pub fn first_tour(&self, random: &mut Random, control: &Control) -> Vec<u32> {
        self.head_start
            .clone()
            .unwrap_or_else(|| self.random_greedy_tour(random, control))
    }

    /// A tour for which nodes, in random order, each take a cheap candidate that fits.
    pub(in crate::search) fn random_greedy_tour(
        &self,
        random: &mut Random,
        control: &Control,
    ) -> Vec<u32> {
        let mut turns: Vec<u32> = (0..self.len() as u32).collect();
        // Shuffling only near nodes among themselves keeps the work in cache.
        turns.chunks_mut(1024).for_each(|near| random.shuffle(near));
        let salt = random.next_u64();
        let offers = |node: u32| {
            let mut random = Random::stream(salt, node as usize);
            let candidates = self.candidates(node);
            let skipped = (0..3)
                .take_while(|_| random.unit() < SKIP_CHANCE)
                .count()
                .min(candidates.len());
            candidates[skipped..]
                .iter()
                .chain(&candidates[..skipped])
                .map(|candidate| candidate.to)
        };
        self.tour_from_offers(&turns, offers, control)
    }

    /// A tour for which nodes take `turns`, twice each, to add the first of their `offers` that fits.
    pub(super) fn tour_from_offers<I: Iterator<Item = u32>>(
        &self,
        turns: &[u32],
        offers: impl Fn(u32) -> I,
        control: &Control,
    ) -> Vec<u32> {
        let costs = &self.layout.places;
        let edge = |a: u32, b: u32| match (costs.is_symmetric(), a % 2) {
            (true, _) => (a, b),
            (false, 1) => (a / 2, b / 2),
            (false, _) => (b / 2, a / 2),
        };
        let turns = turns
            .iter()
            .chain(turns)
            .map(|&node| offers(node).map(move |other| edge(node, other)));
        self.layout
            .nodes_of_places(greedy_in_turns(costs, turns, control))
    }
}
