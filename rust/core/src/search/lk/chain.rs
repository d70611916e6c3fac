//! Chained Lin-Kernighan on one tour: whole when it is small, region by region when it is large.

use super::regions::Regions;
use super::{Descent, patch};
use crate::search::eax::Population;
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
    /// Starts from a tour of nodes.
    pub fn new(order: Vec<u32>) -> Self {
        Self {
            active: vec![true; order.len()],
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
        if self.active.contains(&true) {
            let mut descent = Descent::default();
            descent.load(graph, std::mem::take(&mut self.order));
            descent.activate_all();
            descent.descend(graph, control);
            self.order = descent.order().into();
            self.active.fill(false);
        }
        self.advance_rivals(graph, kicks, seed, control);
    }

    /// Shares the kicks among copies of the tour, and merges the copies that got shorter.
    ///
    /// The number of copies does not depend on the threads, and so neither does the result.
    fn advance_rivals(&mut self, graph: &Graph, kicks: usize, seed: u64, control: &Control) {
        let count = (kicks / 50).clamp(1, knob("RIVALS", 4.0) as usize);
        let mut rivals = vec![(0, Vec::new()); count];
        control.for_each(
            rivals.iter_mut().enumerate(),
            1_000_000,
            Descent::default,
            |descent, (rival, (gain, order))| {
                descent.load(graph, self.order.clone());
                descent.descend(graph, control);
                let nodes = rival * graph.len() / count..(rival + 1) * graph.len() / count;
                *gain = descent.kick(
                    graph,
                    nodes,
                    (kicks + rival) / count,
                    &mut Random::stream(seed, rival),
                    control,
                );
                order.extend(descent.order());
            },
        );
        // With no gain at all, a copy still moves on among tours of equal length.
        let least_gain = i64::from(rivals.iter().any(|&(gain, _)| gain > 0));
        rivals.retain(|(gain, order)| *gain >= least_gain && !order.is_empty());
        let mut orders: Vec<_> = rivals.into_iter().map(|(_, order)| order).collect();
        if least_gain > 0 && orders.len() > 1 {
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
                    + descent.kick(&area, 0..area.len(), share, &mut random, control);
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
