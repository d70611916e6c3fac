//! Chained Lin-Kernighan on one tour: whole when it is small, region by region when it is large.

use super::regions::Regions;
use super::{Descent, patch};
use crate::search::graph::{FIXED, Graph};
use crate::search::knob;
use crate::{Control, NONE, Random};

/// A tour that only ever gets shorter.
pub struct Chain {
    order: Vec<u32>,
    /// The nodes that the next round starts its descent from.
    active: Vec<bool>,
}

/// What one region's search changed.
#[derive(Clone, Default)]
struct Outcome {
    gain: i64,
    /// Each member's new neighbours inside the region, or [`NONE`].
    links: Vec<[u32; 2]>,
}

impl Chain {
    /// Starts from a tour of nodes. `settled` says that it is a local optimum already.
    pub fn new(order: Vec<u32>, settled: bool) -> Self {
        Self {
            active: vec![!settled; order.len()],
            order,
        }
    }

    /// The tour's nodes.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// How many regions a round works on at once.
    pub fn region_count(graph: &Graph) -> usize {
        let splits = graph.layout().places.points().is_some()
            && graph.len() >= knob("SPLIT", 5000.0) as usize;
        if splits {
            graph
                .len()
                .div_ceil(knob("REGION", 8000.0) as usize)
                .next_power_of_two()
                .max(2)
        } else {
            1
        }
    }

    /// Descends from the active nodes and then makes `kicks` kicks. If stopped, keeps what it has.
    pub fn advance(&mut self, graph: &Graph, kicks: usize, seed: u64, control: &Control) {
        let count = Self::region_count(graph);
        let mut random = Random::stream(seed, count);
        if count > 1 {
            let regions = Regions::new(graph, &self.order, count.ilog2(), &mut random);
            return self.advance_regions(graph, &regions, kicks, seed, control);
        }
        let mut descent = Descent::default();
        descent.load(graph, std::mem::take(&mut self.order));
        let active = (0..)
            .zip(&mut self.active)
            .filter_map(|(node, active)| std::mem::take(active).then_some(node));
        active.for_each(|node| descent.activate(node));
        descent.descend(graph, control);
        descent.kick(graph, kicks, &mut random, control);
        self.order = descent.order().into();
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
            Descent::default,
            |descent, (outcome, region)| {
                let members = regions.members.of(region);
                let (area, order) = regions.extract(graph, &self.order, region);
                descent.load(&area, order);
                let active = (0..)
                    .zip(members)
                    .filter(|&(_, &member)| self.active[member as usize]);
                active.for_each(|(node, _)| descent.activate(node));
                let share = (kicks + region as usize) / count;
                let mut random = Random::stream(seed, region as usize);
                outcome.gain = descent.descend(&area, control)
                    + descent.kick(&area, share, &mut random, control);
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

        // A node on a border could not try all its candidates, so it stays active.
        for node in 0..graph.len() as u32 {
            let on_border = || {
                graph
                    .candidates(node)
                    .iter()
                    .any(|edge| !regions.together(node, edge.to))
            };
            self.active[node as usize] = self.active[node as usize] && on_border();
        }
        let all = || (0..).zip(&outcomes);
        let total: i64 = outcomes.iter().map(|outcome| outcome.gain).sum();
        let best = all().max_by_key(|(_, outcome)| outcome.gain);
        let mut links = self.links_after(regions, all());
        match patch::join_subtours(graph, &mut links) {
            Some((cost, changed)) if best.is_some_and(|(_, best)| total - cost >= best.gain) => {
                if knob("SHOW", 0.0) > 0.0 {
                    eprintln!("gain {total} patch {cost} joins {}", changed.len() / 4);
                }
                changed
                    .into_iter()
                    .for_each(|node| self.active[node as usize] = true);
            }
            // One region's changes alone always leave a tour.
            _ => links = self.links_after(regions, best.into_iter()),
        }
        self.order = patch::cycle(&links, 0).collect();
        debug_assert_eq!(self.order.len(), graph.len());
    }

    /// Every node's neighbours once some regions' outcomes are applied.
    fn links_after<'a>(
        &self,
        regions: &Regions,
        outcomes: impl Iterator<Item = (u32, &'a Outcome)>,
    ) -> Vec<[u32; 2]> {
        let mut links = vec![[NONE; 2]; self.order.len()];
        for (a, b) in crate::edges(&self.order) {
            (links[a as usize][1], links[b as usize][0]) = (b, a);
        }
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
