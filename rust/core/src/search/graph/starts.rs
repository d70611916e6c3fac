//! Greedy tours over a graph's edges, for searches to start from.

use super::{Edge, FIXED, Graph, Ports};
use crate::construct::greedy_in_turns;
use crate::support::ranking::{ordered_bits, sort_roughly};
use crate::{Control, Random};

/// How often a random start passes over a node's cheapest candidate. Starts that are too alike
/// leave a population without the edges that it needs.
const SKIP_CHANCE: f64 = 0.25;

/// What a graph knows of good tours.
#[derive(Default)]
pub(super) struct Starts {
    /// The sparse graph's tour. A patched assignment is nearly optimal for some kinds of cost.
    pub rough: Vec<u32>,
    /// See [`likely_edges`].
    pub likely: Vec<(f32, (u32, u32))>,
    /// The same nodes with other candidates, or with no directions.
    pub guide: Option<Box<Graph>>,
}

/// How much of the patched assignment a varied start keeps.
const KEPT_SHARE: f64 = 0.8;
/// So many starts follow the ascent's 1-trees, with this much noise. They descend sooner and
/// further, but a larger population needs more variety than they have.
const LIKELY_STARTS: usize = 16;
const NOISE: f64 = 0.6;

/// The edges between nodes, cheapest first. Free edges would all come first, so they are left out.
pub(super) fn ranked(ports: &Ports, edges: &[Edge]) -> impl Iterator<Item = (u32, u32)> {
    let is_free_end = |edge: &Edge| ports.is_free(edge) && ports.is_ordinary(edge);
    let keyed = |edge: &Edge| (ordered_bits(ports.priced(edge) as f32), (edge.a, edge.b));
    let mut edges = edges
        .iter()
        .filter(|edge| !is_free_end(edge))
        .map(keyed)
        .collect();
    sort_roughly(&mut edges);
    edges.into_iter().map(|(_, edge)| edge)
}

/// The edges that the ascent's 1-trees held, each with the share of them that did not.
pub(super) fn likely_edges(ports: &Ports, edges: &[Edge], usage: &[f32]) -> Vec<(f32, (u32, u32))> {
    let used = edges
        .iter()
        .zip(usage)
        .filter(|&(edge, &share)| share > 0.0 && edge.cost != FIXED);
    used.map(|(edge, share)| (1.0 - share, ports.arc(edge.a, edge.b)))
        .collect()
}

impl Graph {
    /// The symmetric graph whose local optima are good starts here, if there is one.
    pub(in crate::search) fn guide(&self) -> Option<&Self> {
        self.starts.guide.as_deref()
    }

    /// A rough tour of nodes. The first is the most promising, and later ones are varied.
    pub(in crate::search) fn rough_tour(
        &self,
        number: usize,
        random: &mut Random,
        control: &Control,
    ) -> Vec<u32> {
        let Starts { rough, likely, .. } = &self.starts;
        if number == 0 && likely.is_empty() {
            return rough.clone();
        }
        if self.directed && number % 3 == 2 {
            let kept: Vec<_> = crate::edges(rough)
                .filter(|_| random.unit() < KEPT_SHARE)
                .collect();
            return self.random_greedy_tour(kept.into_iter(), random, control);
        }
        let noise = if number == 0 { 0.0 } else { NOISE };
        let likely = if number <= LIKELY_STARTS {
            &likely[..]
        } else {
            &[]
        };
        let mut keyed: Vec<_> = (likely.iter())
            .map(|&(doubt, edge)| {
                (
                    ordered_bits(1.0 + doubt + (noise * random.unit()) as f32),
                    edge,
                )
            })
            .collect();
        sort_roughly(&mut keyed);
        let tour =
            self.random_greedy_tour(keyed.into_iter().map(|(_, edge)| edge), random, control);
        let length = |tour: &[u32]| self.layout.places.tour_length(tour);
        if number == 0 && length(rough) < length(&tour) {
            rough.clone()
        } else {
            tour
        }
    }

    /// A tour of the `first` edges that fit, after which nodes in random order each take a cheap
    /// candidate.
    fn random_greedy_tour(
        &self,
        first: impl Iterator<Item = (u32, u32)>,
        random: &mut Random,
        control: &Control,
    ) -> Vec<u32> {
        let mut turns: Vec<u32> = (0..self.len() as u32).collect();
        // Shuffling only near nodes among themselves keeps the work in cache.
        turns.chunks_mut(1024).for_each(|near| random.shuffle(near));
        let salt = random.next_u64();
        let offers = |(&node, side): (&u32, usize)| {
            let mut random = Random::stream(salt, node as usize);
            let candidates = self.arcs(node, side);
            let skipped = (0..3)
                .take_while(|_| random.unit() < SKIP_CHANCE)
                .count()
                .min(candidates.len());
            let others = candidates[skipped..].iter().chain(&candidates[..skipped]);
            others.map(move |other| match side {
                0 if self.directed => (other.to, node),
                _ => (node, other.to),
            })
        };
        let on_side = |side: usize| turns.iter().zip(std::iter::repeat(side));
        let turns = on_side(1).chain(on_side(0)).map(offers);
        let costs = &self.layout.places;
        greedy_in_turns(costs, costs.required().chain(first), turns, control)
    }
}
