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
        let path = Path::<_, AHEAD> {
            graph,
            tour,
            links,
            start,
            origin: tour.position(start),
            cheapest_closing: graph.arcs(start, 1 - AHEAD).first()?.cost,
        };
        for depth in 0..DEPTH {
            // These steps reach further than symmetric ones, as if they were deeper.
            let (step, closes) = self.best_step(&path, gain, graph.closing_weight(depth + 2))?;
            self.walk.extend(step.nodes);
            if closes {
                return Some(step.gain);
            }
            self.entered[step.nodes[0] as usize] = true;
            self.entered[step.nodes[2] as usize] = true;
            self.swaps.push(step.swap);
            gain = step.gain;
        }
        None
    }

    /// The step that closes with the most gain, or else the most promising one that is no dead
    /// end; and whether it closes.
    #[inline(always)]
    fn best_step<const AHEAD: usize>(
        &self,
        path: &Path<impl Order, AHEAD>,
        gain: i64,
        closing_weight: i64,
    ) -> Option<(Step, bool)> {
        let (mut best, mut best_score) = (None, i64::MIN);
        let mut closed: Option<Step> = None;
        for (a, b, gain) in path.exchanges(self.walk[self.walk.len() - 1], gain) {
            if self.entered[a as usize] {
                continue;
            }
            let first = path.rank(a, &self.swaps);
            for (c, d, gain) in path.exchanges(b, gain) {
                let second = path.rank(c, &self.swaps);
                if second <= first || self.entered[c as usize] {
                    continue;
                }
                let step = Step {
                    gain,
                    nodes: [a, b, c, d],
                    swap: Swap { first, second },
                };
                let to_beat = closed.map_or(0, |step| step.gain);
                if gain - path.cheapest_closing > to_beat {
                    let gain = gain - path.closing_cost(d);
                    if gain > to_beat {
                        closed = Some(Step { gain, ..step });
                    }
                }
                if gain <= best_score {
                    continue;
                }
                let score = gain - path.weighted_closing_cost(d, closing_weight);
                if score > best_score && path.exchanges(d, gain).next().is_some() {
                    (best, best_score) = (Some(step), score);
                }
            }
        }
        Some((closed.or(best)?, closed.is_some()))
    }
}

/// The tour less one arc at `start`. New arcs lie on the side `AHEAD` of its other, loose end.
struct Path<'a, T, const AHEAD: usize> {
    graph: &'a Graph,
    tour: &'a T,
    links: &'a [Links],
    start: u32,
    /// The position of `start`.
    origin: u32,
    /// No candidate arc closes the path for less.
    cheapest_closing: i64,
}

impl<T: Order, const AHEAD: usize> Path<'_, T, AHEAD> {
    /// How far along the path a node stands, after some `swaps`.
    #[inline(always)]
    fn rank(&self, node: u32, swaps: &[Swap]) -> u32 {
        let (position, len) = (self.tour.position(node), self.tour.len() as u32);
        let (from, to) = [(position, self.origin), (self.origin, position)][AHEAD];
        let swapped = |rank: u32, &Swap { first, second }: &Swap| {
            let later = if rank < second {
                rank + (len - second)
            } else {
                rank - (second - first)
            };
            if rank < first { rank } else { later }
        };
        swaps.iter().fold(self.tour.distance(from, to), swapped)
    }

    /// Each candidate at `end` that `gain` can pay for: the node that it enters, the node that
    /// this cuts loose, and the gain after both.
    #[inline(always)]
    fn exchanges(&self, end: u32, gain: i64) -> impl Iterator<Item = (u32, u32, i64)> {
        let (arcs, links) = (self.graph.arcs(end, AHEAD), self.links);
        let affordable = arcs.iter().take_while(move |arc| arc.cost < gain);
        affordable.filter_map(move |arc| {
            let Links { to, cost } = &links[arc.to as usize];
            (to[1 - AHEAD] != end)
                .then(|| (arc.to, to[1 - AHEAD], gain - arc.cost + cost[1 - AHEAD]))
        })
    }

    /// The cost of the arc that makes a tour of the path that ends at `end`.
    #[inline(always)]
    fn closing_cost(&self, end: u32) -> i64 {
        let (from, to) = [(self.start, end), (end, self.start)][AHEAD];
        self.graph.cost(from, to)
    }

    /// So many 64ths of that cost.
    #[inline(always)]
    fn weighted_closing_cost(&self, end: u32, weight: i64) -> i64 {
        if weight > 0 {
            (self.closing_cost(end) >> 6).max(0) * weight
        } else {
            0
        }
    }
}
