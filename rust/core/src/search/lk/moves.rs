//! The search for one improving move (Lin and Kernighan 1973), in steps of several edges.
//!
//! A move is a walk that alternately removes a tour edge and adds a candidate. Each step tries
//! every way to exchange a few more edges, which covers 2-opt and Or-opt moves, and goes on from the
//! most promising one that can close as a tour. The tour is only read, so failure costs no undoing.

use crate::search::graph::{FIXED, Graph};
use crate::search::knob;
use crate::search::tour::Order;

/// The most edges that one move removes.
const DEPTH: usize = 64;
/// The most edges that one step removes.
const WIDEST_STEP: usize = 4;

/// A node's two tour edges.
#[derive(Clone, Copy, Default)]
pub struct Links {
    pub to: [u32; 2],
    pub cost: [i64; 2],
}

/// Scratch space for finding moves.
pub struct MoveSearch {
    /// Edge `i` runs from `walk[2i]` to `walk[2i + 1]` and is removed.
    walk: [u32; 2 * DEPTH],
    /// The edges of the steps taken so far: their position, then their tail's place in the walk.
    settled: Vec<u64>,
    /// The best continuation that the current step has found, and its gain before closing.
    best: ([u32; 2 * WIDEST_STEP], i64),
    /// The length of the improving walk, and its gain.
    found: (usize, i64),
    first: usize,
    later: usize,
    depth: usize,
}

impl Default for MoveSearch {
    fn default() -> Self {
        Self {
            walk: [0; _],
            settled: Vec::new(),
            best: ([0; _], 0),
            found: (0, 0),
            first: knob("K1", 3.0) as usize,
            later: knob("K2", 3.0) as usize,
            depth: knob("DEPTH", 30.0) as usize,
        }
    }
}

/// Bars an edge from being removed twice by making it look fixed.
#[inline(always)]
fn set_cost(links: &mut [Links], a: u32, side: usize, cost: i64) {
    let b = links[a as usize].to[side];
    links[a as usize].cost[side] = cost;
    let back = &mut links[b as usize];
    back.cost[usize::from(back.to[0] != a)] = cost;
}

impl MoveSearch {
    /// An improving walk that starts by removing one edge of `start`, and its gain.
    ///
    /// `links` is changed on the way and restored.
    pub fn find(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        links: &mut [Links],
        start: u32,
        side: usize,
    ) -> Option<(&[u32], i64)> {
        let Links { to, cost } = links[start as usize];
        let mut gain = cost[side];
        self.walk[..2].copy_from_slice(&[start, to[side]]);
        self.settled.clear();
        let mut barred = [(0, 0, 0); DEPTH];
        let mut len = 2;
        let improves = loop {
            for edge in self.settled.len()..len / 2 {
                let (a, b) = (self.walk[2 * edge], self.walk[2 * edge + 1]);
                let side = usize::from(links[a as usize].to[0] != b);
                barred[edge] = (a, side, links[a as usize].cost[side]);
                set_cost(links, a, side, FIXED);
                let key = self.key(tour, edge);
                self.settled.push(key);
                sink_last(&mut self.settled);
            }
            self.best.1 = i64::MIN;
            let width = if len == 2 { self.first } else { self.later } - 1;
            let improves = match width {
                1 => self.last_level::<1>(graph, tour, links, len, gain),
                2 => self.two_levels::<2>(graph, tour, links, len, gain),
                3 => self.three_levels::<3>(graph, tour, links, len, gain),
                _ => self.four_levels(graph, tour, links, len, gain),
            };
            if improves || self.best.1 == i64::MIN || len / 2 + width + WIDEST_STEP > self.depth {
                break improves;
            }
            self.walk[len..len + 2 * width].copy_from_slice(&self.best.0[..2 * width]);
            (len, gain) = (len + 2 * width, self.best.1);
        };
        for &(node, side, cost) in &barred[..self.settled.len()] {
            set_cost(links, node, side, cost);
        }
        improves.then(|| (&self.walk[..self.found.0], self.found.1))
    }

    fn four_levels(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        links: &mut [Links],
        len: usize,
        gain: i64,
    ) -> bool {
        self.level(graph, tour, links, len, gain, |search, links, len, gain| {
            search.three_levels::<4>(graph, tour, links, len, gain)
        })
    }

    fn three_levels<const WIDTH: usize>(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        links: &mut [Links],
        len: usize,
        gain: i64,
    ) -> bool {
        self.level(graph, tour, links, len, gain, |search, links, len, gain| {
            search.two_levels::<WIDTH>(graph, tour, links, len, gain)
        })
    }

    fn two_levels<const WIDTH: usize>(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        links: &mut [Links],
        len: usize,
        gain: i64,
    ) -> bool {
        self.level(graph, tour, links, len, gain, |search, links, len, gain| {
            search.last_level::<WIDTH>(graph, tour, links, len, gain)
        })
    }

