//! Local double-bridge kicks (Martin, Otto and Felten 1991; Applegate, Cook and Rohe 2003).

use std::ops::Range;

use super::Descent;
use crate::search::graph::{FIXED, Graph};
use crate::search::knob;
use crate::search::tour::Order;
use crate::{Control, Random};

impl Descent {
    /// Kicks and descends `count` times, keeping what is no longer, and returns the gain.
    ///
    /// The kicks sweep through `nodes`, so that each finds the last one's data in cache.
    pub(super) fn kick(
        &mut self,
        graph: &Graph,
        nodes: Range<usize>,
        count: usize,
        random: &mut Random,
        control: &Control,
    ) -> i64 {
        self.accepted.clone_from(&self.links);
        let mut total = 0;
        let len = nodes.len();
        let walk = knob("WALK", 50.0) as usize;
        let mode = knob("MODE", 0.0) as usize;
        for kick in 0..count {
            if control.stopped() {
                break;
            }
            let start = (nodes.start + (kick * len + random.below(len)) / count) as u32;
            if !self.cut_double_bridge(graph, start, walk, mode, random) {
                continue;
            }
            let gain = self.apply_cuts(graph) + self.drain_queue(graph, control);
            if gain >= 0 {
                total += gain;
                self.accept();
            } else {
                self.reject();
            }
        }
        total
    }

    /// Cuts four edges that short random walks from `start` reach; false if there are not four.
    fn cut_double_bridge(
        &mut self,
        graph: &Graph,
        start: u32,
        walk: usize,
        mode: usize,
        random: &mut Random,
    ) -> bool {
        let mut positions = [0; 4];
        let mut found = 0;
        let mut node = start;
        for _ in 0..12 {
            let position = self.tour.position(node);
            let links = &self.links[node as usize];
            let side = (0..2)
                .map(|side| side ^ random.below(2))
                .find(|&side| links.cost[side] != FIXED);
            if let Some(side) = side {
                let forwards = self.tour.at(self.tour.after(position)) == links.to[side];
                let cut = if forwards {
                    position
                } else {
                    self.tour.before(position)
                };
                if !positions[..found].contains(&cut) {
                    positions[found] = cut;
                    found += 1;
                }
            }
            if found == 4 {
                positions.sort_unstable();
                self.cuts.clear();
                let tails = positions.map(|position| self.cuts.cut_after(position));
                (0..4).for_each(|cut| self.cuts.join(tails[cut], tails[(cut + 2) % 4] + 1));
                return true;
            }
            if mode == 1 {
                node = self
                    .tour
                    .at(((position as usize + 1 + random.below(walk)) % self.tour.len()) as u32);
                continue;
            }
            if mode == 2 {
                node = start;
            }
            for _ in 0..walk {
                let candidates = graph.candidates(node);
                let pick = random.below(candidates.len() + 1);
                node = candidates.get(pick).map_or_else(
                    || self.links[node as usize].to[random.below(2)],
                    |edge| edge.to,
                );
            }
        }
        false
    }
}
