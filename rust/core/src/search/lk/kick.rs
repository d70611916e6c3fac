//! Local double-bridge kicks (Martin, Otto and Felten 1991; Applegate, Cook and Rohe 2003).

use std::ops::Range;

use super::lin_kernighan::LinKernighan;
use crate::search::graph::{FIXED, Graph};
use crate::search::tour::Order;
use crate::{Control, Random};

/// The range of how often a node starts a kick, where a node with the mean excess has about one.
const LEAST_WEIGHT: f64 = 0.3;
const MOST_WEIGHT: f64 = 30.0;
/// The range of steps from one cut of a kick to the next, which is drawn on a logarithmic scale.
const STEPS: Range<f64> = 5.0..400.0;
/// Moves that reverse nothing repair long kicks slowly.
const DIRECTED_STEPS: Range<f64> = 2.0..40.0;
/// Kicks along the tour are quick to repair; the others reach between its distant parts.
const SHARE_ALONG_TOUR: f64 = 0.8;

/// Where kicks fall.
#[derive(Clone, Copy)]
pub(in crate::search) enum Aim {
    Everywhere,
    DearestEdges,
}

impl LinKernighan {
    /// Kicks and descends about `count` times, keeping what is no longer, and returns the gain.
    ///
    /// The kicks sweep through `nodes`, so that each finds the last one's data in cache. They fall
    /// thickest where the tour has edges that are dear for their neighbourhood.
    pub(in crate::search) fn kick(
        &mut self,
        graph: &Graph,
        nodes: Range<usize>,
        count: usize,
        aim: Aim,
        random: &mut Random,
        control: &Control,
    ) -> i64 {
        self.accepted.clone_from(&self.links);
        let nodes = nodes.start as u32..nodes.end as u32;
        let excesses: Vec<f64> = nodes.clone().map(|node| self.excess(graph, node)).collect();
        let mean = excesses.iter().sum::<f64>() / excesses.len() as f64 + f64::MIN_POSITIVE;
        let weight = |excess: &f64| match aim {
            Aim::Everywhere => (LEAST_WEIGHT + excess / mean).min(MOST_WEIGHT),
            Aim::DearestEdges => (LEAST_WEIGHT + excess / mean).min(MOST_WEIGHT).powi(3),
        };
        let spacing = excesses.iter().map(weight).sum::<f64>() / count as f64;
        let (mut credit, mut total) = (random.unit() * spacing, 0);
        for (start, excess) in nodes.zip(&excesses) {
            credit += weight(excess);
            while credit >= spacing {
                credit -= spacing;
                if control.stopped() {
                    return total;
                }
                let Range {
                    start: fewest,
                    end: most,
                } = if graph.is_directed() {
                    DIRECTED_STEPS
                } else {
                    STEPS
                };
                let steps =
                    (fewest * (most.min(graph.len() as f64) / fewest).powf(random.unit())) as usize;
                if self.cut_double_bridge(
                    graph,
                    start,
                    steps,
                    random.unit() < SHARE_ALONG_TOUR,
                    random,
                ) {
                    let gain = self.apply_cuts(graph) + self.drain_queue(graph, control);
                    if gain >= 0 {
                        self.accept()
                    } else {
                        self.reject()
                    }
                    total += gain.max(0);
                }
            }
        }
        total
    }

    /// How much dearer a node's worse tour edge is than the cheapest candidates would be.
    fn excess(&self, graph: &Graph, node: u32) -> f64 {
        let on_side = |side: usize| {
            let rank = if graph.is_directed() { 1 } else { 2 };
            let fair = graph.arcs(node, side).iter().take(rank).next_back();
            fair.map_or(0, |fair| self.links[node as usize].cost[side] - fair.cost)
        };
        on_side(0).max(on_side(1)).max(0) as f64
    }

    /// Cuts the dearer edge at `start` and three more, each some `steps` on from the last: `along`
    /// the tour, or at random through the candidates. False if there are not four edges to cut.
    fn cut_double_bridge(
        &mut self,
        graph: &Graph,
        start: u32,
        steps: usize,
        along: bool,
        random: &mut Random,
    ) -> bool {
        let mut positions = [0; 4];
        let mut found = 0;
        let mut node = start;
        let backwards = random.below(2) == 0;
        for _ in 0..12 {
            let position = self.tour.position(node);
            let links = &self.links[node as usize];
            let dearer = usize::from(links.cost[1] > links.cost[0]);
            let side = if found == 0 || links.cost.contains(&FIXED) {
                dearer
            } else {
                random.below(2)
            };
            let forwards = self.tour.at(self.tour.after(position)) == links.to[side];
            let cut = if forwards {
                position
            } else {
                self.tour.before(position)
            };
            if links.cost[side] != FIXED && !positions[..found].contains(&cut) {
                positions[found] = cut;
                found += 1;
            }
            if found == 4 {
                positions.sort_unstable();
                self.cuts.clear();
                let tails = positions.map(|position| self.cuts.cut_after(position));
                (0..4).for_each(|cut| self.cuts.join(tails[cut], tails[(cut + 2) % 4] + 1));
                return true;
            }
            node = if along {
                let (len, hop) = (self.tour.len(), (1 + random.below(steps)) % self.tour.len());
                self.tour.at(
                    ((position as usize + if backwards { len - hop } else { hop }) % len) as u32,
                )
            } else {
                (0..steps).fold(node, |node, _| self.random_neighbour(graph, node, random))
            };
        }
        false
    }

    fn random_neighbour(&self, graph: &Graph, node: u32, random: &mut Random) -> u32 {
        let side = if graph.is_directed() {
            random.below(2)
        } else {
            0
        };
        let candidates = graph.arcs(node, side);
        match candidates.get(random.below(candidates.len() + 1)) {
            Some(candidate) => candidate.to,
            None => self.links[node as usize].to[random.below(2)],
        }
    }
}