    /// Tries each way to add one edge and remove the next, and goes `deeper` after each.
    #[inline(always)]
    fn level(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        links: &mut [Links],
        len: usize,
        gain: i64,
        deeper: impl Fn(&mut Self, &mut [Links], usize, i64) -> bool,
    ) -> bool {
        let last = self.walk[len - 1];
        let in_tour = links[last as usize].to;
        for candidate in graph.candidates(last) {
            if candidate.cost >= gain {
                break;
            }
            if in_tour.contains(&candidate.to) {
                continue;
            }
            let Links { to, cost } = links[candidate.to as usize];
            for side in 0..2 {
                if cost[side] == FIXED {
                    continue;
                }
                let gain = gain - candidate.cost + cost[side];
                (self.walk[len], self.walk[len + 1]) = (candidate.to, to[side]);
                if self.closes_with_gain(graph, tour, len + 2, gain) {
                    return true;
                }
                set_cost(links, candidate.to, side, FIXED);
                let improves = deeper(self, links, len + 2, gain);
                set_cost(links, candidate.to, side, cost[side]);
                if improves {
                    return true;
                }
            }
        }
        false
    }

    /// Like [`Self::level`], but notes the best walk for the next step instead of going deeper.
    #[inline(always)]
    fn last_level<const WIDTH: usize>(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        links: &[Links],
        len: usize,
        gain: i64,
    ) -> bool {
        let last = self.walk[len - 1];
        let in_tour = links[last as usize].to;
        for candidate in graph.candidates(last) {
            if candidate.cost >= gain {
                break;
            }
            if in_tour.contains(&candidate.to) {
                continue;
            }
            let Links { to, cost } = &links[candidate.to as usize];
            for side in 0..2 {
                if cost[side] == FIXED {
                    continue;
                }
                let gain = gain - candidate.cost + cost[side];
                (self.walk[len], self.walk[len + 1]) = (candidate.to, to[side]);
                if self.closes_with_gain(graph, tour, len + 2, gain) {
                    return true;
                }
                if gain > self.best.1
                    && can_go_on(graph, links, to[side], gain)
                    && self.is_tour(tour, len + 2)
                {
                    self.best.0[..2 * WIDTH]
                        .copy_from_slice(&self.walk[len + 2 - 2 * WIDTH..len + 2]);
                    self.best.1 = gain;
                }
            }
        }
        false
    }

    #[inline(always)]
    fn closes_with_gain(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        len: usize,
        gain: i64,
    ) -> bool {
        let gain = gain - graph.cost(self.walk[len - 1], self.walk[0]);
        let improves = gain > 0 && self.is_tour(tour, len);
        if improves {
            self.found = (len, gain);
        }
        improves
    }

    /// Orders a removed edge by its position, and names the end of it that comes first.
    #[inline(always)]
    fn key(&self, tour: &impl Order, edge: usize) -> u64 {
        let (a, b) = (
            tour.position(self.walk[2 * edge]),
            tour.position(self.walk[2 * edge + 1]),
        );
        let backwards = tour.after(a) != b;
        u64::from(if backwards { b } else { a }) << 8 | (2 * edge + usize::from(backwards)) as u64
    }

    /// Whether the first `len` nodes of the walk, closed, leave one tour and no subtours.
    fn is_tour(&self, tour: &impl Order, len: usize) -> bool {
        let edges = len / 2;
        let mut fresh = [u64::MAX; WIDEST_STEP + 1];
        for (count, edge) in (self.settled.len()..edges).enumerate() {
            let mut key = self.key(tour, edge);
            for slot in &mut fresh[..=count] {
                (*slot, key) = (key.min(*slot), key.max(*slot));
            }
        }
        // Merging the two sorted runs pairs each piece's ends.
        let mut along = [0u8; 256];
        let (mut old, mut new) = (0, 0);
        let mut next_tail = || {
            let settled = self.settled.get(old).copied().unwrap_or(u64::MAX);
            let is_old = settled < fresh[new];
            let key = settled.min(fresh[new]);
            old += usize::from(is_old);
            new += usize::from(!is_old);
            key as u8
        };
        let first_tail = next_tail();
        let mut head = first_tail ^ 1;
        for _ in 1..edges {
            let tail = next_tail();
            (along[head as usize], along[tail as usize]) = (tail, head);
            head = tail ^ 1;
        }
        (along[head as usize], along[first_tail as usize]) = (first_tail, head);
        // From the walk's start, the new path must pass every piece before it reaches the walk's end.
        let mut end = along[0];
        let mut pieces = 1;
        while end as usize != len - 1 {
            end = along[(((end - 1) ^ 1) + 1) as usize];
            pieces += 1;
        }
        pieces == edges
    }
}

/// Whether some candidate at `node` is cheap enough to add.
#[inline(always)]
fn can_go_on(graph: &Graph, links: &[Links], node: u32, gain: i64) -> bool {
    let in_tour = links[node as usize].to;
    let cheapest = graph
        .candidates(node)
        .iter()
        .find(|candidate| !in_tour.contains(&candidate.to));
    cheapest.is_some_and(|candidate| candidate.cost < gain)
}

fn sink_last(sorted: &mut [u64]) {
    let mut place = sorted.len() - 1;
    while place > 0 && sorted[place - 1] > sorted[place] {
        sorted.swap(place - 1, place);
        place -= 1;
    }
}
