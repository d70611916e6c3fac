//! The search for one improving move that reverses nothing (Kanellakis and Papadimitriou 1980).
//!
//! Removing one arc leaves a path. Each step adds a candidate at the path's loose end, which closes
//! a cycle, and a second that leads into that cycle: two stretches of the path change places.
//! The search runs with the tour's direction or against it, and only reads the tour.

use super::moves::Links;
use crate::search::graph::Graph;
use crate::search::tour::Order;

/// The most steps in one move.
const DEPTH: usize = 24;

/// The stretches from rank `first` to `second`, and from there to the end, have changed places.
#[derive(Clone, Copy)]
struct Swap {
    first: u32,
    second: u32,
}

/// A step that keeps a path, with the gain before closing.
#[derive(Clone, Copy)]
struct Step {
    gain: i64,
    nodes: [u32; 4],
    swap: Swap,
}

/// Scratch space for finding moves.
#[derive(Default)]
pub struct DirectedSearch {
    /// Edge `i` runs from `walk[2i]` to `walk[2i + 1]` and is removed.
    walk: Vec<u32>,
    swaps: Vec<Swap>,
    /// The nodes that the walk has entered by a new arc.
    entered: Vec<bool>,
}

impl DirectedSearch {
    /// An improving walk that starts by removing the arc on one `side` of `start`, and its gain.
    pub fn find(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        links: &[Links],
        start: u32,
        side: usize,
    ) -> Option<(&[u32], i64)> {
        let Links { to, cost } = links[start as usize];
        self.entered.resize(tour.len(), false);
        self.swaps.clear();
        self.walk.clear();
        self.walk.extend([start, to[side]]);
        self.entered[start as usize] = true;
        let gain = if side == 0 {
            self.deepen::<1>(graph, tour, links, cost[side])
        } else {
            self.deepen::<0>(graph, tour, links, cost[side])
        };
        for &node in self.walk.iter().step_by(2) {
            self.entered[node as usize] = false;
        }
        gain.map(|gain| (&self.walk[..], gain))
    }

    /// Takes the most promising step until one closes with a gain. New arcs lie on the side
    /// `AHEAD` of the loose end.
    fn deepen<const AHEAD: usize>(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        links: &[Links],
        mut gain: i64,
    ) -> Option<i64> {
        let start = self.walk[0];
        let (origin, len) = (tour.position(start), tour.len() as u32);
        let cheapest_closing = graph.arcs(start, 1 - AHEAD).first()?.cost;
        for depth in 0..DEPTH {
            // These steps reach further than symmetric ones, as if they were deeper.
            let closing_weight = graph.closing_weight(depth + 2);
            // How far along the path a node stands.
            let rank = |node: u32| {
                let (from, to) =
                    [(tour.position(node), origin), (origin, tour.position(node))][AHEAD];
                let swapped = |rank: u32, &Swap { first, second }: &Swap| {
                    let later = if rank < second {
                        rank + (len - second)
                    } else {
                        rank - (second - first)
                    };
                    if rank < first { rank } else { later }
                };
                self.swaps.iter().fold(tour.distance(from, to), swapped)
            };
            let onwards = |end: u32, gain: i64| {
                let affordable = graph
                    .arcs(end, AHEAD)
                    .iter()
                    .take_while(move |arc| arc.cost < gain);
                affordable.filter_map(move |arc| {
                    let Links { to, cost } = &links[arc.to as usize];
                    (to[1 - AHEAD] != end)
                        .then(|| (arc.to, to[1 - AHEAD], gain - arc.cost + cost[1 - AHEAD]))
                })
            };
            let mut best: Option<Step> = None;
            let mut promise = i64::MIN;
            let mut closed: Option<Step> = None;
            for (a, b, gain) in onwards(self.walk[self.walk.len() - 1], gain) {
                if self.entered[a as usize] {
                    continue;
                }
                let first = rank(a);
                for (c, d, gain) in onwards(b, gain) {
                    let second = rank(c);
                    if second <= first || self.entered[c as usize] {
                        continue;
                    }
                    let step = Step {
                        gain,
                        nodes: [a, b, c, d],
                        swap: Swap { first, second },
                    };
                    let to_beat = closed.map_or(0, |step| step.gain);
                    if gain - cheapest_closing > to_beat {
                        let (from, to) = [(start, d), (d, start)][AHEAD];
                        let gain = gain - graph.cost(from, to);
                        if gain > to_beat {
                            closed = Some(Step { gain, ..step });
                        }
                    }
                    if gain <= promise {
                        continue;
                    }
                    let (from, to) = [(start, d), (d, start)][AHEAD];
                    let score = gain
                        - if closing_weight > 0 {
                            (graph.cost(from, to) >> 6).max(0) * closing_weight
                        } else {
                            0
                        };
                    if score > promise && onwards(d, gain).next().is_some() {
                        promise = score;
                        best = Some(step);
                    }
                }
            }
            let step = closed.or(best)?;
            self.walk.extend(step.nodes);
            if closed.is_some() {
                return Some(step.gain);
            }
            self.entered[step.nodes[0] as usize] = true;
            self.entered[step.nodes[2] as usize] = true;
            self.swaps.push(step.swap);
            gain = step.gain;
        }
        None
    }
}
