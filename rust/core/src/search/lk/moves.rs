//! The search for one improving move (Lin and Kernighan 1973), in Or-opt steps.
//!
//! A move is a walk that alternately removes a tour edge and adds a candidate. Each step tries
//! every way to exchange two more edges, which covers 2-opt and all sequential 3-opt moves, and
//! goes on from the most promising one that can close as a tour. The tour is only read, so failure
//! costs no undoing. Steps of three or four more edges find better moves, but not per second.

use crate::search::graph::{FIXED, Graph};
use crate::search::tour::Order;

/// The most edges that one move removes. Halving it costs more quality than it saves time.
const DEPTH: usize = 49;

/// A node's two tour edges.
#[derive(Clone, Copy, Default)]
pub struct Links {
    pub to: [u32; 2],
    pub cost: [i64; 2],
}

/// Scratch space for finding moves.
pub struct MoveSearch {
    /// Whether moves end after one step.
    pub is_shallow: bool,
    /// Edge `i` runs from `walk[2i]` to `walk[2i + 1]` and is removed.
    walk: [u32; 2 * DEPTH],
    /// The edges of the steps taken so far: their position, then their tail's place in the walk.
    settled: Vec<u64>,
    /// Those edges' nodes, sides and costs, while they are barred from being removed again.
    barred: Vec<(u32, usize, i64)>,
    /// The ways on that the current step has found: their promise, and their gain before closing.
    continuations: Vec<(i64, i64, [u32; 4])>,
    /// For each place in the walk, the place at the other end of its piece of the tour.
    along: [u8; 256],
}

impl Default for MoveSearch {
    fn default() -> Self {
        Self {
            is_shallow: false,
            walk: [0; 2 * DEPTH],
            settled: Vec::new(),
            barred: Vec::new(),
            continuations: Vec::new(),
            along: [0; 256],
        }
    }
}

/// Sets the cost of one of a node's edges, at both ends.
#[inline(always)]
fn set_cost(links: &mut [Links], node: u32, side: usize, cost: i64) {
    links[node as usize].cost[side] = cost;
    let back = &mut links[links[node as usize].to[side] as usize];
    back.cost[usize::from(back.to[0] != node)] = cost;
}

