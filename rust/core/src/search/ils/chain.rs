//! Chained Lin-Kernighan on one tour: in rival copies when it is small, by regions when large.

use super::patch;
use super::regions::Regions;
use crate::search::eax::Population;
use crate::search::graph::{FIXED, Graph};
use crate::search::lk::{Aim, Descent, local_optimum};
use crate::support::links::{links_of, walk};
use crate::{Control, NONE, Random};

/// The most nodes that are kicked in one array.
const LARGEST_REGION: usize = 5_000;
/// The most nodes for which a few kicks also go to the whole tour.
const LARGEST_WHOLE: usize = 20_000;
/// The most copies of a small tour that share a batch of kicks.
const RIVALS: usize = 4;
/// The fewest kicks that pay for a copy.
const KICKS_PER_RIVAL: usize = 50;

/// A tour that only ever gets shorter.
pub struct Chain {
    order: Vec<u32>,
    descended: bool,
}

/// What one region's search changed.
#[derive(Clone, Default)]
struct Outcome {
    gain: i64,
    /// Each member's new neighbours inside the region, or [`NONE`].
    links: Vec<[u32; 2]>,
}

impl Chain {
    /// Starts from a tour of nodes.
    pub fn new(order: Vec<u32>) -> Self {
        Self {
            order,
            descended: false,
        }
    }

    /// The tour's nodes.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// Makes `kicks` kicks, after a descent the first time. If stopped, keeps what it has.
    ///
    /// How the work is shared does not depend on the threads, and so neither does the result.
    pub fn advance(&mut self, graph: &Graph, kicks: usize, seed: u64, control: &Control) {
        if !std::mem::replace(&mut self.descended, true) {
            self.order = local_optimum(graph, std::mem::take(&mut self.order), control);
        }
        if kicks == 0 {
            return;
        }

        if graph.len() > LARGEST_REGION && graph.layout().places.points().is_some() {
            // No region can remove an edge that leaves it, and the longest edges often do.
            let whole = if graph.len() <= LARGEST_WHOLE {
                kicks / 8
            } else {
                0
            };
            if whole > 0 {
                self.advance_rivals(graph, whole, Aim::DearestEdges, seed, control);
            }
            let halvings = graph
                .len()
                .div_ceil(LARGEST_REGION)
                .next_power_of_two()
                .ilog2();
            let regions = Regions::new(graph, &self.order, halvings, &mut Random::stream(!seed, 0));
            self.advance_regions(graph, &regions, kicks - whole, seed, control);
        } else {
            self.advance_rivals(graph, kicks, Aim::Everywhere, seed, control);
        }
    }

    /// Gives copies of the tour a share of the nodes to kick, and merges those that got shorter.
    fn advance_rivals(
        &mut self,
        graph: &Graph,
        kicks: usize,
        aim: Aim,
        seed: u64,
        control: &Control,
    ) {
        let count = (kicks / KICKS_PER_RIVAL).clamp(1, RIVALS);
        let mut rivals = vec![(0, Vec::new()); count];
        control.for_each(
            rivals.iter_mut().enumerate(),
            1_000_000,
            || (),
            |(), (rival, (gain, order))| {
                let mut descent = Descent::new(graph, self.order.clone());
                let nodes = rival * graph.len() / count..(rival + 1) * graph.len() / count;
                *gain = descent.kick(
                    graph,
                    nodes,
                    (kicks + rival) / count,
                    aim,
                    &mut Random::stream(seed, rival),
                    control,
                );
                order.extend(descent.tour.order());
            },
        );
        rivals.retain(|(_, order)| !order.is_empty());
        rivals.sort_by_key(|&(gain, _)| std::cmp::Reverse(gain));
        // With no gain at all, one copy still moves on among tours of equal length.
        rivals.truncate(rivals.iter().filter(|&&(gain, _)| gain > 0).count().max(1));
        let mut orders: Vec<_> = rivals.into_iter().map(|(_, order)| order).collect();
        if orders.len() > 1 {
            self.order = Population::merge(graph, orders, seed, control);
        } else if let Some(order) = orders.pop() {
            self.order = order;
        }
    }

    fn advance_regions(
        &mut self,
        graph: &Graph,
        regions: &Regions,
        kicks: usize,
        seed: u64,
        control: &Control,
    ) {
        let count = regions.members.len();
        let mut outcomes = vec![Outcome::default(); count];
        control.for_each(
            outcomes.iter_mut().zip(0..),
            1_000_000,
            || (),
            |(), (outcome, region)| {
                let members = regions.members.of(region);
                let (area, order) = regions.extract(graph, &self.order, region);
                let mut descent = Descent::new(&area, order);
                let share = (kicks + region as usize) / count;
                let mut random = Random::stream(seed, region as usize);
                outcome.gain = descent.kick(
                    &area,
                    0..area.len(),
                    share,
                    Aim::Everywhere,
                    &mut random,
                    control,
                );
                let inner = descent.links.iter().map(|links| {
                    [0, 1].map(|side| {
                        if links.cost[side] == FIXED {
                            NONE
                        } else {
                            members[links.to[side] as usize]
                        }
                    })
                });
                outcome.links = inner.collect();
            },
        );
        let all = || (0..).zip(&outcomes);
        let total: i64 = outcomes.iter().map(|outcome| outcome.gain).sum();
        let best = all().max_by_key(|(_, outcome)| outcome.gain);
        let mut links = self.links_after(regions, all());
        let net_gain = patch::join_subtours(graph, &mut links).map(|cost| total - cost);
        if net_gain < best.map(|(_, outcome)| outcome.gain) {
            // One region's changes alone always leave a tour.
            links = self.links_after(regions, best.into_iter());
        }
        self.order = walk(&links, 0, 1).collect();
        debug_assert_eq!(self.order.len(), graph.len());
    }

    /// Every node's neighbours once some regions' outcomes are applied.
    fn links_after<'a>(
        &self,
        regions: &Regions,
        outcomes: impl Iterator<Item = (u32, &'a Outcome)>,
    ) -> Vec<[u32; 2]> {
        let mut links = links_of(&self.order);
        for (region, outcome) in outcomes {
            for (&member, inner) in regions.members.of(region).iter().zip(&outcome.links) {
                let mut outer = links[member as usize]
                    .into_iter()
                    .filter(|&other| !regions.together(member, other));
                links[member as usize] = inner.map(|other| {
                    if other == NONE {
                        outer.next().unwrap_or(NONE)
                    } else {
                        other
                    }
                });
            }
        }
        links
    }
}
