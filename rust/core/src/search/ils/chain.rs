//! Chained Lin-Kernighan on one tour: in rival copies when it is small, by regions when large.

use super::patch;
use super::regions::Regions;
use crate::search::eax::Population;
use crate::search::graph::{FIXED, Graph};
use crate::search::lk::{Aim, LinKernighan, descend};
use crate::support::links::{Link, links_of, walk};
use crate::{Control, NONE, Random};

/// The most nodes that are kicked in one array.
const LARGEST_REGION: usize = 5_000;
const FEWEST_REGIONS: usize = 16;
/// The most nodes for which a few kicks also go to the whole tour.
const LARGEST_WHOLE: usize = 20_000;
/// The most copies of a small tour that share a batch of kicks.
const RIVALS: usize = 16;
/// The fewest kicks that pay for a copy.
const KICKS_PER_RIVAL: usize = 25;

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

fn has_regions(graph: &Graph) -> bool {
    graph.len() > LARGEST_REGION && graph.layout().places.points().is_some()
}

fn regions_of(graph: &Graph, order: &[u32], seed: u64) -> Regions {
    let count = graph.len().div_ceil(LARGEST_REGION).max(FEWEST_REGIONS);
    let halvings = count.next_power_of_two().ilog2();
    Regions::new(graph, order, halvings, &mut Random::stream(!seed, 0))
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

    /// Makes a shallow descent, for when there may be no time for a deep one.
    pub fn shallow_descent(&mut self, graph: &Graph, control: &Control) {
        self.descend(graph, true, control);
    }

    /// Descends in each region, if there are any, and then from the nodes at their borders.
    fn descend(&mut self, graph: &Graph, is_shallow: bool, control: &Control) {
        let regions = (has_regions(graph) && graph.len() > LARGEST_WHOLE)
            .then(|| regions_of(graph, &self.order, 0));
        let regions = regions.filter(|regions| {
            self.improve_regions(graph, regions, control, |area, descent, _| {
                descent.finish(area, |_, _| true, is_shallow, control)
            })
        });
        if control.gave_up() {
            return;
        }
        let is_active = |node: u32, link: Link| {
            let others = graph.arcs(node, 0).iter().map(|edge| edge.to);
            let mut others = link.into_iter().chain(others);
            (regions.as_ref())
                .is_none_or(|regions| others.any(|other| !regions.together(node, other)))
        };
        self.order = descend(
            graph,
            std::mem::take(&mut self.order),
            is_active,
            is_shallow,
            control,
        );
    }

    /// Makes `kicks` kicks, after a descent the first time. If stopped, keeps what it has.
    ///
    /// How the work is shared does not depend on the threads, and so neither does the result.
    pub fn advance(&mut self, graph: &Graph, kicks: usize, seed: u64, control: &Control) {
        if !std::mem::replace(&mut self.descended, true) {
            self.descend(graph, false, control);
        }
        if kicks == 0 {
            return;
        }

        if has_regions(graph) {
            // No region can remove an edge that leaves it, and the longest edges often do.
            let whole = if graph.len() <= LARGEST_WHOLE {
                kicks / 8
            } else {
                0
            };
            if whole > 0 {
                self.advance_rivals(graph, whole, Aim::DearestEdges, seed, control);
            }
            let regions = regions_of(graph, &self.order, seed);
            let count = regions.members.len();
            self.improve_regions(graph, &regions, control, |area, descent, region| {
                let (share, mut random) = (
                    (kicks - whole + region) / count,
                    Random::stream(seed, region),
                );
                descent.kick(
                    area,
                    0..area.len(),
                    share,
                    Aim::Everywhere,
                    &mut random,
                    control,
                )
            });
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
                let mut descent = LinKernighan::new(graph, self.order.clone());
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

    /// Has `improve` work on each region by itself and return its gain, and joins the results.
    /// False if they did not fit together, so that only one was kept.
    fn improve_regions(
        &mut self,
        graph: &Graph,
        regions: &Regions,
        control: &Control,
        improve: impl Fn(&Graph, &mut LinKernighan, usize) -> i64 + Sync,
    ) -> bool {
        let count = regions.members.len();
        let mut outcomes = vec![Outcome::default(); count];
        control.for_each(
            outcomes.iter_mut().zip(0..),
            1_000_000,
            || (),
            |(), (outcome, region)| {
                let members = regions.members.of(region);
                let (area, order) = regions.extract(graph, &self.order, region);
                let mut descent = LinKernighan::new(&area, order);
                outcome.gain = improve(&area, &mut descent, region as usize);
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
        let all_fit = net_gain >= best.map(|(_, outcome)| outcome.gain);
        if !all_fit {
            // One region's changes alone always leave a tour.
            links = self.links_after(regions, best.into_iter());
        }
        self.order = walk(&links, 0, 1).collect();
        debug_assert_eq!(self.order.len(), graph.len());
        all_fit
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