/// Calls `visit` for each way to add a candidate at `last` and remove an edge at its other end,
/// with those two nodes and the new gain, until it returns something.
#[inline(always)]
fn extend<T>(
    graph: &Graph,
    links: &[Links],
    last: u32,
    gain: i64,
    mut visit: impl FnMut(u32, u32, i64) -> Option<T>,
) -> Option<T> {
    let [before, after] = links[last as usize].to;
    for candidate in graph.candidates(last) {
        if candidate.cost >= gain {
            break;
        }
        if (candidate.to == before) | (candidate.to == after) {
            continue;
        }
        let Links { to, cost } = &links[candidate.to as usize];
        for side in 0..2 {
            if cost[side] != FIXED
                && let Some(found) =
                    visit(candidate.to, to[side], gain - candidate.cost + cost[side])
            {
                return Some(found);
            }
        }
    }
    None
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
        self.walk[..2].copy_from_slice(&[start, to[side]]);
        self.settled.clear();
        let (mut len, mut gain) = (2, cost[side]);
        let found = loop {
            self.settle(tour, links, len);
            let found = self.step(graph, tour, links, len, gain);
            len += 4;
            if found.is_some() || self.is_shallow || len + 4 > self.walk.len() {
                break found;
            }
            let Some(next_gain) = self.go_on(graph, tour, links, len) else {
                break None;
            };
            gain = next_gain;
        };
        self.barred
            .drain(..)
            .for_each(|(node, side, cost)| set_cost(links, node, side, cost));
        found.map(|(len, gain)| (&self.walk[..len], gain))
    }

    /// Files the walk's newest edges by position, and bars them by making them look fixed.
    fn settle(&mut self, tour: &impl Order, links: &mut [Links], len: usize) {
        for edge in self.settled.len()..len / 2 {
            let (a, b) = (self.walk[2 * edge], self.walk[2 * edge + 1]);
            let side = usize::from(links[a as usize].to[0] != b);
            self.barred.push((a, side, links[a as usize].cost[side]));
            set_cost(links, a, side, FIXED);
            let mut key = self.key(tour, edge);
            for slot in &mut self.settled {
                (*slot, key) = (key.min(*slot), key.max(*slot));
            }
            self.settled.push(key);
        }
    }

    /// Tries every way to lengthen the walk by one or two removed edges. Returns the length and
    /// gain of the first that closes with a gain.
    #[inline(always)]
    fn step(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        links: &[Links],
        len: usize,
        gain: i64,
    ) -> Option<(usize, i64)> {
        self.continuations.clear();
        let start = self.walk[0];
        let closing_weight = graph.closing_weight(len / 4);
        extend(
            graph,
            links,
            self.walk[len - 1],
            gain,
            #[inline(always)]
            |a, b, gain| {
                (self.walk[len], self.walk[len + 1]) = (a, b);
                let closed = gain - graph.cost(start, b);
                if closed > 0 && self.is_tour(tour, len + 2) {
                    return Some((len + 2, closed));
                }
                extend(
                    graph,
                    links,
                    b,
                    gain,
                    #[inline(always)]
                    |c, d, gain| {
                        let closed = gain - graph.cost(start, d);
                        self.continuations.push((
                            gain - ((gain - closed) >> 6) * closing_weight,
                            gain,
                            [a, b, c, d],
                        ));
                        if closed <= 0 {
                            return None;
                        }
                        (self.walk[len + 2], self.walk[len + 3]) = (c, d);
                        self.is_tour(tour, len + 4).then_some((len + 4, closed))
                    },
                )
            },
        )
    }

    /// Makes the walk `len` long with the best continuation that closes as a tour and is no dead
    /// end. Returns its gain.
    fn go_on(
        &mut self,
        graph: &Graph,
        tour: &impl Order,
        links: &[Links],
        len: usize,
    ) -> Option<i64> {
        loop {
            let mut best = (i64::MIN, 0);
            for (index, &(gain, _, _)) in self.continuations.iter().enumerate() {
                best = std::hint::select_unpredictable(gain > best.0, (gain, index), best);
            }
            if best.0 == i64::MIN {
                return None;
            }
            let (_, gain, nodes) = self.continuations.swap_remove(best.1);
            self.walk[len - 4..len].copy_from_slice(&nodes);
            if extend(graph, links, nodes[3], gain, |_, _, _| Some(())).is_some()
                && self.is_tour(tour, len)
            {
                return Some(gain);
            }
        }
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
    fn is_tour(&mut self, tour: &impl Order, len: usize) -> bool {
        let (edges, old) = (len / 2, self.settled.len());
        let first = self.key(tour, old);
        let second = if edges > old + 1 {
            self.key(tour, old + 1)
        } else {
            u64::MAX
        };
        let (mut low, mut high) = (first.min(second), first.max(second));
        // Merging the new edges into the settled ones, in tour order, pairs each piece's ends.
        const BEFORE_FIRST: u8 = u8::MAX;
        let mut head = BEFORE_FIRST;
        let mut pair_with = |key: u64| {
            let tail = key as u8;
            (self.along[head as usize], self.along[tail as usize]) = (tail, head);
            head = tail ^ 1;
        };
        for &key in &self.settled {
            let (earlier, later) = (key.min(low), key.max(low));
            pair_with(earlier);
            (low, high) = (later.min(high), later.max(high));
        }
        pair_with(low);
        if high != u64::MAX {
            pair_with(high);
        }
        let first_tail = self.along[BEFORE_FIRST as usize];
        (self.along[head as usize], self.along[first_tail as usize]) = (first_tail, head);
        // From the walk's start, the new path must pass every piece before it reaches the walk's end.
        let (mut end, mut pieces) = (self.along[0], 1);
        while end as usize != len - 1 {
            end = self.along[(((end - 1) ^ 1) + 1) as usize];
            pieces += 1;
        }
        pieces == edges
    }
}
